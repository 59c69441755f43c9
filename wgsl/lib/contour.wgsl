// Where planes cross the surface. The passes in wgsl/clip record it, and those in wgsl/caps and the queries read it.

import package::lib::plane::{isUserPlane, Plane};

// The box of a solid that gets caps of its own.
struct Body {
  low: vec3f,
  high: vec3f,
  // 0 if it may have moved out of the box.
  isInBox: u32,
}

// Where a plane crosses a triangle, directed as the edge of a cap that keeps the inside.
struct Segment {
  // Before any other plane trims it.
  start: vec3f,
  primitive: u32,
  end: vec3f,
  body: u32,
  // What the other planes leave of it; two equal points if nothing.
  trimmedStart: vec3f,
  // The plane's `number`.
  plane: u32,
  trimmedEnd: vec3f,
  // Its place among the segments that are drawn with it.
  rank: u32,
}

struct Contour {
  count: atomic<u32>,
  segments: array<Segment>,
}

@group(0) @binding(21) var<storage> bodies: array<Body>;
@group(0) @binding(22) var<storage, read_write> contour: Contour;

// The count goes on past the buffer, so that a read can tell an overflow. `roomFor` in src/clip/output.ts says when.
fn segmentCount() -> u32 {
  return min(atomicLoad(&contour.count), arrayLength(&contour.segments));
}

// `whole` and `trimmed` each hold a start and an end. The view volume has no contours, and a point is no segment.
fn recordSegment(plane: Plane, primitive: u32, body: u32, whole: mat2x4f, trimmed: mat2x4f) {
  if (isUserPlane(plane) & any((whole[0] != whole[1]).xyz | (trimmed[0] != trimmed[1]).xyz)) {
    let at = atomicAdd(&contour.count, 1);
    if (at >= arrayLength(&contour.segments)) {
      return;
    }
    contour.segments[at] =
      Segment(whole[0].xyz, primitive, whole[1].xyz, body, trimmed[0].xyz, plane.number, trimmed[1].xyz, 0);
  }
}
