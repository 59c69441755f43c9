// For each.wgsl on a software adapter, where a barrier is dear.

// As many as it runs in step. With more, each four would run to their end in turn, and skip through memory.
const LANES = 4;

fn countFor(lane: u32) -> u32 {
  return itemCount();
}
