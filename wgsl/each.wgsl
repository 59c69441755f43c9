// The entry point of a pass whose number of items only the GPU knows. Needs `itemCount`, `handle` and an adapter's variant.
// Any number of workgroups will do, as each takes an equal run of the items. So the dispatch need not be indirect, for
// which a browser adds a dispatch of its own to check the size.

@compute @workgroup_size(LANES)
fn main(invocation: Invocation, @builtin(num_workgroups) groups: vec3u) {
  let count = countFor(invocation.lane);
  let share = ((count - 1) / (groups.x * LANES) + 1) * LANES;
  let end = min(count, invocation.group.x * share + share);
  var id = invocation.group.x * share + invocation.lane;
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
