// Writes the mesh's own vertices in clip space. One invocation a vertex.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> shape: Shape;
@group(0) @binding(2) var<storage> source: array<u32>;
@group(0) @binding(3) var<storage, read_write> originals: array<u32>;

@compute @workgroup_size(64)
fn main(invocation: Invocation) {
  let id = numberOf(invocation);
  if (id >= shape.vertexCount) {
    return;
  }
  let position = bitcast<vec4u>(project(positionOf(id)));
  let at = id * shape.outStride;
  for (var i = 0u; i < 4; i++) {
    originals[at + i] = position[i];
  }
  for (var i = 4u; i < shape.outStride; i++) {
    originals[at + i] = source[id * shape.stride + shape.positionSize + i - 4];
  }
}
