// Copies the indices of whole clusters to the output. A workgroup takes a cluster, with its lanes side by side.

import package::lib::batch::{clusterStates, lists, wholeClusterAt, work};
import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::output::{primitives, writeOutput};

fn emitCluster(number: u32, lane: u32) {
  let cluster = clusterStates[number];
  for (var i = lane; i < cluster.primitiveCount; i += WORKGROUP_SIZE) {
    writeOutput(cluster.outputOffset + i, primitives[cluster.firstPrimitive + i], cluster.placement.mirrored);
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, atomicLoad(&work.counts.wholeClusters) * WORKGROUP_SIZE);
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    emitCluster(lists[wholeClusterAt(i / WORKGROUP_SIZE)], invocation.lane);
  }
}
