// Does for the leaves of crossed clusters what `classify` does for clusters. An item is a leaf.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> shape: Shape;
@group(0) @binding(2) var<storage> boxes: array<Box>;
@group(0) @binding(3) var<storage> outcomes: array<Outcome>;
@group(0) @binding(4) var<storage, read_write> work: Work;

fn itemCount() -> u32 {
  return atomicLoad(&work.counts[SIFT]) * 16;
}

fn handle(id: u32) {
  let c = outcomes[arrayLength(&outcomes) - 1 - (id >> 4)].visit;
  let outcome = &outcomes[c];
  let count = countOf((*outcome).partAndCount);
  let spot = c * CLUSTER_SIZE + (id & 15) * 16;
  if ((spot & 255) >= count) {
    return;
  }
  let at = leafAt(spot, (*outcome).first);
  let box = boxes[shape.firstCluster + shape.firstLeaf + at];
  let found = judge(extentOf(box.low, box.high), (*outcome).planes);
  let crossed = isCrossed(found.w);
  let kept = select(0, count, isWhole(found.w));
  let leaf = &work.leaves[at];
  (*leaf).planes = found.xyz;
  atomicStore(&(*leaf).quads[0].pieces, presentAt(spot, kept) * PASSES);
  atomicStore(&(*leaf).quads[1].pieces, presentAt(spot + 4, kept) * PASSES);
  atomicStore(&(*leaf).quads[2].pieces, presentAt(spot + 8, kept) * PASSES);
  atomicStore(&(*leaf).quads[3].pieces, presentAt(spot + 12, kept) * PASSES);
  if (crossed) {
    work.leaves[atomicAdd(&work.counts[TEST], 1)].visit = spot;
  }
}
