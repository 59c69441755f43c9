// Accepts or rejects clusters by their boxes, and lists the rest for `sift`. An item is a cluster of a listed group.
// Needs `narrow`.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> shape: Shape;
@group(0) @binding(2) var<storage> clusters: array<Cluster>;
@group(0) @binding(3) var<storage, read_write> outcomes: array<Outcome>;
@group(0) @binding(4) var<storage, read_write> work: Work;

fn itemCount() -> u32 {
  return atomicLoad(&work.counts[CLASSIFY]) * 16;
}

fn handle(id: u32) {
  let group = &work.leaves[id >> 4];
  // A group may start before the piece, and then this wraps.
  let c = (*group).visit * 16 + (id & 15) - shape.firstCluster;
  if (c >= shape.clusterCount) {
    return;
  }
  let cluster = clusters[shape.firstCluster + c];
  let found = narrow(judge(extentOf(cluster.low, cluster.high), (*group).planes), cluster);
  let crossed = isCrossed(found.w);
  let count = select(0, countOf(cluster.partAndCount), isWhole(found.w));
  if (crossed | (count != 0)) {
    let outcome = &outcomes[c];
    (*outcome).planes = select(vec3u(), found.xyz, crossed);
    (*outcome).count = count;
    (*outcome).first = cluster.first;
    (*outcome).partAndCount = cluster.partAndCount;
    atomicAdd(&work.sums[c >> 6], count);
    let visit = atomicAdd(&work.counts[select(COPY, SIFT, crossed)], 1);
    outcomes[select(visit, arrayLength(&outcomes) - 1 - visit, crossed)].visit = c;
  }
}
