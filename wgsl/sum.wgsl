// First half of the scan: adds up the output of each block of clusters. One invocation a block.

@group(0) @binding(0) var<uniform> shape: Shape;
@group(0) @binding(1) var<storage, read_write> work: Work;
@group(0) @binding(2) var<storage, read_write> sums: array<u32>;

@compute @workgroup_size(32)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let first = id.x * SCAN_BLOCK;
  if (first >= shape.clusterCount) {
    return;
  }
  var sum = 0u;
  for (var c = first; c < min(first + SCAN_BLOCK, shape.clusterCount); c++) {
    sum += atomicLoad(&work.outcomes[c].count);
  }
  sums[id.x] = sum;
}
