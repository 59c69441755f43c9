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

// The corners are a ring, linked by `next`, from the slot `head` on.
var<private> ring: array<Corner, SLOTS>;
var<private> head: u32;
var<private> cornerCount: u32;
var<private> slotsUsed: u32;

// Call it once the first `count` slots hold a ring.
fn startPolygon(count: u32) {
  head = 0;
  cornerCount = count;
  slotsUsed = count;
}

// `outside` says which of the primitive's own corners the plane removes. A point on an edge whose two ends agree must
// agree with them despite rounding, because the triangle across that edge may never meet this plane.
fn measure(plane: Plane, slot: u32, outside: vec3<bool>) -> f32 {
  let distance = distanceTo(plane, ring[slot].position);
  let between = ring[slot].weights != vec3f();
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
    ring[slot].distance = distance;
    anyInside = anyInside || distance >= 0;
    deepest = select(deepest, slot, distance < least);
    least = min(least, distance);
    slot = ring[slot].next;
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
    let next = ring[slot].next;
    if (ring[next].distance >= 0) {
      last = select(last, slot, firstKept == NONE);
      firstKept = min(firstKept, i);
      before = next;
      lastKept = i;
    }
    slot = next;
  }

  let first = ring[before].next;
  head = ring[last].next;
  var leaving = cornerBetween(plane, ring[before], ring[first]);
  var entering = cornerBetween(plane, ring[head], ring[last]);
  leaving.edge = CHORD + k;
  leaving.next = slotsUsed;
  entering.edge = ring[last].edge;
  entering.next = head;
  ring[first] = leaving;
  ring[slotsUsed] = entering;
  slotsUsed++;
  cornerCount = lastKept - firstKept + 3;
}

// The slot where the edge with this label starts, or NONE.
fn startOf(edge: u32) -> u32 {
  var found = NONE;
  var slot = head;
  for (var i = 0u; i < cornerCount; i++) {
    found = select(found, slot, ring[slot].edge == edge);
    slot = ring[slot].next;
  }
  return found;
}
