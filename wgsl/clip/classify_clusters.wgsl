// Sorts the clusters of kept groups into removed, whole and crossed, by their boxes.

import package::lib::batch::{
  batch, ClusterRange, clusters, ClusterState, clusterStates, crossedClusterAt, KeptGroup, keptGroups, lists, planeOf,
  ranges, wholeClusterAt, work
};
import package::lib::box_test::{boundsOf, flagForBox, isCrossed, isWhole, testBox, Verdict};
import package::lib::contour::{bodies, Body};
import package::lib::dispatch::{divideRoundingUp, Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::plane::{CROSSES_USER, hasFlag, isUserPlane, onlyPlane, OUTSIDE_USER, planesBelow};
import package::lib::sizes::{CLUSTERS_PER_BLOCK, CLUSTERS_PER_GROUP, LEAF_SIZE, NONE};

// A contour goes on beyond other planes, but a body that is wholly outside one of them has no cap, and needs none.
// That plane then takes the place of all user planes.
fn withoutIdleContours(verdict: Verdict, body: Body, range: ClusterRange) -> Verdict {
  let bounds = boundsOf(body.low, body.high);
  var viewPlaneCount = 0u;
  for (var k = 0u; k < range.planeCount && body.isInBox != 0; k++) {
    let plane = planeOf(range.placement, k);
    viewPlaneCount += u32(!isUserPlane(plane));
    if (flagForBox(plane, bounds) == OUTSIDE_USER) {
      let planes = (verdict.planes & planesBelow(viewPlaneCount)) | onlyPlane(k);
      return Verdict(planes, (verdict.flags & ~CROSSES_USER) | OUTSIDE_USER);
    }
  }
  return verdict;
}

fn classifyCluster(group: KeptGroup, inGroup: u32) {
  let range = ranges[group.range];
  // For a cluster before the range, this wraps around.
  let inRange = group.group * CLUSTERS_PER_GROUP + inGroup - range.firstCluster;
  if (inRange >= range.clusterCount) {
    return;
  }
  let entry = range.firstCluster + inRange;
  let cluster = clusters[entry];
  var placement = range.placement;
  var verdict = testBox(boundsOf(cluster.low, cluster.high), placement, group.planes);
  if (placement.body == NONE) {
    placement.body = cluster.body;
    if (batch.sections != 0 && hasFlag(verdict.flags, CROSSES_USER)) {
      verdict = withoutIdleContours(verdict, bodies[cluster.body], range);
    }
  }

  let number = range.clustersBefore + inRange;
  let count = cluster.primitiveCount;
  var state =
    ClusterState(verdict.planes, cluster.firstPrimitive, placement, count, cluster.firstLeaf, NONE, 0, 0, entry);
  if (isCrossed(verdict.flags, placement)) {
    state.firstLeafState = atomicAdd(&work.counts.leaves, divideRoundingUp(count, LEAF_SIZE));
    lists[crossedClusterAt(atomicAdd(&work.counts.crossedClusters, 1))] = number;
  } else if (isWhole(verdict.flags, placement)) {
    state.outputCount = count;
    atomicAdd(&work.blockSums[number / CLUSTERS_PER_BLOCK], count);
    lists[wholeClusterAt(atomicAdd(&work.counts.wholeClusters, 1))] = number;
  } else {
    return;
  }
  clusterStates[number] = state;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, atomicLoad(&work.counts.keptGroups) * CLUSTERS_PER_GROUP);
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    classifyCluster(keptGroups[i / CLUSTERS_PER_GROUP], i % CLUSTERS_PER_GROUP);
  }
}
