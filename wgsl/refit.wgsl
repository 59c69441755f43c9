// Fits each leaf's box to positions that have moved. One workgroup a cluster.

@group(0) @binding(0) var<uniform> shape: Shape;
@group(0) @binding(1) var<storage> indices: array<u32>;
@group(0) @binding(2) var<storage> source: array<u32>;
@group(0) @binding(3) var<storage> clusters: array<Cluster>;
@group(0) @binding(4) var<storage, read_write> boxes: array<Box>;

// What is not finite counts as 0, or the box would say nothing of the other primitives. Only its bits can tell.
fn cornerAt(index: u32) -> vec3f {
  let position = positionOf(indices[index]).xyz;
  return select(position, vec3f(), bitcast<vec3u>(position) * 2 >= vec3u(0xff000000));
}

@compute @workgroup_size(16)
fn main(invocation: Invocation) {
  let c = invocation.group.x;
  let start = invocation.lane * 16;
  let count = countOf(clusters[c].partAndCount);
  if (start >= count) {
    return;
  }
  let first = (clusters[c].first + start) * shape.arity;
  var low = cornerAt(first);
  var high = low;
  for (var i = 1u; i < min(count - start, 16) * shape.arity; i++) {
    let position = cornerAt(first + i);
    low = min(low, position);
    high = max(high, position);
  }
  boxes[leafAt(c * CLUSTER_SIZE + start, clusters[c].first)] = Box(low, high);
}
