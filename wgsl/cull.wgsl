// Lists for `classify` the groups of clusters that are not removed. One invocation a group.
// Groups are counted from the start of the chunk, so two pieces may share one.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> shape: Shape;
@group(0) @binding(2) var<storage> groups: array<Box>;
@group(0) @binding(3) var<storage, read_write> work: Work;

@compute @workgroup_size(32)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let group = (shape.firstCluster >> 4) + id.x;
  if (group * 16 >= shape.firstCluster + shape.clusterCount) {
    return;
  }
  let box = groups[group];
  let found = judge(extentOf(box.low, box.high), planesBelow(params.planeCount));
  if (isCrossed(found.w) | isWhole(found.w)) {
    let visit = atomicAdd(&work.counts[CLASSIFY], 1);
    work.leaves[visit].planes = found.xyz;
    work.leaves[visit].visit = group;
  }
}
