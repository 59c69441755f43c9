// Does for the leaves of crossed clusters what `classify` does for clusters. One workgroup a cluster.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> shape: Shape;
@group(0) @binding(2) var<storage> clusters: array<Cluster>;
@group(0) @binding(3) var<storage> boxes: array<Box>;
@group(0) @binding(4) var<storage> outcomes: array<Outcome>;
@group(0) @binding(5) var<storage> visits: array<u32>;
@group(0) @binding(6) var<storage, read_write> work: Work;
// cluster << 4 | the leaf's place in it
@group(0) @binding(7) var<storage, read_write> leafVisits: array<u32>;
@group(0) @binding(8) var<storage, read_write> testLaunch: Dispatch;

@compute @workgroup_size(16)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let c = visits[shape.clusterCount - 1 - group.x];
  let count = countOf(c);
  if ((lane << 4) >= count) {
    return;
  }
  let at = leafOf(c, firstOf(c)) + lane;
  let box = boxes[shape.firstCluster + shape.firstLeaf + at];
  let found = judge(extentOf(box.low, box.high), outcomes[c].planes);
  let crossed = isCrossed(found.w);
  let kept = select(0, count, fateOf(found.w) == WHOLE && !crossed);
  let starts = (lane << 4) + vec4u(0, 4, 8, 12);
  let counts = clamp(vec4u(kept), starts, starts + 4) - starts;
  let quads = (vec4u(1) << counts) - 1;

  let leaf = &work.leaves[at];
  (*leaf).planes = array(found.x, found.y, found.z);
  (*leaf).quads = array(quads.x, quads.y, quads.z, quads.w);
  atomicStore(&(*leaf).counts[0], counts.x | (counts.y << 16));
  atomicStore(&(*leaf).counts[1], counts.z | (counts.w << 16));
  if (crossed) {
    let visit = atomicAdd(&work.testCount, 1);
    leafVisits[visit] = (c << 4) | lane;
    atomicMax(&testLaunch.x, (visit >> 4) + 1);
  }
}
