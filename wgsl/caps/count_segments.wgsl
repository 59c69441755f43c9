// Counts contour segments by layer, finds their bounds in each plane, and writes the outlines.

import package::lib::caps::{
  capDraws, capParams, caps, findCap, LINE_VERTICES, placed, toOrderedBits, toPlane, writeLine
};
import package::lib::contour::{contour, segmentCount};
import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::plane::hasFlag;
import package::lib::segment_table::isCancelled;
import package::lib::sizes::NONE;
import package::lib::solid::{flagsOf, REDUNDANT, SHEET, solid};

// Few segments move a bound, and reading it first keeps the others from queueing for it.
fn widen(plane: u32, side: u32, bound: u32) {
  let known = &capDraws.faces[plane].bounds[side];
  if (bound > atomicLoad(known)) {
    atomicMax(known, bound);
  }
}

fn countSegment(number: u32) {
  let segment = contour.segments[number];
  let found = findCap(segment.plane, segment.body);
  contour.segments[number].rank = NONE;
  if (found == NONE) {
    return;
  }
  let cap = caps[found];
  let flags = flagsOf(segment.primitive);
  let isReal = segment.primitive < solid.primitiveCount && !hasFlag(flags, REDUNDANT);
  let isLeft = any(segment.trimmedStart != segment.trimmedEnd);
  if (isReal && isLeft && (hasFlag(flags, SHEET) || !isCancelled(number))) {
    let line = atomicAdd(&capDraws.outline.vertexCount, LINE_VERTICES) / LINE_VERTICES;
    writeLine(line, placed(cap, segment.trimmedStart), placed(cap, segment.trimmedEnd));
  }
  if (hasFlag(flags, SHEET | REDUNDANT)) {
    return;
  }

  let rank = atomicAdd(&capDraws.fans[cap.layer].vertexCount, 3) / 3;
  contour.segments[number].rank = rank;
  if (rank == 0) {
    atomicStore(&capDraws.faces[segment.plane].tag, cap.tag);
  }
  let plane = capParams.planes[segment.plane].equation;
  let a = toPlane(plane, placed(cap, segment.start)).xy;
  let b = toPlane(plane, placed(cap, segment.end)).xy;
  let bounds = max(toOrderedBits(vec4f(a, -a)), toOrderedBits(vec4f(b, -b)));
  for (var side = 0u; side < 4; side++) {
    widen(segment.plane, side, bounds[side]);
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, segmentCount());
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    countSegment(i);
  }
}
