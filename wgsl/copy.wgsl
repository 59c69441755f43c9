// Copies the indices of clusters that pass whole. One workgroup a cluster; neighbouring lanes take neighbouring words.

@group(0) @binding(0) var<uniform> shape: Shape;
@group(0) @binding(1) var<storage> clusters: array<Cluster>;
@group(0) @binding(2) var<storage> indices: array<u32>;
@group(0) @binding(3) var<storage> visits: array<u32>;
@group(0) @binding(4) var<storage, read_write> work: Work;
@group(0) @binding(5) var<storage, read_write> output: array<u32>;

const LANES = 32u;

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let c = visits[group.x];
  let cluster = &clusters[shape.firstCluster + c];
  let words = ((*cluster).partAndCount & 0xff) * shape.arity;
  let readAt = (*cluster).first * shape.arity;
  let writeAt = work.outcomes[c].offset * shape.arity;
  for (var i = lane; i < words; i += LANES) {
    output[writeAt + i] = indices[readAt + i];
  }
}
