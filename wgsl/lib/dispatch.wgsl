// Shares a pass's items among however many workgroups were dispatched. Often only the GPU knows how many items there
// are. An indirect dispatch could follow that, but browsers check each one with a dispatch of their own.

// The host sets both to suit the adapter. The results do not depend on them.
override WORKGROUP_SIZE: u32 = 64;
override MAX_WORKGROUPS: u32 = 1024;

struct Invocation {
  @builtin(workgroup_id) workgroup: vec3u,
  @builtin(local_invocation_index) lane: u32,
  @builtin(num_workgroups) workgroups: vec3u,
}

// An invocation takes the items `first`, `first + WORKGROUP_SIZE` and so on, below `end`.
struct Share {
  first: u32,
  end: u32,
}

fn divideRoundingUp(count: u32, size: u32) -> u32 {
  return (count + size - 1) / size;
}

// Each workgroup takes an equal run of the items, with its lanes side by side.
fn shareOf(invocation: Invocation, itemCount: u32) -> Share {
  let run = divideRoundingUp(itemCount, invocation.workgroups.x * WORKGROUP_SIZE) * WORKGROUP_SIZE;
  let start = invocation.workgroup.x * run;
  return Share(start + invocation.lane, min(start + run, itemCount));
}

// The arguments of `dispatchWorkgroupsIndirect`.
struct Dispatch {
  x: atomic<u32>,
  y: u32,
  z: u32,
}

// The arguments of `drawIndexedIndirect`.
struct IndexedDraw {
  indexCount: u32,
  instanceCount: u32,
  firstIndex: u32,
  baseVertex: u32,
  firstInstance: u32,
}
