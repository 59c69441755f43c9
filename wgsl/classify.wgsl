// Accepts or rejects clusters by their boxes, and lists the rest for `sift`. One invocation a cluster.
// Needs `narrow`.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> shape: Shape;
@group(0) @binding(2) var<storage> clusters: array<Cluster>;
@group(0) @binding(3) var<storage, read_write> outcomes: array<Outcome>;
@group(0) @binding(4) var<storage, read_write> launch: Launch;
@group(0) @binding(5) var<storage, read_write> work: Work;

// The planes below `end`.
fn planesBelow(end: u32) -> vec3u {
  let word = vec3u(0, 1, 2);
  return select(vec3u(), select(vec3u(NONE), vec3u((1u << (end & 31)) - 1), word == vec3u(end >> 5)), word <= vec3u(end >> 5));
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let c = id.x;
  if (c >= shape.clusterCount) {
    return;
  }
  let cluster = clusters[shape.firstCluster + c];
  let found = narrow(judge(extentOf(cluster.low, cluster.high), planesBelow(params.planeCount)), cluster);
  let crossed = isCrossed(found.w);
  let count = select(0, cluster.partAndCount & 511, isWhole(found.w));
  let outcome = &outcomes[c];
  (*outcome).count = count;
  if (crossed | (count != 0)) {
    (*outcome).planes = select(vec3u(), found.xyz, crossed);
    (*outcome).first = cluster.first;
    (*outcome).partAndCount = cluster.partAndCount;
    atomicAdd(&work.sums[c >> 6], count);
    let visit = atomicAdd(&work.counts[select(COPY, SIFT, crossed)], 1);
    outcomes[select(visit, arrayLength(&outcomes) - 1 - visit, crossed)].visit = c;
    // A workgroup of `sift` takes 4 clusters, and one of `sum` 32.
    if (crossed & ((visit & 3) == 0)) {
      atomicAdd(&launch.passes[SIFT].x, 1);
      atomicAdd(&launch.passes[SUM].x, u32((visit & 31) == 0));
    }
  }
}
