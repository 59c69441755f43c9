// Second half of the scan: gives each cluster its place in the output, and the draw its size. One invocation a block.
// There are at most 1,024 blocks, so each adds up those before it, and no barrier is needed.

@group(0) @binding(0) var<uniform> shape: Shape;
@group(0) @binding(1) var<storage> sums: array<u32>;
@group(0) @binding(2) var<storage, read_write> work: Work;
@group(0) @binding(3) var<storage, read_write> launch: Launch;

@compute @workgroup_size(32)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let first = id.x * SCAN_BLOCK;
  if (first >= shape.clusterCount) {
    return;
  }
  var offset = 0u;
  for (var block = 0u; block < id.x; block++) {
    offset += sums[block];
  }
  for (var c = first; c < min(first + SCAN_BLOCK, shape.clusterCount); c++) {
    work.outcomes[c].offset = offset;
    offset += atomicLoad(&work.outcomes[c].count);
  }
  if (first + SCAN_BLOCK >= shape.clusterCount) {
    launch.draw = array(offset * shape.arity, 1, 0, 0, 0);
  }
}
