// Makes each plane's face: the rectangle around its contour, cut by the other planes. Caps are drawn only within it.

import package::lib::cap_vertex::CapVertex;
import package::lib::caps::{
  capDraws, capParams, fromOrderedBits, fromPlane, LINE_VERTICES, MAX_FACE_CORNERS, writeLine
};
import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::polygon::{CHORD, Corner, cornerCount, cutPolygon, head, polygon, startPolygon};

@group(0) @binding(5) var<storage, read_write> faces: array<CapVertex>;

// As a share of the rectangle's longer side. It keeps the rectangle's own edges off the contour's pixels.
const MARGIN = 0.01;

fn cutRectangle(plane: u32, bounds: vec4f) {
  let sides = bounds.xy + bounds.zw;
  let margin = MARGIN * max(sides.x, sides.y);
  for (var i = 0u; i < 4; i++) {
    let uv = select(-bounds.zw - margin, bounds.xy + margin, vec2(i == 1 || i == 2, i >= 2));
    polygon[i] = Corner(vec4f(fromPlane(capParams.planes[plane].equation, uv), 1), vec3f(1), 0, 0, (i + 1) % 4);
  }
  startPolygon(4);
  for (var k = 0u; k < capParams.planeCount; k++) {
    if (k != plane) {
      // With corners on both sides, each point is judged by its own distance.
      cutPolygon(capParams.planes[k], k, vec3(true, false, false));
    }
  }
}

fn writeFace(plane: u32) {
  let face = &capDraws.faces[plane];
  var bits = vec4u();
  for (var side = 0u; side < 4; side++) {
    bits[side] = atomicLoad(&(*face).bounds[side]);
  }
  let hasContour = bits.x != 0;
  if (!hasContour) {
    return;
  }
  cutRectangle(plane, fromOrderedBits(bits));

  let first = plane * MAX_FACE_CORNERS;
  let tag = atomicLoad(&(*face).tag);
  var borderCount = 0u;
  var slot = head;
  for (var i = first; i < first + cornerCount; i++) {
    let next = polygon[slot].next;
    faces[i * 3] = CapVertex(polygon[head].position.xyz, tag);
    faces[i * 3 + 1] = CapVertex(polygon[slot].position.xyz, tag);
    faces[i * 3 + 2] = CapVertex(polygon[next].position.xyz, tag);
    if (polygon[slot].edge >= CHORD) {
      writeLine(first + borderCount, polygon[slot].position.xyz, polygon[next].position.xyz);
      borderCount++;
    }
    slot = next;
  }
  atomicStore(&(*face).fill.vertexCount, cornerCount * 3);
  (*face).fill.firstVertex = first * 3;
  (*face).fill.instanceCount = 1;
  atomicStore(&(*face).border.vertexCount, borderCount * LINE_VERTICES);
  (*face).border.firstVertex = first * LINE_VERTICES;
  (*face).border.instanceCount = 1;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, capParams.planeCount);
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    writeFace(i);
  }
}
