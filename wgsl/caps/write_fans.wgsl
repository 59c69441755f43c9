// Makes a triangle of each segment and a point that its body's segments share. Their signed coverage adds up to the
// contour's winding number.

import package::lib::cap_vertex::CapVertex;
import package::lib::caps::{capDraws, capParams, caps, fans, findCap, fromPlane, placed, toPlane};
import package::lib::contour::{contour, Segment, segmentCount};
import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::plane::hasFlag;
import package::lib::sizes::NONE;
import package::lib::solid::{flagsOf, FLIPPED};

fn writeFanTriangle(segment: Segment) {
  if (segment.rank == NONE) {
    return;
  }
  let cap = caps[findCap(segment.plane, segment.body)];
  let plane = capParams.planes[segment.plane].equation;
  let isMirrored = determinant(mat3x3f(cap.xAxis, cap.yAxis, cap.zAxis)) < 0;
  let isFlipped = hasFlag(flagsOf(segment.primitive), FLIPPED) != isMirrored;
  let at = capDraws.fans[cap.layer].firstVertex + 3 * segment.rank;
  fans[at] = CapVertex(fromPlane(plane, toPlane(plane, cap.apex).xy), cap.tag);
  fans[at + 1] = CapVertex(placed(cap, select(segment.start, segment.end, isFlipped)), cap.tag);
  fans[at + 2] = CapVertex(placed(cap, select(segment.end, segment.start, isFlipped)), cap.tag);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, segmentCount());
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    writeFanTriangle(contour.segments[i]);
  }
}
