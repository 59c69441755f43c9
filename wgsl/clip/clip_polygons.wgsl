// Cuts the primitives that `split_triangles` cannot: lines, triangles that several planes cross or that lie in one,
// and all that have flat attributes. It is dispatched indirectly, as even an idle invocation must zero its polygon.

import package::lib::batch::{batch, jobs, newIndices, newVertices, Placement, planeOf, polygonJobAt, work};
import package::lib::contour::recordSegment;
import package::lib::crossing::{crossingOf, cutDistances};
import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::params::pin;
import package::lib::plane::{distancesTo, isEmpty, isUserPlane, Plane, PlaneSet, takePlane, WORD_BITS};
import package::lib::polygon::{CHORD, Corner, cornerCount, cutPolygon, head, polygon, startOf, startPolygon};
import package::lib::primitives::{
  attributeBits, attributeOf, attributeSize, cornersOf, finishJob, indicesOf, writePosition
};
import package::lib::remains::{copyToOuter, listEnd, listRemains, listStart, outerCount};
import package::lib::sizes::NONE;

fn ownCorner(position: vec4f, i: u32) -> Corner {
  return Corner(position, vec3f(vec3u(0, 1, 2) == vec3u(i)), 0, i, select(i + 1, 0u, i + 1 == batch.arity));
}

// Leaves in `polygon` what all planes keep.
fn cutPrimitive(corners: mat3x4f, placement: Placement, candidates: PlaneSet) {
  polygon[0] = ownCorner(corners[0], 0);
  polygon[1] = ownCorner(corners[1], 1);
  polygon[2] = ownCorner(corners[2], 2);
  startPolygon(batch.arity);
  var wantsOuter = placement.keepOutside != 0;
  var remaining = candidates;
  while (!isEmpty(remaining) && cornerCount > 0) {
    let k = takePlane(&remaining);
    let plane = planeOf(placement, k);
    if (wantsOuter && isUserPlane(plane)) {
      copyToOuter();
      wantsOuter = false;
    }
    let outside = distancesTo(plane, corners) < vec3f();
    if (any(outside)) {
      cutPolygon(plane, k, outside);
    }
  }
}

// One for each plane that crosses the triangle. What the other planes leave of it is an edge of `polygon`, if that counts
// as inside.
fn recordSegments(primitive: u32, corners: mat3x4f, placement: Placement, candidates: PlaneSet, isInside: bool) {
  var remaining = candidates;
  while (!isEmpty(remaining)) {
    let k = takePlane(&remaining);
    let plane = planeOf(placement, k);
    let distances = cutDistances(plane, corners);
    let outside = distances < vec3f();
    if (all(outside) || !any(outside)) {
      continue;
    }
    // The edges, by their first corners, along which the triangle's outline enters and leaves the inside.
    let enters = dot(vec3u(outside & !outside.yzx), vec3u(0, 1, 2));
    let leaves = dot(vec3u(!outside & outside.yzx), vec3u(0, 1, 2));
    var whole = mat2x4f();
    for (var i = 0u; i < 2; i++) {
      let a = select(enters, leaves, i == 1);
      let b = (a + 1) % 3;
      whole[i] = crossingOf(plane, corners[a], corners[b], vec2f(distances[a], distances[b])).position;
    }
    let chord = startOf(CHORD + k);
    // Without an initializer, SwiftShader would keep the value of the loop's last turn.
    var trimmed = mat2x4f();
    if (chord != NONE && isInside) {
      trimmed = mat2x4f(polygon[polygon[chord].next].position, polygon[chord].position);
    }
    recordSegment(plane, batch.firstPrimitive + primitive, placement.body, whole, trimmed);
  }
}

