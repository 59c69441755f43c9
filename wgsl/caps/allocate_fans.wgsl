// Gives each layer its range of fan vertices.

import package::lib::caps::{capDraws, capParams};
import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};

fn allocate(layer: u32) {
  let draw = &capDraws.fans[layer];
  (*draw).firstVertex = atomicAdd(&capDraws.fanVertexCount, atomicLoad(&(*draw).vertexCount));
  (*draw).instanceCount = 1;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, capParams.layerCount);
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    allocate(i);
  }
  if (share.first == 0) {
    capDraws.outline.instanceCount = 1;
  }
}
