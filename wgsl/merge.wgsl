// Fits each cluster's box to those of its leaves. One invocation a cluster.
// A second dispatch fits groups, which src/clip/chunk.ts gives the form of clusters.

@group(0) @binding(0) var<uniform> shape: Shape;
@group(0) @binding(1) var<storage> boxes: array<Box>;
@group(0) @binding(2) var<storage, read_write> clusters: array<Cluster>;

@compute @workgroup_size(64)
fn main(invocation: Invocation) {
  let c = numberOf(invocation);
  if (c >= arrayLength(&clusters)) {
    return;
  }
  let first = leafAt(c * CLUSTER_SIZE, clusters[c].first);
  var low = boxes[first].low;
  var high = boxes[first].high;
  for (var i = 1u; i * 16 < countOf(clusters[c].partAndCount); i++) {
    low = min(low, boxes[first + i].low);
    high = max(high, boxes[first + i].high);
  }
  clusters[c].low = low;
  clusters[c].high = high;
}
