// Sorts the primitives of crossed leaves by their corners, and makes a job of each that a plane crosses.

import package::lib::batch::{
  batch, crossedLeafAt, Job, jobs, lists, Placement, planeOf, polygonDispatch, polygonJobAt, work
};
import package::lib::box_test::{isCrossed, isWhole};
import package::lib::dispatch::{Invocation, MAX_WORKGROUPS, shareOf, WORKGROUP_SIZE};
import package::lib::plane::{CUT, distancesTo, fateOf, flagFor, isEmpty, PlaneSet, takePlane};
import package::lib::primitives::{cornersOf, indicesOf};
import package::lib::sizes::NONE;

struct Sides {
  flags: u32,
  // How many planes cross the primitive, and the last of them.
  crossingCount: u32,
  crossing: u32,
}

fn testPrimitive(primitive: u32, placement: Placement, candidates: PlaneSet) -> Sides {
  let corners = cornersOf(indicesOf(primitive));
  var sides = Sides(0, 0, 0);
  var remaining = candidates;
  while (!isEmpty(remaining)) {
    let k = takePlane(&remaining);
    let plane = planeOf(placement, k);
    let outside = distancesTo(plane, corners) < vec3f();
    sides.flags |= flagFor(plane, any(outside), all(outside));
    if (any(outside) & !all(outside)) {
      sides.crossingCount++;
      sides.crossing = k;
    }
  }
  return sides;
}

// Takes a place among the jobs of the pass that can cut the primitive.
fn takeJob(crossingCount: u32) -> u32 {
  if (crossingCount == 1 && batch.arity == 3 && all(batch.flatMask == vec2u())) {
    return atomicAdd(&work.counts.splitJobs, 1);
  }
  let before = atomicAdd(&work.counts.polygonJobs, 1);
  atomicMax(&polygonDispatch.x, min(before / WORKGROUP_SIZE + 1, MAX_WORKGROUPS));
  return polygonJobAt(before);
}

fn classifyPrimitives(leafNumber: u32) {
  let leaf = &work.leaves[leafNumber];
  let placement = (*leaf).placement;
  let planes = (*leaf).planes;
  let first = (*leaf).firstPrimitive;
  var wholeMask = 0u;
  var nextJob = NONE;
  // Backwards, so that each job can name the next.
  for (var i = i32((*leaf).primitiveCount) - 1; i >= 0; i--) {
    let primitive = first + u32(i);
    let sides = testPrimitive(primitive, placement, planes);
    wholeMask |= u32(isWhole(sides.flags, placement)) << u32(i);
    if (isCrossed(sides.flags, placement)) {
      let job = takeJob(sides.crossingCount);
      let isCut = fateOf(sides.flags, placement.keepOutside != 0) == CUT;
      jobs[job] = Job(primitive, leafNumber, sides.crossing, u32(isCut), nextJob, 0, 0);
      nextJob = job;
    }
  }
  (*leaf).wholeMask = wholeMask;
  (*leaf).firstJob = nextJob;
  atomicStore(&(*leaf).outputCount, countOneBits(wholeMask));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, atomicLoad(&work.counts.crossedLeaves));
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    classifyPrimitives(lists[crossedLeafAt(i)]);
  }
}
