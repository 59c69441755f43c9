// Gives each plane and layer its range of fan vertices, and the same range among the rectangles.

import package::lib::caps::{capDraws, fanDrawCount};
import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};

fn allocate(fanDraw: u32) {
  let first = atomicAdd(&capDraws.fanVertexCount, atomicLoad(&capDraws.fans[fanDraw].vertexCount));
  let end = min(2 * fanDrawCount(), arrayLength(&capDraws.fans));
  for (var draw = fanDraw; draw < end; draw += fanDrawCount()) {
    capDraws.fans[draw].firstVertex = first;
    capDraws.fans[draw].instanceCount = 1;
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, fanDrawCount());
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    allocate(i);
  }
  if (share.first == 0) {
    capDraws.outline.instanceCount = 1;
  }
}
