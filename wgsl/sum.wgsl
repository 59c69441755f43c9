// Gives the quads of each crossed cluster their places in it, and lists its leaves for `emit`. One invocation a cluster.

@group(0) @binding(0) var<uniform> shape: Shape;
@group(0) @binding(1) var<storage> clusters: array<Cluster>;
@group(0) @binding(2) var<storage, read_write> outcomes: array<Outcome>;
@group(0) @binding(3) var<storage, read_write> work: Work;
@group(0) @binding(4) var<storage, read_write> leafVisits: array<u32>;
@group(0) @binding(5) var<storage> visits: array<u32>;

@compute @workgroup_size(32)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= atomicLoad(&work.crossedCount)) {
    return;
  }
  let c = visits[shape.clusterCount - 1 - id.x];
  let first = leafOf(c, firstOf(c));
  let leafCount = (countOf(c) + 15) >> 4;
  var sum = 0u;
  for (var i = 0u; i < leafCount; i++) {
    let leaf = &work.leaves[first + i];
    let counts = vec2u(atomicLoad(&(*leaf).counts[0]), atomicLoad(&(*leaf).counts[1]));
    let pairs = (counts & vec2u(0xffff)) + (counts >> vec2u(16));
    let places = vec2u(sum, sum + pairs.x) * 0x10001 + (counts << vec2u(16));
    atomicStore(&(*leaf).counts[0], places.x);
    atomicStore(&(*leaf).counts[1], places.y);
    sum += pairs.x + pairs.y;
    if (any(counts != vec2u())) {
      leafVisits[atomicAdd(&work.emitCount, 1)] = (c << 4) | i;
    }
  }
  outcomes[c].count = sum;
  atomicAdd(&work.sums[c >> 6], sum);
}
