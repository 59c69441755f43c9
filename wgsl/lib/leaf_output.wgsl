// Finds the leaves of a cluster in the output of its batch, once that is written.

import package::lib::batch::{ClusterState, work};
import package::lib::dispatch::divideRoundingUp;
import package::lib::sizes::{LEAF_SIZE, NONE};

fn leafCountOf(cluster: ClusterState) -> u32 {
  return divideRoundingUp(cluster.primitiveCount, LEAF_SIZE);
}

// The primitives that the cluster's leaves before this one have in the output. `leaf` may be one past the last.
fn outputBefore(cluster: ClusterState, leaf: u32) -> u32 {
  if (leaf == leafCountOf(cluster)) {
    return cluster.outputCount;
  }
  if (cluster.firstLeafState == NONE) {
    return leaf * LEAF_SIZE;
  }
  return work.leaves[cluster.firstLeafState + leaf].outputOffset;
}
