// What the passes that prepare caps share. The host's offsets are in src/section/layout.ts. Needs `params`.

const SHEET = 2u;
// A face is a rectangle cut by up to 63 other planes.
const FACE_CORNERS = 67u;

struct Solid {
  // Primitives from here on span holes. They count for caps, and are never outlined.
  primitiveCount: u32,
  roundCount: u32,
  // Two bits a primitive: whether it is wound the wrong way, and SHEET.
  flags: array<u32>,
}

struct Draw {
  vertexCount: atomic<u32>,
  instanceCount: u32,
  firstVertex: u32,
  firstInstance: u32,
}

// The part of one plane that caps can cover.
struct Face {
  // The greatest u, v, -u and -v of its contour, as `ordered` bits.
  bounds: array<atomic<u32>, 4>,
  fill: Draw,
  border: Draw,
}

struct Draws {
  outline: Draw,
  fanVertexCount: atomic<u32>,
  faces: array<Face, 64>,
  // By plane, then round. Those of the plates follow in the same order.
  fans: array<Draw>,
}

struct CapVertex {
  position: vec3f,
  // part << 6 | plane
  partAndPlane: u32,
}

fn userPlaneCount() -> u32 {
  return params.planeCount - params.viewPlaneCount;
}

fn userPlane(plane: u32) -> vec4f {
  return params.planes[params.viewPlaneCount + plane];
}

// A vector as u and v in a plane, then along the axis on which the plane's normal is ±1.
fn toPlane(plane: vec4f, v: vec3f) -> vec3f {
  return select(select(v, v.zxy, abs(plane.y) == 1), v.yzx, abs(plane.x) == 1);
}

// The point of the plane with these u and v.
fn lift(plane: vec4f, uv: vec2f) -> vec3f {
  let origin = toPlane(plane, params.origin);
  let normal = toPlane(plane, plane.xyz);
  let v = vec3f(uv, origin.z - normal.z * (dot(normal.xy, uv - origin.xy) + plane.w));
  return select(select(v, v.yzx, abs(plane.y) == 1), v.zxy, abs(plane.x) == 1);
}

// Bits that sort as the floats do, all above zero.
fn ordered(values: vec4f) -> vec4u {
  let bits = bitcast<vec4u>(values);
  return select(bits | vec4u(1 << 31), ~bits, bits >= vec4u(1 << 31));
}

fn unordered(bits: vec4u) -> vec4f {
  return bitcast<vec4f>(select(~bits, bits ^ vec4u(1 << 31), bits >= vec4u(1 << 31)));
}