// For a triangle that goes with the material outside the plane in which it lies. It is cut as if its edges were inside
// and all between them outside, so they join the contour. There they cancel those of neighbours that went too.
fn recordEdges(primitive: u32, corners: mat3x4f, placement: Placement, plane: Plane) {
  for (var a = 0u; a < 3; a++) {
    var trimmed = mat2x4f();
    var slot = head;
    for (var i = 0u; i < cornerCount; i++) {
      let start = polygon[slot];
      let end = polygon[start.next];
      let isAlongEdge = start.edge < CHORD && (start.weights + end.weights)[(a + 2) % 3] == 0;
      if (isAlongEdge && any(start.position != end.position)) {
        trimmed = mat2x4f(start.position, end.position);
      }
      slot = start.next;
    }
    let whole = mat2x4f(corners[a], corners[(a + 1) % 3]);
    recordSegment(plane, batch.firstPrimitive + primitive, placement.body, whole, trimmed);
  }
}

// Not `max`, which may flush a tiny value to zero.
fn largest(v: vec3f) -> f32 {
  let ofTwo = select(v.x, v.y, v.x < v.y);
  return select(ofTwo, v.z, ofTwo < v.z);
}

const LOWEST = vec3f(-3e38);

fn writeVertex(corner: Corner, primitive: vec3u) -> u32 {
  let vertex = atomicAdd(&work.counts.newVertices, 1);
  let at = writePosition(vertex, corner.position);
  let takesPart = corner.weights != vec3f();
  for (var i = 0u; i < attributeSize(); i++) {
    let bits = attributeOf(primitive, i);
    let values = bitcast<vec3f>(bits);
    let terms = pin(vec4f(select(vec3f(), values * corner.weights, takesPart), 0));
    let low = -largest(select(LOWEST, -values, takesPart));
    let high = largest(select(LOWEST, values, takesPart));
    let isFlat = extractBits(batch.flatMask[i / WORD_BITS], i % WORD_BITS, 1) != 0;
    newVertices[at + i] = select(attributeBits(terms.x + terms.y + terms.z, low, high), bits.x, isFlat);
  }
  return batch.firstNewVertex + vertex;
}

// The primitive's own corners serve as they are, but with flat attributes only the first has the right values.
fn vertexFor(corner: Corner, primitive: vec3u) -> u32 {
  let takesPart = vec3u(corner.weights != vec3f());
  if ((dot(takesPart, vec3u(1)) != 1) | ((takesPart.x == 0) & any(batch.flatMask != vec2u()))) {
    return writeVertex(corner, primitive);
  }
  return dot(takesPart, primitive);
}

// Marks a slot whose `next` has been replaced by the index of its vertex.
const WRITTEN = NONE;

fn indexOfSlot(slot: u32, primitive: vec3u) -> u32 {
  if (polygon[slot].edge != WRITTEN) {
    polygon[slot].next = vertexFor(polygon[slot], primitive);
    polygon[slot].edge = WRITTEN;
  }
  return polygon[slot].next;
}

fn clipPolygon(number: u32) {
  let job = jobs[number];
  let placement = work.leaves[job.leaf].placement;
  let planes = work.leaves[job.leaf].planes;
  let primitive = indicesOf(job.primitive);
  let corners = cornersOf(primitive);

  // Nothing may be left of the job before.
  startPolygon(0);
  outerCount = 0;
  if (job.isCut != 0) {
    cutPrimitive(corners, placement, planes);
  }
  let isInside = job.plane == NONE;
  if (batch.sections != 0) {
    recordSegments(job.primitive, corners, placement, planes, isInside);
  }
  if (!isInside) {
    recordEdges(job.primitive, corners, placement, planeOf(placement, job.plane));
  }
  listRemains(placement, isInside);
  for (var i = listStart; i < listEnd; i++) {
    newIndices[i] = indexOfSlot(newIndices[i], primitive);
  }
  finishJob(number, listStart / batch.arity, (listEnd - listStart) / batch.arity);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, atomicLoad(&work.counts.polygonJobs));
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    clipPolygon(polygonJobAt(i));
  }
}
