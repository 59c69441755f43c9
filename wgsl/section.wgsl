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
  // By plane, then round.
  fans: array<Draw>,
}

struct CapVertex {
  position: vec3f,
  // part << 6 | plane
  partAndPlane: u32,
}

fn userPlane(plane: u32) -> vec4f {
  return params.planes[params.viewPlaneCount + plane];
}

// The axes that serve as u and v in a plane, then the one along which its normal is ±1.
fn axesOf(plane: vec4f) -> vec3u {
  let up = select(select(2u, 1u, abs(plane.y) == 1), 0u, abs(plane.x) == 1);
  return (vec3u(1, 2, 0) + up) % 3;
}

// The point of the plane with these u and v.
fn lift(plane: vec4f, uv: vec2f) -> vec3f {
  let axes = axesOf(plane);
  let local = uv - vec2f(params.origin[axes.x], params.origin[axes.y]);
  let height = params.origin[axes.z] - plane[axes.z] * (dot(vec2f(plane[axes.x], plane[axes.y]), local) + plane.w);
  let axis = vec3u(0, 1, 2);
  return select(select(vec3f(height), uv.yyy, axis == axes.yyy), uv.xxx, axis == axes.xxx);
}

// Bits that sort as the floats do, all above zero.
fn ordered(values: vec4f) -> vec4u {
  let bits = bitcast<vec4u>(values);
  return select(bits | vec4u(1 << 31), ~bits, bits >= vec4u(1 << 31));
}

fn unordered(bits: vec4u) -> vec4f {
  return bitcast<vec4f>(select(~bits, bits ^ vec4u(1 << 31), bits >= vec4u(1 << 31)));
}
