// Writes the output of each leaf of a crossed cluster: its whole primitives, and in their places what replaces the cut
// ones. Cutting took its space in any order; this restores the mesh's.

import package::lib::batch::{clusterStates, jobs, work};
import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::output::{newPrimitives, primitives, writeOutput};
import package::lib::sizes::NONE;

// Writes the primitives from `first` on that have a bit in `mask`. Returns the place after them.
fn emitWhole(start: u32, first: u32, mask: u32, mirrored: u32) -> u32 {
  var place = start;
  for (var remaining = mask; remaining != 0; remaining &= remaining - 1) {
    writeOutput(place, primitives[first + firstTrailingBit(remaining)], mirrored);
    place++;
  }
  return place;
}

fn emitNew(start: u32, first: u32, count: u32, mirrored: u32) -> u32 {
  for (var i = 0u; i < count; i++) {
    writeOutput(start + i, newPrimitives[first + i], mirrored);
  }
  return start + count;
}

fn emitLeaf(number: u32) {
  let leaf = &work.leaves[number];
  if (atomicLoad(&(*leaf).outputCount) == 0) {
    return;
  }
  let first = (*leaf).firstPrimitive;
  let mirrored = (*leaf).placement.mirrored;
  var place = clusterStates[(*leaf).cluster].outputOffset + (*leaf).outputOffset;
  var whole = (*leaf).wholeMask;
  for (var next = (*leaf).firstJob; next != NONE; next = jobs[next].next) {
    let job = jobs[next];
    let before = whole & ((1u << (job.primitive - first)) - 1);
    whole -= before;
    place = emitWhole(place, first, before, mirrored);
    place = emitNew(place, job.firstNewPrimitive, job.newPrimitiveCount, mirrored);
  }
  emitWhole(place, first, whole, mirrored);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, atomicLoad(&work.counts.leaves));
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    emitLeaf(i);
  }
}
