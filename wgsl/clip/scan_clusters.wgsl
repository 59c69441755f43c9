// Gives each cluster its place in the output. There are so few blocks that each adds up those before it, and so no
// workgroup waits for another.

import package::lib::batch::{batch, clusterStates, work};
import package::lib::dispatch::{divideRoundingUp, Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::sizes::CLUSTERS_PER_BLOCK;

fn scanBlock(number: u32) {
  var sum = 0u;
  for (var before = 0u; before < number; before++) {
    sum += atomicLoad(&work.blockSums[before]);
  }
  let end = min((number + 1) * CLUSTERS_PER_BLOCK, batch.clusterCount);
  for (var cluster = number * CLUSTERS_PER_BLOCK; cluster < end; cluster++) {
    clusterStates[cluster].outputOffset = sum;
    sum += clusterStates[cluster].outputCount;
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, divideRoundingUp(batch.clusterCount, CLUSTERS_PER_BLOCK));
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    scanBlock(i);
  }
}
