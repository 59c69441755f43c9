// Moves the vertices of a three.js mesh as its vertex shader would: by its morph targets, then by its bones.

import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};

// Each has four floats, whatever the attribute has, so that the host can name a field by its offset.
struct PosedVertex {
  position: vec4f,
  normal: vec4f,
  color: vec4f,
  tangent: vec4f,
}

struct RestVertex {
  vertex: PosedVertex,
  joints: vec4f,
  // All zero for a mesh that has no bones.
  weights: vec4f,
}

struct Pose {
  // Where this mesh's vertices start in `posed`.
  firstVertex: u32,
  targetCount: u32,
  // How many fields the targets move: the position, then the normal, then the colour.
  morphedFields: u32,
  influences: array<f32>,
}

@group(0) @binding(0) var<storage> pose: Pose;
// From the mesh's space at rest to its space as posed.
@group(0) @binding(1) var<storage> bones: array<mat4x4f>;
@group(0) @binding(2) var<storage> rest: array<RestVertex>;
// What each target adds at full influence: by target, then vertex, then field.
@group(0) @binding(3) var<storage> offsets: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> posed: array<PosedVertex>;

fn morphed(index: u32) -> PosedVertex {
  var vertex = rest[index].vertex;
  for (var i = 0u; i < pose.targetCount; i++) {
    let influence = pose.influences[i];
    if (influence == 0) {
      continue;
    }
    let at = (i * arrayLength(&rest) + index) * pose.morphedFields;
    vertex.position += influence * offsets[at];
    if (pose.morphedFields > 1) {
      vertex.normal += influence * offsets[at + 1];
    }
    if (pose.morphedFields > 2) {
      vertex.color += influence * offsets[at + 2];
    }
  }
  return vertex;
}

fn skinned(index: u32) -> PosedVertex {
  var vertex = morphed(index);
  let joints = vec4u(rest[index].joints);
  let weights = rest[index].weights;
  if (all(weights == vec4f())) {
    return vertex;
  }
  var skin = mat4x4f();
  for (var k = 0; k < 4; k++) {
    skin += weights[k] * bones[joints[k]];
  }
  vertex.position = skin * vec4f(vertex.position.xyz, 1);
  vertex.normal = skin * vec4f(vertex.normal.xyz, 0);
  vertex.tangent = vec4f((skin * vec4f(vertex.tangent.xyz, 0)).xyz, vertex.tangent.w);
  return vertex;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, arrayLength(&rest));
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    posed[pose.firstVertex + i] = skinned(i);
  }
}
