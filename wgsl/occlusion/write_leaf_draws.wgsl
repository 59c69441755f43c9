// Writes the arguments that draw the chosen leaves of a batch: all of them, and then those of each part.

import package::lib::batch::{batch, clustersOfPart};
import package::lib::culling::{choices, countBetween, items, setDraw};
import package::lib::dispatch::{IndexedDraw, Invocation, shareOf, WORKGROUP_SIZE};

fn writeDraw(number: u32) {
  var span = vec2u(0, items.count - 1);
  if (number > 0) {
    span = clustersOfPart(number - 1);
  }
  let firstIndex = choices.ofItems[span.x].offset * batch.arity;
  setDraw(number, IndexedDraw(countBetween(span.x, span.y) * batch.arity, 1, firstIndex, 0, 0));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, items.drawCount);
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    writeDraw(i);
  }
}
