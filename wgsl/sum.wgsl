// Gives the quads of each crossed cluster their places in it, and lists its leaves for `emit`. An item is a cluster.

@group(0) @binding(0) var<uniform> shape: Shape;
@group(0) @binding(1) var<storage, read_write> outcomes: array<Outcome>;
@group(0) @binding(2) var<storage, read_write> work: Work;

// Gives the quad its offset, and returns the next one's. `seen` gathers the bits of its bytes.
fn advance(at: u32, quad: u32, offset: u32, seen: ptr<function, u32>) -> u32 {
  let pieces = atomicLoad(&work.leaves[at].quads[quad].pieces);
  work.leaves[at].quads[quad].offset = offset;
  *seen |= pieces;
  return offset + ((((pieces & 0x7f7f7f) * 0x010101) >> 16) & 255) + ((pieces >> 24) & 127);
}

fn itemCount() -> u32 {
  return atomicLoad(&work.counts[SIFT]);
}

fn handle(id: u32) {
  let c = outcomes[arrayLength(&outcomes) - 1 - id].visit;
  let end = c * CLUSTER_SIZE + countOf(outcomes[c].partAndCount);
  var spot = c * CLUSTER_SIZE;
  var at = leafAt(spot, outcomes[c].first);
  var sum = 0u;
  loop {
    var seen = 0u;
    sum = advance(at, 0, sum, &seen);
    sum = advance(at, 1, sum, &seen);
    sum = advance(at, 2, sum, &seen);
    sum = advance(at, 3, sum, &seen);
    if ((seen & (ONES * 128)) != 0) {
      work.leaves[atomicAdd(&work.counts[EMIT], 1)].visit = spot;
    }
    at++;
    spot += 16;
    if (spot >= end) {
      break;
    }
  }
  outcomes[c].count = sum;
  atomicAdd(&work.sums[c >> 6], sum);
}
