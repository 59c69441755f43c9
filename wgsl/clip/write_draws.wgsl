// Writes the arguments that draw all of the output, and those that draw each part.

import package::lib::batch::{batch, BY_PART, clusterStates, draws, findRange, partStarts, ranges};
import package::lib::dispatch::{IndexedDraw, Invocation, shareOf, WORKGROUP_SIZE};

// Of the clusters from `first` to `last`, both included.
fn drawOf(first: u32, last: u32) -> IndexedDraw {
  let start = clusterStates[first].outputOffset;
  let end = clusterStates[last].outputOffset + clusterStates[last].outputCount;
  return IndexedDraw((end - start) * batch.arity, 1, start * batch.arity, 0, 0);
}

// A range may start or end within a part.
fn drawOfPart(number: u32) -> IndexedDraw {
  let range = ranges[findRange(BY_PART, number)];
  let part = range.firstPart + number - range.partsBefore;
  let first = max(partStarts[part], range.firstCluster) - range.firstCluster;
  let end = min(partStarts[part + 1] - range.firstCluster, range.clusterCount);
  return drawOf(range.clustersBefore + first, range.clustersBefore + end - 1);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, batch.partCount);
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    draws[1 + i] = drawOfPart(i);
  }
  if (share.first == 0) {
    draws[0] = drawOf(0, batch.clusterCount - 1);
  }
}
