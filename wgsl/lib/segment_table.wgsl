// A hash table of a contour's segments, to find those that run against each other and so cancel. The edges of a face
// that lies in a plane mostly do, and must not be outlined.

import package::lib::contour::{contour, Segment, segmentCount};
import package::lib::crossing::precedes;
import package::lib::plane::hasFlag;
import package::lib::solid::{flagsOf, FLIPPED};

// For the segments of one body and plane that have the same two ends.
struct SegmentSlot {
  // The number of one of them + 1, or 0 while the slot is free.
  owner: atomic<u32>,
  // The sum of their directions.
  balance: atomic<i32>,
}

// The table is at most half full.
const SLOTS_PER_SEGMENT = 2u;

@group(0) @binding(24) var<storage, read_write> segmentTable: array<SegmentSlot>;

fn hashOf(point: vec3f) -> u32 {
  // -0 equals 0, so it must hash as 0.
  let bits = select(bitcast<vec3u>(point), vec3u(), point == vec3f());
  let mixed = (bits ^ (bits >> vec3u(15))) * vec3u(0x9e3779b1, 0x85ebca6b, 0xc2b2ae35);
  let sum = mixed.x + mixed.y + mixed.z;
  return (sum ^ (sum >> 15)) * 0x27d4eb2f;
}

fn areAlike(a: Segment, b: Segment) -> bool {
  let sameEnds = all((a.start == b.start) & (a.end == b.end)) | all((a.start == b.end) & (a.end == b.start));
  return sameEnds & (a.body == b.body) & (a.plane == b.plane);
}

// The segment's slot. It takes a free one if none like it has come before.
fn slotOf(number: u32) -> u32 {
  let segment = contour.segments[number];
  let size = min(segmentCount() * SLOTS_PER_SEGMENT, arrayLength(&segmentTable));
  let hash = hashOf(segment.start) + hashOf(segment.end) + (segment.body * 0x9e3779b1 + segment.plane) * 0x85ebca6b;
  var slot = (hash ^ (hash >> 16)) % size;
  for (var tried = 0u; tried < size;) {
    let claim = atomicCompareExchangeWeak(&segmentTable[slot].owner, 0, number + 1);
    // An exchange may fail for no reason, and is then tried again.
    if (claim.exchanged || (claim.old_value != 0 && areAlike(segment, contour.segments[claim.old_value - 1]))) {
      break;
    }
    let step = u32(claim.old_value != 0);
    slot = (slot + step) % size;
    tried += step;
  }
  return slot;
}

fn directionOf(segment: Segment) -> i32 {
  let ascends = precedes(vec4f(segment.start, 0), vec4f(segment.end, 0));
  return select(-1, 1, ascends != hasFlag(flagsOf(segment.primitive), FLIPPED));
}

fn enterSegment(number: u32) {
  atomicAdd(&segmentTable[slotOf(number)].balance, directionOf(contour.segments[number]));
}

// Ask only after the pass that enters them all.
fn isCancelled(number: u32) -> bool {
  return atomicLoad(&segmentTable[slotOf(number)].balance) * directionOf(contour.segments[number]) <= 0;
}
