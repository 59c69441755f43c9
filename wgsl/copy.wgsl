// Copies the indices of clusters that pass whole. One workgroup a cluster; neighbouring lanes take neighbouring primitives.

@group(0) @binding(0) var<uniform> shape: Shape;
@group(0) @binding(1) var<storage> clusters: array<Cluster>;
@group(0) @binding(2) var<storage> indices: array<Primitive>;
@group(0) @binding(3) var<storage> visits: array<u32>;
@group(0) @binding(4) var<storage, read_write> work: Work;
@group(0) @binding(5) var<storage, read_write> output: array<Primitive>;

// Each lane takes two, which halves the cost of finding the cluster.
const LANES = CLUSTER_SIZE / 2;

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let c = visits[group.x];
  let cluster = &clusters[shape.firstCluster + c];
  let count = (*cluster).partAndCount & 0xff;
  let readAt = (*cluster).first + lane;
  let writeAt = work.outcomes[c].offset + lane;
  if (lane < count) {
    output[writeAt] = indices[readAt];
  }
  if (lane + LANES < count) {
    output[writeAt + LANES] = indices[readAt + LANES];
  }
}
