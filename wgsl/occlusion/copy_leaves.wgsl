// Copies the indices of the chosen leaves from a batch's output. A workgroup takes a cluster, with its lanes side by side.

import package::lib::batch::clusterStates;
import package::lib::culling::{choices, chosenIndices, items};
import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::leaf_output::outputBefore;
import package::lib::output::output;

// Consecutive leaves are copied as one run.
fn copyLeaves(number: u32, lane: u32) {
  var place = choices.ofItems[number].offset;
  for (var remaining = choices.ofItems[number].mask; remaining != 0; ) {
    let state = clusterStates[number];
    let firstLeaf = firstTrailingBit(remaining);
    let endLeaf = firstLeaf + firstTrailingBit(~(remaining >> firstLeaf));
    let before = outputBefore(state, firstLeaf);
    let count = outputBefore(state, endLeaf) - before;
    for (var i = lane; i < count; i += WORKGROUP_SIZE) {
      chosenIndices[place + i] = output[state.outputOffset + before + i];
    }
    place += count;
    remaining &= ~0u << endLeaf;
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, items.count * WORKGROUP_SIZE);
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    copyLeaves(i / WORKGROUP_SIZE, invocation.lane);
  }
}
