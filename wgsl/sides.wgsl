// Which side of a plane things lie on, and what becomes of them. Needs `params`.

// A distance carries the rounding of a position, a plane and their product in four terms. Within 8 half-ulps of the
// largest term it counts as zero, so that a face which lies in a plane does so under any rotation.
const SNAP = 0x1p-21f;
// Half an ulp: how well a position far from zero was stored.
const STORED = 0x1p-24f;

// `flagFor` and `fateOf` compute with the values of these flags and fates, and `judge` with their order.
const CROSSES_USER = 1u;
const CROSSES_VIEW = 2u;
const OUTSIDE_USER = 4u;
const OUTSIDE_VIEW = 8u;

const REMOVED = 0u;
const WHOLE = 1u;
const CUT = 2u;

// The identity. No compiler can fuse or reassociate across it, so every copy of a formula gives the same bits.
fn pin(value: vec4f) -> vec4f {
  return bitcast<vec4f>(bitcast<vec4u>(value) ^ vec4u(params.zero));
}

fn largest(v: vec4f) -> f32 {
  let pair = select(v.xy, v.zw, v.xy < v.zw);
  return select(pair.x, pair.y, pair.x < pair.y);
}

// Negating the plane negates the result exactly.
fn distanceTo(plane: vec4f, position: vec4f) -> f32 {
  let origin = vec4f(params.origin, 0);
  let terms = pin(plane * pin(position - origin));
  let pairs = pin(terms + terms.zwxy);
  let sum = pairs.x + pairs.y;
  let isNoise = any(vec4f(abs(sum)) <= abs(terms) * SNAP) | (abs(sum) <= largest(abs(pin(plane * origin))) * STORED);
  return select(sum, 0, isNoise);
}

// Removes the lowest plane from a set that is not empty.
fn takePlane(planes: ptr<function, vec3u>) -> u32 {
  let bits = *planes;
  let word = select(select(2u, 1u, bits.y != 0), 0u, bits.x != 0);
  *planes = select(bits, bits & (bits - 1), vec3u(0, 1, 2) == vec3u(word));
  let lowest = select(select(bits.z, bits.y, word == 1), bits.x, word == 0);
  return word * 32 + countOneBits((lowest - 1) & ~lowest);
}

// The flag for something that is partly outside plane k, or by `wholly` all of it. Both are 0 or 1.
// This and `fateOf` work on each byte of a word by itself, so they serve four primitives at once.
fn flagFor(k: u32, partly: u32, wholly: u32) -> u32 {
  return (partly + wholly * 3) * select(1u, 2u, k < params.viewPlaneCount);
}

// `present` has a 1 in the bytes that count.
fn fateOf(flags: u32, present: u32) -> u32 {
  let outside = flags >> 2;
  let keepOutside = params.keepOutside != 0;
  let stays = present & ~(flags >> 3) & select(~outside, flags | outside, keepOutside);
  return stays + (stays & ((flags >> 1) | select(flags, ~outside, keepOutside)));
}
