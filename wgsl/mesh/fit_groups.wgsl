// Fits each group's box to those of its clusters.

import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::hierarchy::{Box, Cluster};
import package::lib::sizes::CLUSTERS_PER_GROUP;

@group(0) @binding(0) var<storage> clusters: array<Cluster>;
@group(0) @binding(1) var<storage, read_write> groupBoxes: array<Box>;

fn fitGroup(group: u32) {
  let first = group * CLUSTERS_PER_GROUP;
  let end = min(first + CLUSTERS_PER_GROUP, arrayLength(&clusters));
  var box = Box(clusters[first].low, clusters[first].high);
  for (var cluster = first + 1; cluster < end; cluster++) {
    box = Box(min(box.low, clusters[cluster].low), max(box.high, clusters[cluster].high));
  }
  groupBoxes[group] = box;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, arrayLength(&groupBoxes));
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    fitGroup(i);
  }
}
