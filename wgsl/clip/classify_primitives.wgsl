// Sorts the primitives of crossed leaves by their corners, and makes a job of each that a plane crosses.
// The variant `sections` also finds the faces of a solid that lie in a plane.

import package::lib::batch::{
  batch, crossedLeafAt, Job, jobs, lists, Placement, planeOf, polygonDispatch, polygonJobAt, work
};
import package::lib::box_test::{isCrossed, isWhole};
import package::lib::dispatch::{Invocation, MAX_WORKGROUPS, shareOf, WORKGROUP_SIZE};
import package::lib::plane::{
  CROSSES_USER, CUT, distancesTo, fateOf, flagFor, hasFlag, isEmpty, isUserPlane, Plane, PlaneSet, takePlane
};
import package::lib::primitives::{cornersOf, indicesOf};
import package::lib::sizes::NONE;
import package::lib::solid::{flagsOf, FLIPPED, SHEET};

struct Sides {
  flags: u32,
  // How many planes cross the primitive, and the last of them.
  crossingCount: u32,
  crossing: u32,
  // The plane in which it lies with its material on the outside, or NONE.
  holding: u32,
}

// For a triangle in a plane: whether the material behind it is outside. The triangle then goes with that material, or
// a solid would leave a slice of no thickness. src/query/pick/faces.ts does the same on the CPU.
@if(sections)
fn isBackedOutside(primitive: u32, corners: mat3x4f, plane: Plane) -> bool {
  let flags = flagsOf(batch.firstPrimitive + primitive);
  let facing = dot(cross((corners[1] - corners[0]).xyz, (corners[2] - corners[0]).xyz), plane.equation.xyz);
  return !hasFlag(flags, SHEET) & (select(facing, -facing, hasFlag(flags, FLIPPED)) >= 0);
}

fn testPrimitive(primitive: u32, placement: Placement, candidates: PlaneSet) -> Sides {
  let corners = cornersOf(indicesOf(primitive));
  var sides = Sides(0, 0, 0, NONE);
  var remaining = candidates;
  while (!isEmpty(remaining)) {
    let k = takePlane(&remaining);
    let plane = planeOf(placement, k);
    let distances = distancesTo(plane, corners);
    let outside = distances < vec3f();
    sides.flags |= flagFor(plane, any(outside), all(outside));
    if (any(outside) & !all(outside)) {
      sides.crossingCount++;
      sides.crossing = k;
    }
    @if(sections)
    if (all(distances == vec3f()) && isUserPlane(plane) && isBackedOutside(primitive, corners, plane)) {
      sides.flags |= CROSSES_USER;
      sides.holding = k;
    }
  }
  return sides;
}

fn canSplit(sides: Sides) -> bool {
  return sides.crossingCount == 1 && sides.holding == NONE && batch.arity == 3 && all(batch.flatMask == vec2u());
}

// Takes a place among the jobs of the pass that can cut the primitive.
fn takeJob(sides: Sides) -> u32 {
  if (canSplit(sides)) {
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
      let job = takeJob(sides);
      let isCut = fateOf(sides.flags, placement.keepOutside != 0) == CUT;
      let plane = select(sides.holding, sides.crossing, canSplit(sides));
      jobs[job] = Job(primitive, leafNumber, plane, u32(isCut), nextJob, 0, 0);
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
