// Copies one attribute, or the position, into the mesh's interleaved vertices. One invocation a vertex.

@group(0) @binding(0) var<uniform> gather: Gather;
@group(0) @binding(1) var<storage> values: array<u32>;
// For a reordered or divided mesh: the caller's number of each vertex.
@group(0) @binding(2) var<storage> vertexMap: array<u32>;
@group(0) @binding(3) var<storage, read_write> source: array<u32>;

// Offsets and strides count floats.
struct Gather {
  vertexCount: u32,
  mapped: u32,
  size: u32,
  readOffset: u32,
  readStride: u32,
  writeOffset: u32,
  writeStride: u32,
}

@compute @workgroup_size(64)
fn main(invocation: Invocation) {
  let id = numberOf(invocation);
  if (id >= gather.vertexCount) {
    return;
  }
  var vertex = id;
  if (gather.mapped != 0) {
    vertex = vertexMap[id];
  }
  for (var i = 0u; i < gather.size; i++) {
    source[id * gather.writeStride + gather.writeOffset + i] = values[vertex * gather.readStride + gather.readOffset + i];
  }
}
