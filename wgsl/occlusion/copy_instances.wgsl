// Copies the chosen instances of each slice to the start of that slice's share of the instance buffer.

import package::lib::culling::{choices, chosenInstances, drawnInstances, items, sliceOf};
import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};

fn copyInstance(item: u32) {
  let choice = choices.ofItems[item];
  if (choice.count != 0) {
    let slice = sliceOf(item);
    let place = slice.firstItem + choice.offset - choices.ofItems[slice.firstItem].offset;
    chosenInstances[place] = drawnInstances[slice.firstInstance + item - slice.firstItem];
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, items.count);
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    copyInstance(i);
  }
}
