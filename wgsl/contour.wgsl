// The structs of cuts with sections that passes and host share.

struct PartBox {
  low: vec3f,
  // Parts of one round have disjoint boxes, so their caps can share a stencil.
  round: u32,
  high: vec3f,
  // 0 if the part may have moved out of the box.
  fits: u32,
}

// Where a plane crosses a triangle, directed as the edge of a cap that keeps the inside.
struct Segment {
  // Before any other plane trims it.
  start: vec3f,
  primitive: u32,
  end: vec3f,
  part: u32,
  // What the other planes leave of it; two equal points if nothing.
  trimmedStart: vec3f,
  // Counts from the first user plane.
  plane: u32,
  trimmedEnd: vec3f,
  // Its place among the segments that are drawn with it.
  rank: u32,
}

struct Contour {
  count: atomic<u32>,
  segments: array<Segment>,
}
