// Fits each cluster's box to those of its leaves.

import package::lib::dispatch::{divideRoundingUp, Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::hierarchy::{Box, Cluster};
import package::lib::sizes::LEAF_SIZE;

@group(0) @binding(0) var<storage> leafBoxes: array<Box>;
@group(0) @binding(1) var<storage, read_write> clusters: array<Cluster>;

fn fitCluster(cluster: u32) {
  let first = clusters[cluster].firstLeaf;
  let end = first + divideRoundingUp(clusters[cluster].primitiveCount, LEAF_SIZE);
  var box = leafBoxes[first];
  for (var leaf = first + 1; leaf < end; leaf++) {
    box = Box(min(box.low, leafBoxes[leaf].low), max(box.high, leafBoxes[leaf].high));
  }
  clusters[cluster].low = box.low;
  clusters[cluster].high = box.high;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, arrayLength(&clusters));
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    fitCluster(i);
  }
}
