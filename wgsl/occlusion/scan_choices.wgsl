// Gives each item its place among those chosen, as wgsl/clip/scan_clusters.wgsl does for the output.

import package::lib::culling::{choices, items, itemsPerBlock};
import package::lib::dispatch::{divideRoundingUp, Invocation, shareOf, WORKGROUP_SIZE};

fn scanBlock(number: u32) {
  var sum = 0u;
  for (var before = 0u; before < number; before++) {
    sum += atomicLoad(&choices.blockSums[before]);
  }
  let end = min((number + 1) * itemsPerBlock(), items.count);
  for (var item = number * itemsPerBlock(); item < end; item++) {
    choices.ofItems[item].offset = sum;
    sum += choices.ofItems[item].count;
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, divideRoundingUp(items.count, itemsPerBlock()));
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    scanBlock(i);
  }
}
