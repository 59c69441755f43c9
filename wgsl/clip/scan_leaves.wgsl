// Gives the leaves of each crossed cluster their places in its output, and adds them up.

import package::lib::batch::{clusterStates, crossedClusterAt, lists, work};
import package::lib::dispatch::{divideRoundingUp, Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::sizes::{CLUSTERS_PER_BLOCK, LEAF_SIZE};

fn scanLeaves(cluster: u32) {
  let first = clusterStates[cluster].firstLeafState;
  let end = first + divideRoundingUp(clusterStates[cluster].primitiveCount, LEAF_SIZE);
  var sum = 0u;
  for (var leaf = first; leaf < end; leaf++) {
    work.leaves[leaf].outputOffset = sum;
    sum += atomicLoad(&work.leaves[leaf].outputCount);
  }
  clusterStates[cluster].outputCount = sum;
  atomicAdd(&work.blockSums[cluster / CLUSTERS_PER_BLOCK], sum);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, atomicLoad(&work.counts.crossedClusters));
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    scanLeaves(lists[crossedClusterAt(i)]);
  }
}
