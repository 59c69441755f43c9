// Reads and writes the vertices and indices of a batch.

import package::lib::batch::{batch, indices, jobs, newVertices, vertices, work};
import package::lib::params::toClipSpace;

// A primitive of any topology has three corners: a line or a point repeats its last.
fn indicesOf(primitive: u32) -> vec3u {
  let at = primitive * batch.arity + min(vec3u(0, 1, 2), vec3u(batch.arity - 1));
  return vec3u(indices[at.x], indices[at.y], indices[at.z]);
}

fn positionOf(vertex: u32) -> vec4f {
  let at = vertex * batch.stride;
  var w = 1f;
  if (batch.positionSize == 4) {
    w = bitcast<f32>(vertices[at + 3]);
  }
  return vec4f(bitcast<vec3f>(vec3u(vertices[at], vertices[at + 1], vertices[at + 2])), w);
}

fn cornersOf(primitive: vec3u) -> mat3x4f {
  return mat3x4f(positionOf(primitive.x), positionOf(primitive.y), positionOf(primitive.z));
}

// The words of a vertex that follow its position.
fn attributeSize() -> u32 {
  return batch.stride - batch.positionSize;
}

// The i-th of those, at each corner.
fn attributeOf(primitive: vec3u, i: u32) -> vec3u {
  let at = primitive * batch.stride + batch.positionSize + i;
  return vec3u(vertices[at.x], vertices[at.y], vertices[at.z]);
}

// Returns where in `newVertices` the vertex's attributes start.
fn writePosition(newVertex: u32, position: vec4f) -> u32 {
  let at = newVertex * batch.outStride;
  let size = batch.outStride - attributeSize();
  let bits = bitcast<vec4u>(select(position, toClipSpace(position), size == 4));
  newVertices[at] = bits.x;
  newVertices[at + 1] = bits.y;
  newVertices[at + 2] = bits.z;
  if (size == 4) {
    newVertices[at + 3] = bits.w;
  }
  return at + size;
}

const NEGATIVE_ZERO = 0x80000000u;

// An interpolated value as it is stored. Weights add up to 1 only roughly, and a constant must stay what it is: hence
// the bounds. A zero loses its sign, which would depend on the pass and on the edge's direction.
fn attributeBits(value: f32, low: f32, high: f32) -> u32 {
  let bits = bitcast<u32>(select(select(value, high, value > high), low, value < low));
  return select(bits, 0u, bits == NEGATIVE_ZERO);
}

// Notes what replaces a job's primitive.
fn finishJob(job: u32, firstNewPrimitive: u32, count: u32) {
  jobs[job].firstNewPrimitive = firstNewPrimitive;
  jobs[job].newPrimitiveCount = count;
  atomicAdd(&work.leaves[jobs[job].leaf].outputCount, count);
}
