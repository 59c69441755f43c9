// Lists the groups that the planes do not remove, each with the planes that matter to it.

import package::lib::batch::{batch, BY_GROUP, findRange, groupBoxes, KeptGroup, keptGroups, ranges, work};
import package::lib::box_test::{boundsOf, isCrossed, isWhole, testBox};
import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::plane::planesBelow;
import package::lib::sizes::CLUSTERS_PER_GROUP;

// A range may start or end within a group, whose box is then larger than it need be.
fn cullGroup(number: u32) {
  let found = findRange(BY_GROUP, number);
  let range = ranges[found];
  let group = range.firstCluster / CLUSTERS_PER_GROUP + number - range.groupsBefore;
  let box = groupBoxes[group];
  let verdict = testBox(boundsOf(box.low, box.high), range.placement, planesBelow(range.planeCount));
  if (isCrossed(verdict.flags, range.placement) | isWhole(verdict.flags, range.placement)) {
    keptGroups[atomicAdd(&work.counts.keptGroups, 1)] = KeptGroup(verdict.planes, group, found);
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, batch.groupCount);
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    cullGroup(i);
  }
}
