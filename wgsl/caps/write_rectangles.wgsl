// Makes for each cap the rectangle in which a plane across an axis meets the body's grown box. It covers all that the
// cap's fans cover, in two triangles, which the first two fan triangles to come here write.

import package::lib::cap_vertex::{bodyOfCap, CapVertex, planeOfCap};
import package::lib::caps::{capDraws, capParams, fanDrawAt, fanDrawCount, fans, fromPlane, RECTANGLE_GROWTH, toPlane};
import package::lib::contour::bodies;
import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::plane::WORD_BITS;

// Two bits for each cap: which of its triangles are taken.
@group(0) @binding(5) var<storage, read_write> taken: array<atomic<u32>>;
@group(0) @binding(6) var<storage, read_write> rectangles: array<CapVertex>;

// Whether this invocation is the first to ask for that half of the cap's rectangle.
fn take(cap: u32, half: u32) -> bool {
  let place = 2 * cap + half;
  let bit = 1u << (place % WORD_BITS);
  return (atomicOr(&taken[place / WORD_BITS], bit) & bit) == 0;
}

fn writeHalfRectangle(cap: u32) {
  let isSecond = !take(cap, 0);
  if (isSecond && !take(cap, 1)) {
    return;
  }
  let body = bodies[bodyOfCap(cap)];
  let plane = capParams.planes[planeOfCap(cap)].equation;
  let size = body.high - body.low;
  let growth = max(max(size.x, size.y), size.z) * RECTANGLE_GROWTH;
  let low = toPlane(plane, body.low - growth).xy;
  let high = toPlane(plane, body.high + growth).xy;
  let draw = &capDraws.fans[fanDrawCount() + fanDrawAt(planeOfCap(cap), body.layer)];
  let at = (*draw).firstVertex + atomicAdd(&(*draw).vertexCount, 3);
  rectangles[at] = CapVertex(fromPlane(plane, low), cap);
  rectangles[at + 1] = CapVertex(fromPlane(plane, high), cap);
  rectangles[at + 2] = CapVertex(fromPlane(plane, select(low, high, vec2(isSecond, !isSecond))), cap);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, atomicLoad(&capDraws.fanVertexCount) / 3);
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    writeHalfRectangle(fans[i * 3].cap);
  }
}
