// Enters the segments that bound material in a table, so that the next pass can tell which of them cancel.

import package::lib::contour::{contour, segmentCount};
import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::plane::hasFlag;
import package::lib::segment_table::enterSegment;
import package::lib::solid::{flagsOf, REDUNDANT, SHEET};

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, segmentCount());
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    if (!hasFlag(flagsOf(contour.segments[i].primitive), SHEET | REDUNDANT)) {
      enterSegment(i);
    }
  }
}
