// Writes the indices of crossed clusters, whole and clipped primitives in their given order. One workgroup a cluster.

@group(0) @binding(0) var<uniform> shape: Shape;
@group(0) @binding(1) var<storage> clusters: array<Cluster>;
@group(0) @binding(2) var<storage> indices: array<Primitive>;
@group(0) @binding(3) var<storage> visits: array<u32>;
@group(0) @binding(4) var<storage> jobs: array<Job>;
@group(0) @binding(5) var<storage> listed: array<Primitive>;
@group(0) @binding(6) var<storage, read_write> work: Work;
@group(0) @binding(7) var<storage, read_write> output: array<Primitive>;

// The set bits of `mask` below bit `end`.
fn countBelow(mask: vec2u, end: u32) -> u32 {
  return countOneBits(extractBits(mask.x, 0, end)) + countOneBits(extractBits(mask.y, 0, max(end, 32) - 32));
}

@compute @workgroup_size(CLUSTER_SIZE)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let c = visits[shape.clusterCount - 1 - group.x];
  let outcome = &work.outcomes[c];
  let primitive = clusters[shape.firstCluster + c].first + lane;
  let kept = vec2u(atomicLoad(&(*outcome).kept[0]), atomicLoad(&(*outcome).kept[1]));

  var offset = (*outcome).offset + countBelow(kept, lane);
  var own = NONE;
  for (var job = atomicLoad(&(*outcome).lastJob); job != NONE; job = jobs[job].previous) {
    let other = jobs[job].primitive;
    offset += select(0, jobs[job].count, other < primitive);
    own = select(own, job, other == primitive);
  }

  if (((select(kept.x, kept.y, lane >= 32) >> (lane % 32)) & 1) != 0) {
    output[offset] = indices[primitive];
  } else if (own != NONE) {
    let first = jobs[own].first;
    let count = jobs[own].count;
    for (var i = 0u; i < count; i++) {
      output[offset + i] = listed[first + i];
    }
  }
}
