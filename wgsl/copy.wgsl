// Copies the indices of clusters that pass whole. One workgroup a cluster; neighbouring lanes take neighbouring primitives.

@group(0) @binding(0) var<uniform> shape: Shape;
@group(0) @binding(1) var<storage> clusters: array<Cluster>;
@group(0) @binding(2) var<storage> indices: array<Primitive>;
@group(0) @binding(3) var<storage> visits: array<u32>;
@group(0) @binding(4) var<storage> outcomes: array<Outcome>;
@group(0) @binding(5) var<storage, read_write> output: array<Primitive>;

@compute @workgroup_size(32)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let c = visits[group.x];
  let count = countOf(c);
  let readAt = firstOf(c);
  let writeAt = outcomes[c].offset;
  for (var i = lane; i < count; i += 32) {
    output[writeAt + i] = indices[readAt + i];
  }
}
