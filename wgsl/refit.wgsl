// Fits each leaf's box to positions that have moved. One workgroup a cluster.

@group(0) @binding(0) var<uniform> shape: Shape;
@group(0) @binding(1) var<storage> indices: array<u32>;
@group(0) @binding(2) var<storage> source: array<u32>;
@group(0) @binding(3) var<storage> clusters: array<Cluster>;
@group(0) @binding(4) var<storage, read_write> boxes: array<Box>;

@compute @workgroup_size(16)
fn main(invocation: Invocation) {
  let c = invocation.group.x;
  let start = invocation.lane * 16;
  let count = countOf(clusters[c].partAndCount);
  if (start >= count) {
    return;
  }
  let first = (clusters[c].first + start) * shape.arity;
  var low = positionOf(indices[first]).xyz;
  var high = low;
  for (var i = 1u; i < min(count - start, 16) * shape.arity; i++) {
    let position = positionOf(indices[first + i]).xyz;
    low = min(low, position);
    high = max(high, position);
  }
  boxes[leafAt(c * CLUSTER_SIZE + start, clusters[c].first)] = Box(low, high);
}
