// A convex polygon that planes cut down one at a time (Sutherland and Hodgman, 1974). Needs `params`.
//
// A corner on a plane is inside, as if the plane lay a little further out. The cut then copies that corner and does not
// merge it, so that planes through edges and corners need no cases of their own.

// An edge's label from here on is CHORD + the plane that made it.
const CHORD = 16u;
// The user's and the view volume's.
const MOST_PLANES = 70u;
// Each plane adds one corner to a triangle. The slots after those hold a copy of it within the view volume.
const OUTER = 3 + MOST_PLANES;

var<private> ring: array<Corner, OUTER + 9>;
var<private> head: u32;
var<private> size: u32;
var<private> slotsUsed: u32;

// `outside` says which of the primitive's own corners the plane removes. A point on an edge whose two ends agree must
// agree with them despite rounding, because the triangle across that edge may never meet this plane.
fn measure(plane: vec4f, slot: u32, outside: vec3<bool>) -> f32 {
  let distance = distanceTo(plane, ring[slot].position);
  let between = ring[slot].weights != vec3f();
  if (!any(between & outside)) {
    return max(distance, 0);
  }
  return select(min(distance, BARELY_OUTSIDE), distance, any(between & !outside));
}

// Removes the run of corners around the one furthest outside, so it adds one corner at most, whatever the rounding.
fn cutBy(k: u32, outside: vec3<bool>) {
  let plane = params.planes[k];
  var deepest = head;
  var least = 0f;
  var anyInside = false;
  var slot = head;
  for (var i = 0u; i < size; i++) {
    let distance = measure(plane, slot, outside);
    ring[slot].distance = distance;
    anyInside = anyInside || distance >= 0;
    deepest = select(deepest, slot, distance < least);
    least = min(least, distance);
    slot = ring[slot].next;
  }
  size = select(0, size, anyInside);
  if (size == 0 || !(least < 0)) {
    return;
  }

  // Once around from the deepest corner: the run ends at `last`, and starts again after `before`.
  var last = deepest;
  var before = deepest;
  var firstKept = NONE;
  var lastKept = 0u;
  slot = deepest;
  for (var i = 0u; i < size; i++) {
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
  var leaving = cutPoint(plane, ring[before], ring[first]);
  var entering = cutPoint(plane, ring[head], ring[last]);
  leaving.edge = CHORD + k;
  leaving.next = slotsUsed;
  entering.edge = ring[last].edge;
  entering.next = head;
  ring[first] = leaving;
  ring[slotsUsed] = entering;
  slotsUsed++;
  size = lastKept - firstKept + 3;
}

// The slot where the edge with this label starts, or NONE.
fn startOf(edge: u32) -> u32 {
  var found = NONE;
  var slot = head;
  for (var i = 0u; i < size; i++) {
    found = select(found, slot, ring[slot].edge == edge);
    slot = ring[slot].next;
  }
  return found;
}
