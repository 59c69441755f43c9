// Fits each cluster's box to positions that have moved. One invocation a cluster.

@group(0) @binding(0) var<uniform> shape: Shape;
@group(0) @binding(1) var<storage> indices: array<u32>;
@group(0) @binding(2) var<storage> source: array<u32>;
@group(0) @binding(3) var<storage, read_write> clusters: array<Cluster>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= shape.clusterCount) {
    return;
  }
  let cluster = &clusters[id.x];
  let first = (*cluster).first * shape.arity;
  var low = positionOf(indices[first]).xyz;
  var high = low;
  for (var i = 1u; i < ((*cluster).partAndCount & 0xff) * shape.arity; i++) {
    let position = positionOf(indices[first + i]).xyz;
    low = min(low, position);
    high = max(high, position);
  }
  (*cluster).low = low;
  (*cluster).high = high;
}
