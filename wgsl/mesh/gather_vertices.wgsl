// Copies the position or one attribute into the mesh's interleaved vertices.

import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};

// Offsets, sizes and strides count 32-bit words.
struct Gather {
  vertexCount: u32,
  usesMap: u32,
  size: u32,
  readOffset: u32,
  readStride: u32,
  writeOffset: u32,
  writeStride: u32,
}

@group(0) @binding(0) var<uniform> gather: Gather;
@group(0) @binding(1) var<storage> values: array<u32>;
// For a reordered or divided mesh: the caller's number of each vertex.
@group(0) @binding(2) var<storage> vertexMap: array<u32>;
@group(0) @binding(3) var<storage, read_write> vertices: array<u32>;

fn gatherVertex(vertex: u32) {
  var given = vertex;
  if (gather.usesMap != 0) {
    given = vertexMap[vertex];
  }
  let source = given * gather.readStride + gather.readOffset;
  let destination = vertex * gather.writeStride + gather.writeOffset;
  for (var i = 0u; i < gather.size; i++) {
    vertices[destination + i] = values[source + i];
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, gather.vertexCount);
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    gatherVertex(i);
  }
}
