// Gives each plane and round its range of fan vertices. One invocation a range.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> solid: Solid;
@group(0) @binding(2) var<storage, read_write> draws: Draws;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x == 0) {
    draws.outline.instanceCount = 1;
  }
  if (id.x < (params.planeCount - params.viewPlaneCount) * solid.roundCount) {
    let fan = &draws.fans[id.x];
    (*fan).firstVertex = atomicAdd(&draws.fanVertexCount, atomicLoad(&(*fan).vertexCount));
    (*fan).instanceCount = 1;
  }
}
