// Tests a box against planes. src/planes/box-test.ts does the same on the CPU.

import package::lib::batch::{batch, Placement, planeOf};
import package::lib::params::fromOrigin;
import package::lib::plane::{
  BOX_MARGIN, CROSSES_USER, CUT, fateOf, flagFor, hasFlag, isEmpty, onlyPlane, OUTSIDE_USER, OUTSIDE_VIEW, Plane,
  PlaneSet, takePlane, WHOLE
};

// A box relative to the origin, with its margin.
struct Bounds {
  centre: vec4f,
  reach: vec4f,
}

fn boundsOf(least: vec3f, greatest: vec3f) -> Bounds {
  let low = fromOrigin(vec4f(least, batch.wRange.x));
  let high = fromOrigin(vec4f(greatest, batch.wRange.y));
  return Bounds(0.5 * low + 0.5 * high, 0.5 * high - 0.5 * low + max(abs(low), abs(high)) * BOX_MARGIN);
}

fn flagForBox(plane: Plane, bounds: Bounds) -> u32 {
  let middle = dot(plane.equation, bounds.centre);
  let radius = dot(abs(plane.equation), bounds.reach) + 2 * plane.tolerance;
  return flagFor(plane, middle < radius, middle < -radius);
}

struct Verdict {
  // Those that what lies in the box must be tested against.
  planes: PlaneSet,
  flags: u32,
}

fn testBox(bounds: Bounds, placement: Placement, candidates: PlaneSet) -> Verdict {
  let outside = OUTSIDE_USER | OUTSIDE_VIEW;
  // Without contours, nothing matters after a plane that has the box outside. The planes of the view volume, which cut
  // what is kept outside the user's, come before those.
  let decisive = select(outside, 0u, batch.sections != 0);
  var verdict = Verdict(PlaneSet(), 0);
  var remaining = candidates;
  while (!isEmpty(remaining) & !hasFlag(verdict.flags, decisive)) {
    let k = takePlane(&remaining);
    // One plane that has the box outside says as much as all of them.
    let flag = flagForBox(planeOf(placement, k), bounds) & ~(verdict.flags & outside);
    verdict.planes |= select(PlaneSet(), onlyPlane(k), flag != 0);
    verdict.flags |= flag;
  }
  return verdict;
}

// Whether something with these flags may be cut, or have a contour.
fn isCrossed(flags: u32, placement: Placement) -> bool {
  return (fateOf(flags, placement.keepOutside != 0) == CUT) | ((batch.sections != 0) & hasFlag(flags, CROSSES_USER));
}

// Whether it passes as it is. It may still have a contour.
fn isWhole(flags: u32, placement: Placement) -> bool {
  return fateOf(flags, placement.keepOutside != 0) == WHOLE;
}
