// Trims the rectangle around each plane's contour by the other planes. Caps are drawn only within it.
// One invocation a plane.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> draws: Draws;
@group(0) @binding(2) var<storage, read_write> faces: array<CapVertex>;
@group(0) @binding(3) var<storage, read_write> lines: Lines;

@compute @workgroup_size(64)
fn main(@builtin(local_invocation_index) plane: u32) {
  let face = &draws.faces[plane];
  var bits: vec4u;
  for (var i = 0u; i < 4; i++) {
    bits[i] = atomicLoad(&(*face).bounds[i]);
  }
  if (bits.x == 0) {
    return;
  }
  let bounds = unordered(bits);
  // The margin keeps the rectangle's own edges off the contour's pixels.
  let margin = 0.01 * largest(bounds + bounds.zwxy);
  for (var i = 0u; i < 4; i++) {
    let uv = select(-bounds.zw - margin, bounds.xy + margin, vec2(i == 1 || i == 2, i >= 2));
    ring[i] = Corner(vec4f(lift(userPlane(plane), uv), 1), vec3f(1), 0, 0, (i + 1) % 4);
  }
  size = 4;
  slotsUsed = 4;
  for (var k = params.viewPlaneCount; k < params.planeCount; k++) {
    if (k != params.viewPlaneCount + plane) {
      cutBy(k, vec3(true, false, false));
    }
  }

  let firstFill = plane * FACE_CORNERS * 3;
  let firstBorder = plane * FACE_CORNERS * 6;
  var borderCount = 0u;
  var slot = head;
  for (var i = 0u; i < size; i++) {
    let next = ring[slot].next;
    faces[firstFill + i * 3] = CapVertex(ring[head].position.xyz, plane);
    faces[firstFill + i * 3 + 1] = CapVertex(ring[slot].position.xyz, plane);
    faces[firstFill + i * 3 + 2] = CapVertex(ring[next].position.xyz, plane);
    if (ring[slot].edge >= CHORD) {
      writeLine((firstBorder + borderCount) / 6, ring[slot].position.xyz, ring[next].position.xyz);
      borderCount += 6;
    }
    slot = next;
  }
  atomicStore(&(*face).fill.vertexCount, size * 3);
  (*face).fill.firstVertex = firstFill;
  (*face).fill.instanceCount = 1;
  atomicStore(&(*face).border.vertexCount, borderCount);
  (*face).border.firstVertex = firstBorder;
  (*face).border.instanceCount = 1;
}
