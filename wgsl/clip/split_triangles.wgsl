// Cuts the triangles that just one plane crosses, which are nearly all. Unlike `clip_polygons` it keeps everything in
// registers, and it gives the same bits.

import package::lib::batch::{batch, jobs, newIndices, newVertices, planeOf, work};
import package::lib::contour::recordSegment;
import package::lib::crossing::{Crossing, crossingOf, cutDistances};
import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::params::pin;
import package::lib::plane::isUserPlane;
import package::lib::primitives::{
  attributeBits, attributeOf, attributeSize, cornersOf, finishJob, indicesOf, writePosition
};

// From the corner `first` on.
fn rotate(values: vec3u, first: vec3<bool>) -> vec3u {
  return select(select(values.zxy, values.yzx, first.y), values, first.x);
}

fn choose(corners: mat3x4f, which: vec3<bool>) -> vec4f {
  return select(select(corners[2], corners[1], which.y), corners[0], which.x);
}

fn areDistinct(a: vec4f, b: vec4f, c: vec4f) -> bool {
  return any(a != b) & any(b != c) & any(c != a);
}

fn listTriangle(place: u32, triangle: vec3u) {
  newIndices[place * 3] = triangle.x;
  newIndices[place * 3 + 1] = triangle.y;
  newIndices[place * 3 + 2] = triangle.z;
}

fn interpolate(a: f32, b: f32, weights: vec2f) -> u32 {
  let terms = pin(vec4f(a, b, a, b) * weights.xyxy);
  return attributeBits(terms.x + terms.y, select(b, a, a < b), select(a, b, a < b));
}

// The vertices where the plane meets the two edges from the first corner. An end that lies in the plane serves as it is.
fn verticesAt(p: Crossing, q: Crossing, triangle: vec3u) -> vec2u {
  let first = atomicAdd(&work.counts.newVertices, 2);
  let atP = writePosition(first, p.position);
  let atQ = writePosition(first + 1, q.position);
  for (var i = 0u; i < attributeSize(); i++) {
    let values = bitcast<vec3f>(attributeOf(triangle, i));
    newVertices[atP + i] = interpolate(values.x, values.y, p.weights);
    newVertices[atQ + i] = interpolate(values.x, values.z, q.weights);
  }
  let made = batch.firstNewVertex + first + vec2u(0, 1);
  let isNearEnd = vec2f(p.weights.y, q.weights.y) == vec2f();
  let isFarEnd = vec2f(p.weights.x, q.weights.x) == vec2f();
  return select(select(made, triangle.xx, isNearEnd), triangle.yz, isFarEnd);
}

fn splitTriangle(number: u32) {
  let job = jobs[number];
  let placement = work.leaves[job.leaf].placement;
  let plane = planeOf(placement, job.plane);
  let given = indicesOf(job.primitive);
  let corners = cornersOf(given);
  let measured = cutDistances(plane, corners);
  let outside = measured < vec3f();

  // The tip is the corner that is alone on its side. The plane meets the edges from it at p and q.
  let alone = (outside != outside.yzx) & (outside != outside.zxy);
  let triangle = rotate(given, alone);
  let distances = bitcast<vec3f>(rotate(bitcast<vec3u>(measured), alone));
  let tip = choose(corners, alone);
  let b = choose(corners, alone.zxy);
  let c = choose(corners, alone.yzx);
  let p = crossingOf(plane, tip, b, distances.xy);
  let q = crossingOf(plane, tip, c, distances.xz);

  let isCut = job.isCut != 0;
  let isTipInside = distances.x >= 0;
  if (batch.sections != 0) {
    let start = select(p.position, q.position, isTipInside);
    let end = select(q.position, p.position, isTipInside);
    let trimmed = mat2x4f(select(vec4f(), start, isCut), select(vec4f(), end, isCut));
    recordSegment(plane, batch.firstPrimitive + job.primitive, placement.body, mat2x4f(start, end), trimmed);
  }

  // Either the triangle (tip, p, q) stays, or (b, c, q) and (b, q, p). One that has no area is left out.
  let tipStays = isTipInside != (isUserPlane(plane) & (placement.keepOutside != 0));
  let hasBase = isCut & !tipStays & areDistinct(b, c, q.position);
  let hasRest = isCut & areDistinct(select(b, tip, tipStays), p.position, q.position);
  let count = u32(hasBase) + u32(hasRest);
  if (count == 0) {
    return;
  }
  let first = atomicAdd(&work.counts.newPrimitives, count);
  let made = verticesAt(p, q, triangle);
  if (hasBase) {
    listTriangle(first, vec3u(triangle.yz, made.y));
  }
  if (hasRest) {
    listTriangle(first + u32(hasBase), select(vec3u(triangle.y, made.yx), vec3u(triangle.x, made), tipStays));
  }
  finishJob(number, first, count);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, atomicLoad(&work.counts.splitJobs));
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    splitTriangle(i);
  }
}
