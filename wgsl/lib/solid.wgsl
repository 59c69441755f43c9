// What reading the mesh as a solid found out about each triangle. src/solid does that, on the CPU.

import package::lib::plane::WORD_BITS;

// It faces into the solid.
const FLIPPED = 1u;
// It encloses nothing.
const SHEET = 2u;
// It repeats another face, or has material on both sides. It is drawn, but has no contour and adds no volume.
const REDUNDANT = 4u;
// It is redundant only because two closed shells lie face to face there.
const JOINT = 8u;
const FLAG_BITS = 4u;

struct Solid {
  // Primitives from here on patch holes. They count for caps, and are never outlined.
  primitiveCount: u32,
  // FLAG_BITS for each primitive.
  flags: array<u32>,
}

@group(0) @binding(23) var<storage> solid: Solid;

fn flagsOf(primitive: u32) -> u32 {
  let bit = primitive * FLAG_BITS;
  return extractBits(solid.flags[bit / WORD_BITS], bit % WORD_BITS, FLAG_BITS);
}
