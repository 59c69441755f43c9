// A convex polygon that planes cut down one at a time (Sutherland and Hodgman, 1974).
//
// A corner on a plane is inside, as if the plane lay a little further out. The cut then copies that corner and does not
// merge it, so that planes through edges and corners need no cases of their own.

import package::lib::crossing::{BARELY_OUTSIDE, crossingOf};
import package::lib::params::pin;
import package::lib::plane::{distanceTo, Plane};
import package::lib::sizes::{MAX_PLANES, MAX_USER_PLANES, NONE};

struct Corner {
  position: vec4f,
  // Of the primitive's own corners. Exactly zero for those that take no part.
  weights: vec3f,
  distance: f32,
  // The label of the edge that starts here, and the slot where it ends.
  edge: u32,
  next: u32,
}

// An edge that plane k made has the label CHORD + k. The polygon's first edges have labels below that.
const CHORD = 16u;
// Each plane adds one corner to a triangle. The slots after those can hold a copy of it within the view volume.
const OUTER = 3 + MAX_PLANES;
const SLOTS = OUTER + 3 + MAX_PLANES - MAX_USER_PLANES;

// The corners are linked in a loop by `next`, from the slot `head` on.
var<private> polygon: array<Corner, SLOTS>;
var<private> head: u32;
var<private> cornerCount: u32;
var<private> slotsUsed: u32;

// Call it once the first `count` slots are linked.
fn startPolygon(count: u32) {
  head = 0;
  cornerCount = count;
  slotsUsed = count;
}

// `outside` says which of the primitive's own corners the plane removes. A point on an edge whose two ends agree must
// agree with them despite rounding, because the triangle across that edge may never meet this plane.
fn measure(plane: Plane, slot: u32, outside: vec3<bool>) -> f32 {
  let distance = distanceTo(plane, polygon[slot].position);
  let between = polygon[slot].weights != vec3f();
  if (!any(between & outside)) {
    return max(distance, 0);
  }
  return select(min(distance, BARELY_OUTSIDE), distance, any(between & !outside));
}

// The corner that the plane makes between two that have their distances set.
fn cornerBetween(plane: Plane, a: Corner, b: Corner) -> Corner {
  let crossing = crossingOf(plane, a.position, b.position, vec2f(a.distance, b.distance));
  // Pinned, as the negated plane swaps a and b, and a fused multiply-add rounds only one of its terms.
  let weights = pin(vec4f(a.weights, 0) * crossing.weights.x) + pin(vec4f(b.weights, 0) * crossing.weights.y);
  return Corner(crossing.position, weights.xyz, 0, 0, 0);
}

// Removes the run of corners around the one furthest outside plane k, so it adds one corner at most, whatever the
// rounding.
fn cutPolygon(plane: Plane, k: u32, outside: vec3<bool>) {
  var deepest = head;
  var least = 0f;
  var anyInside = false;
  var slot = head;
  for (var i = 0u; i < cornerCount; i++) {
    let distance = measure(plane, slot, outside);
    polygon[slot].distance = distance;
    anyInside = anyInside || distance >= 0;
    deepest = select(deepest, slot, distance < least);
    least = min(least, distance);
    slot = polygon[slot].next;
  }
  cornerCount = select(0u, cornerCount, anyInside);
  if (cornerCount == 0 || !(least < 0)) {
    return;
  }

  // Once around from the deepest corner: the run ends at `last`, and starts again after `before`.
  var last = deepest;
  var before = deepest;
  var firstKept = NONE;
  var lastKept = 0u;
  slot = deepest;
  for (var i = 0u; i < cornerCount; i++) {
    let next = polygon[slot].next;
    if (polygon[next].distance >= 0) {
      last = select(last, slot, firstKept == NONE);
      firstKept = min(firstKept, i);
      before = next;
      lastKept = i;
    }
    slot = next;
  }

  let first = polygon[before].next;
  head = polygon[last].next;
  var leaving = cornerBetween(plane, polygon[before], polygon[first]);
  var entering = cornerBetween(plane, polygon[head], polygon[last]);
  leaving.edge = CHORD + k;
  leaving.next = slotsUsed;
  entering.edge = polygon[last].edge;
  entering.next = head;
  polygon[first] = leaving;
  polygon[slotsUsed] = entering;
  slotsUsed++;
  cornerCount = lastKept - firstKept + 3;
}

// The slot where the edge with this label starts, or NONE.
fn startOf(edge: u32) -> u32 {
  var found = NONE;
  var slot = head;
  for (var i = 0u; i < cornerCount; i++) {
    found = select(found, slot, polygon[slot].edge == edge);
    slot = polygon[slot].next;
  }
  return found;
}
