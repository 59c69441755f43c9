// Planes, sets of them, and what they make of things.

import package::lib::params::{fromOrigin, pin};
import package::lib::sizes::NONE;

// A distance carries the rounding of a position, a plane and their product in four terms. Within 8 half-ulps of the
// largest term it counts as zero, so that a face which lies in a plane does so under any rotation.
const SNAP = 1.0 / (1 << 21);
// By how much a box grows, for each unit of its reach. It covers SNAP and the rounding of both tests, so that a box
// never decides otherwise than the vertices in it.
const BOX_MARGIN = 4 * SNAP;

struct Plane {
  // For positions less the origin. The largest component of the normal is ±1.
  equation: vec4f,
  // A distance up to this counts as zero too: the rounding with which a far position was stored or placed.
  tolerance: f32,
  // Its number among the encode's user planes, or NONE for a side of the view volume.
  number: u32,
}

fn isUserPlane(plane: Plane) -> bool {
  return plane.number != NONE;
}

// Negative outside. Negating the plane negates the result exactly.
fn distanceTo(plane: Plane, position: vec4f) -> f32 {
  let terms = pin(plane.equation * fromOrigin(position));
  let pairs = pin(terms + terms.zwxy);
  let sum = pairs.x + pairs.y;
  let isNoise = any(vec4f(abs(sum)) <= abs(terms) * SNAP) | (abs(sum) <= plane.tolerance);
  return select(sum, 0, isNoise);
}

fn distancesTo(plane: Plane, corners: mat3x4f) -> vec3f {
  return vec3f(distanceTo(plane, corners[0]), distanceTo(plane, corners[1]), distanceTo(plane, corners[2]));
}

// A bit for each of up to 96 planes.
alias PlaneSet = vec3u;

const WORD_BITS = 32u;

fn isEmpty(planes: PlaneSet) -> bool {
  return all(planes == PlaneSet());
}

fn planesBelow(end: u32) -> PlaneSet {
  let starts = vec3u(0, 1, 2) * WORD_BITS;
  let counts = max(vec3u(end), starts) - starts;
  return select(vec3u(NONE), (vec3u(1) << counts) - 1, counts < vec3u(WORD_BITS));
}

fn onlyPlane(k: u32) -> PlaneSet {
  return select(vec3u(), vec3u(1u << (k % WORD_BITS)), vec3u(0, 1, 2) == vec3u(k / WORD_BITS));
}

// Removes the lowest plane from a set that is not empty, and returns it.
fn takePlane(planes: ptr<function, PlaneSet>) -> u32 {
  let words = *planes;
  let word = select(select(2u, 1u, words.y != 0), 0u, words.x != 0);
  let bits = select(select(words.z, words.y, word == 1), words.x, word == 0);
  *planes = select(words, words & (words - 1), vec3u(0, 1, 2) == vec3u(word));
  return word * WORD_BITS + firstTrailingBit(bits);
}

// How a box or a primitive lies to some planes. With no flag it is inside all of them.
const CROSSES_USER = 1u;
const CROSSES_VIEW = 2u;
const OUTSIDE_USER = 4u;
const OUTSIDE_VIEW = 8u;

fn hasFlag(flags: u32, wanted: u32) -> bool {
  return (flags & wanted) != 0;
}

fn flagFor(plane: Plane, isPartlyOutside: bool, isWhollyOutside: bool) -> u32 {
  let crosses = select(CROSSES_VIEW, CROSSES_USER, isUserPlane(plane));
  let outside = select(OUTSIDE_VIEW, OUTSIDE_USER, isUserPlane(plane));
  return select(select(0u, crosses, isPartlyOutside), outside, isWhollyOutside);
}

// What becomes of it.
const REMOVED = 0u;
const WHOLE = 1u;
const CUT = 2u;

fn fateOf(flags: u32, keepOutside: bool) -> u32 {
  let isOutside = hasFlag(flags, OUTSIDE_USER);
  let straddles = hasFlag(flags, CROSSES_USER) & !isOutside;
  let isOnKeptSide = straddles | (isOutside == keepOutside);
  let stays = isOnKeptSide & !hasFlag(flags, OUTSIDE_VIEW);
  return select(REMOVED, select(WHOLE, CUT, straddles | hasFlag(flags, CROSSES_VIEW)), stays);
}
