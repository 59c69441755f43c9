// The entry point of a pass whose number of items only the GPU knows. Needs `itemCount`, `handle` and an adapter's variant.
// Any number of workgroups will do, as each takes an equal run of the items. So the dispatch need not be indirect, for
// which a browser adds a dispatch of its own to check the size.

// It takes no `Invocation`: to zero workgroup memory, naga may declare a builtin again that it does not see in a struct.
@compute @workgroup_size(LANES)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(local_invocation_index) lane: u32,
  @builtin(num_workgroups) groups: vec3u,
) {
  let count = countFor(lane);
  let share = ((count - 1) / (groups.x * LANES) + 1) * LANES;
  let end = min(count, group.x * share + share);
  var id = group.x * share + lane;
  if (id < end) {
    loop {
      handle(id);
      id += LANES;
      if (id >= end) {
        break;
      }
    }
  }
}
