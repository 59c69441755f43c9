// Writes the arguments that draw all of the output, and those that draw each part.

import package::lib::batch::{batch, clustersOfPart, clusterStates, draws};
import package::lib::dispatch::{IndexedDraw, Invocation, shareOf, WORKGROUP_SIZE};

// Of the clusters from `first` to `last`, both included.
fn drawOf(first: u32, last: u32) -> IndexedDraw {
  let start = clusterStates[first].outputOffset;
  let end = clusterStates[last].outputOffset + clusterStates[last].outputCount;
  return IndexedDraw((end - start) * batch.arity, 1, start * batch.arity, 0, 0);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, batch.partCount);
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    let span = clustersOfPart(i);
    draws[1 + i] = drawOf(span.x, span.y);
  }
  if (share.first == 0) {
    draws[0] = drawOf(0, batch.clusterCount - 1);
  }
}
