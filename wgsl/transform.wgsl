// Writes the mesh's own vertices in clip space. One invocation a vertex.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> shape: Shape;
@group(0) @binding(2) var<storage> source: array<u32>;
@group(0) @binding(3) var<storage, read_write> originals: array<u32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= shape.vertexCount) {
    return;
  }
  let position = bitcast<vec4u>(project(positionOf(id.x)));
  let at = id.x * shape.outStride;
  for (var i = 0u; i < 4; i++) {
    originals[at + i] = position[i];
  }
  for (var i = 4u; i < shape.outStride; i++) {
    originals[at + i] = source[id.x * shape.stride + shape.positionSize + i - 4];
  }
}
