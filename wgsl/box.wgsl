// Which planes cross a box. Needs `params` and `shape`.

// Covers SNAP and the rounding here and in `distanceTo`, so that a box never decides otherwise than its vertices.
const MARGIN = 4 * SNAP;

// A box as its centre and how far it reaches from there, with the margin.
fn extentOf(least: vec3f, greatest: vec3f) -> mat2x4f {
  let low = pin(vec4f(least - params.origin, shape.wRange.x));
  let high = pin(vec4f(greatest - params.origin, shape.wRange.y));
  let slack = max(abs(low), abs(high)) * MARGIN + vec4f(abs(params.origin) * (2 * STORED), 0);
  return mat2x4f(0.5 * low + 0.5 * high, 0.5 * high - 0.5 * low + slack);
}

// The planes below `end`.
fn planesBelow(end: u32) -> vec3u {
  let starts = vec3u(0, 32, 64);
  let counts = max(vec3u(end), starts) - starts;
  return select(vec3u(NONE), (vec3u(1) << counts) - 1, counts < vec3u(32));
}

// The candidates that what lies in the box must be tested against, and in w the box's flags.
fn judge(extent: mat2x4f, candidates: vec3u) -> vec4u {
  var flags = 0u;
  var found = vec3u();
  var planes = candidates;
  // Without contours, nothing matters after a plane that rejects the box. The view volume's, which cut what is kept
  // outside the user's, come before those.
  let decisive = select(OUTSIDE_USER, NONE, shape.sections != 0);
  if (any(planes != vec3u())) {
    loop {
      let before = planes;
      let k = takePlane(&planes);
      let plane = params.planes[k];
      let middle = dot(plane, extent[0]);
      let radius = dot(abs(plane), extent[1]);
      let flag = flagFor(k, u32(middle < radius), u32(middle < -radius));
      // One plane that rejects the box says as much as all of them.
      let matters = (flag & ~(flags & (OUTSIDE_USER | OUTSIDE_VIEW))) != 0;
      found |= select(vec3u(), before ^ planes, matters);
      flags |= flag;
      if (all(planes == vec3u()) | (flags >= decisive)) {
        break;
      }
    }
  }
  return vec4u(found, flags);
}

// Whether something in a box with these flags may be cut, or have a contour.
fn isCrossed(flags: u32) -> bool {
  return (fateOf(flags, 1) == CUT) | ((shape.sections & flags & CROSSES_USER) != 0);
}

// Whether everything in it passes as it is, with nothing to look into.
fn isWhole(flags: u32) -> bool {
  return (fateOf(flags, 1) == WHOLE) & !isCrossed(flags);
}
