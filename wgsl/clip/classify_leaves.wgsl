// Sorts the leaves of crossed clusters into removed, whole and crossed, by their boxes.

import package::lib::batch::{clusterStates, crossedClusterAt, crossedLeafAt, leafBoxes, lists, work};
import package::lib::box_test::{boundsOf, isCrossed, isWhole, testBox};
import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::sizes::{LEAF_SIZE, LEAVES_PER_CLUSTER, NONE};

fn classifyLeaf(clusterNumber: u32, inCluster: u32) {
  let cluster = clusterStates[clusterNumber];
  let before = inCluster * LEAF_SIZE;
  if (before >= cluster.primitiveCount) {
    return;
  }
  let box = leafBoxes[cluster.firstLeafBox + inCluster];
  let verdict = testBox(boundsOf(box.low, box.high), cluster.placement, cluster.planes);
  let count = min(cluster.primitiveCount - before, LEAF_SIZE);
  let wholeCount = select(0u, count, isWhole(verdict.flags, cluster.placement));

  let number = cluster.firstLeafState + inCluster;
  let leaf = &work.leaves[number];
  (*leaf).planes = verdict.planes;
  (*leaf).firstPrimitive = cluster.firstPrimitive + before;
  (*leaf).placement = cluster.placement;
  (*leaf).primitiveCount = count;
  (*leaf).cluster = clusterNumber;
  (*leaf).wholeMask = (1u << wholeCount) - 1;
  (*leaf).firstJob = NONE;
  atomicStore(&(*leaf).outputCount, wholeCount);
  if (isCrossed(verdict.flags, cluster.placement)) {
    lists[crossedLeafAt(atomicAdd(&work.counts.crossedLeaves, 1))] = number;
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, atomicLoad(&work.counts.crossedClusters) * LEAVES_PER_CLUSTER);
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    classifyLeaf(lists[crossedClusterAt(i / LEAVES_PER_CLUSTER)], i % LEAVES_PER_CLUSTER);
  }
}
