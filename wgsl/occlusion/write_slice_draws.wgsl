// Writes the arguments that draw each slice with its chosen instances.

import package::lib::culling::{countBetween, items, setDraw, slices};
import package::lib::dispatch::{IndexedDraw, Invocation, shareOf, WORKGROUP_SIZE};

fn writeDraw(number: u32) {
  let slice = slices[number];
  let instanceCount = countBetween(slice.firstItem, slice.firstItem + slice.instanceCount - 1);
  setDraw(number, IndexedDraw(slice.indexCount, instanceCount, slice.firstIndex, 0, 0));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, items.drawCount);
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    writeDraw(i);
  }
}
