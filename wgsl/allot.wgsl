// Gives each plane and round its range of fan vertices, and the same among the plates. One invocation a range.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> solid: Solid;
@group(0) @binding(2) var<storage, read_write> draws: Draws;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x == 0) {
    draws.outline.instanceCount = 1;
  }
  let count = userPlaneCount() * solid.roundCount;
  if (id.x < count) {
    let first = atomicAdd(&draws.fanVertexCount, atomicLoad(&draws.fans[id.x].vertexCount));
    for (var i = id.x; i < min(2 * count, arrayLength(&draws.fans)); i += count) {
      draws.fans[i].firstVertex = first;
      draws.fans[i].instanceCount = 1;
    }
  }
}
