// Where a plane crosses an edge. Every pass that makes a vertex asks here, so neighbours get the same bits.

import package::lib::params::{params, pin};
import package::lib::plane::{distancesTo, Plane};

// No corner that is outside is taken to be nearer to the plane than this, so that a division by it stays finite.
const BARELY_OUTSIDE = -0x1p-100f;

// The distances of a primitive's corners from which its crossings are interpolated.
fn cutDistances(plane: Plane, corners: mat3x4f) -> vec3f {
  let distances = distancesTo(plane, corners);
  return select(distances, vec3f(BARELY_OUTSIDE), (distances < vec3f()) & (distances > vec3f(BARELY_OUTSIDE)));
}

// A point on an edge, and the weights of the edge's ends there.
struct Crossing {
  position: vec4f,
  weights: vec2f,
}

fn precedes(a: vec4f, b: vec4f) -> bool {
  let less = a < b;
  let same = a == b;
  return less.x | (same.x & (less.y | (same.y & (less.z | (same.z & less.w)))));
}

// Between two points at these distances. It starts from the nearer one, so the bits depend neither on the edge's
// direction nor on the plane's sign.
fn crossingOf(plane: Plane, a: vec4f, b: vec4f, distances: vec2f) -> Crossing {
  let d = abs(distances);
  let fromA = (d.x < d.y) | ((d.x == d.y) & precedes(a, b));
  let near = select(b, a, fromA);
  let least = select(d.y, d.x, fromA);
  let t = pin(vec4f(least / (d.x + d.y)));
  let position = pin(near + pin(t * pin(select(a, b, fromA) - near)));
  // On a plane across an axis that coordinate is known exactly: the normal is ±1 there.
  let across = plane.equation.xyz != vec3f();
  let exact = vec4f(params.origin, 0) - pin(plane.equation * plane.equation.w * position.w);
  let snapped = select(position, exact, vec4(across & !(across.yzx | across.zxy), false));
  let weights = vec2f(1 - t.x, t.x);
  return Crossing(select(snapped, near, least == 0), select(weights.yx, weights, fromA));
}
