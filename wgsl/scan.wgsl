// Gives each cluster its place in the output, and the draw its size. One invocation a block of 64 clusters.
// There are at most 1,024 blocks, so each adds up those before it, and no barrier is needed.

@group(0) @binding(0) var<uniform> shape: Shape;
@group(0) @binding(1) var<storage, read_write> outcomes: array<Outcome>;
@group(0) @binding(2) var<storage, read_write> work: Work;
@group(0) @binding(3) var<storage, read_write> launch: Launch;

@compute @workgroup_size(32)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let first = id.x * SCAN_BLOCK;
  let isLast = id.x == (shape.clusterCount - 1) >> 6;
  // An empty block needs no places, and one past the end is empty.
  if (!isLast & (atomicLoad(&work.sums[id.x]) == 0)) {
    return;
  }
  var offset = 0u;
  for (var block = 0u; block < id.x; block++) {
    offset += atomicLoad(&work.sums[block]);
  }
  for (var c = first; c < min(first + SCAN_BLOCK, shape.clusterCount); c++) {
    outcomes[c].offset = offset;
    offset += outcomes[c].count;
  }
  if (isLast) {
    launch.draw = array(offset * shape.arity, 1, 0, 0, 0);
  }
}
