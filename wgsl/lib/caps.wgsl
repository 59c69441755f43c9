// The buffers of the passes in wgsl/caps, and coordinates within a plane. src/caps/cap-buffers.ts makes the buffers.

import package::lib::cap_vertex::CapVertex;
import package::lib::params::params;
import package::lib::plane::Plane;
import package::lib::sizes::MAX_USER_PLANES;

struct CapParams {
  planeCount: u32,
  layerCount: u32,
  // The user's, by their `number`.
  planes: array<Plane, MAX_USER_PLANES>,
}

// The arguments of `drawIndirect`.
struct Draw {
  vertexCount: atomic<u32>,
  instanceCount: u32,
  firstVertex: u32,
  firstInstance: u32,
}

// The part of one plane that caps can cover: a rectangle around its contour, cut by the other planes.
struct Face {
  // The greatest u, v, -u and -v of its contour, as `toOrderedBits` gives them.
  bounds: array<atomic<u32>, 4>,
  fill: Draw,
  // Its edges along other planes.
  border: Draw,
}

const MAX_FACE_CORNERS = 4 + MAX_USER_PLANES - 1;

struct CapDraws {
  outline: Draw,
  fanVertexCount: atomic<u32>,
  faces: array<Face, MAX_USER_PLANES>,
  // By plane, then layer. Those of the rectangles follow in the same order.
  fans: array<Draw>,
}

// A line is the six vertices of two triangles, a b a b a b. Each vertex finds the line's other end in its neighbour,
// so the vertex stage needs neither instances nor a storage buffer.
const LINE_VERTICES = 6u;

struct Ends {
  xyz: array<f32, 6>,
}

struct Line {
  ends: array<Ends, 3>,
}

struct Lines {
  // The neighbour before the first vertex.
  spare: array<f32, 3>,
  lines: array<Line>,
}

// The share of its longest side by which a body's box grows, so that no edge of a cap is an edge of its rectangle.
const RECTANGLE_GROWTH = 1.0 / 64;

@group(0) @binding(1) var<uniform> capParams: CapParams;
@group(0) @binding(2) var<storage, read_write> capDraws: CapDraws;
@group(0) @binding(3) var<storage, read_write> fans: array<CapVertex>;
@group(0) @binding(4) var<storage, read_write> lines: Lines;

// The entry of `capDraws.fans` for the fans of this plane and layer.
fn fanDrawAt(plane: u32, layer: u32) -> u32 {
  return plane * capParams.layerCount + layer;
}

fn fanDrawCount() -> u32 {
  return capParams.planeCount * capParams.layerCount;
}

fn writeLine(line: u32, a: vec3f, b: vec3f) {
  let ends = Ends(array(a.x, a.y, a.z, b.x, b.y, b.z));
  lines.lines[line] = Line(array(ends, ends, ends));
}

// A vector as u and v in a plane, then along the axis on which the plane's normal is ±1.
fn toPlane(plane: vec4f, v: vec3f) -> vec3f {
  return select(select(v, v.zxy, abs(plane.y) == 1), v.yzx, abs(plane.x) == 1);
}

// The point of the plane with these u and v.
fn fromPlane(plane: vec4f, uv: vec2f) -> vec3f {
  let origin = toPlane(plane, params.origin);
  let normal = toPlane(plane, plane.xyz);
  let v = vec3f(uv, origin.z - normal.z * (dot(normal.xy, uv - origin.xy) + plane.w));
  return select(select(v, v.yzx, abs(plane.y) == 1), v.zxy, abs(plane.x) == 1);
}

const SIGN_BIT = vec4u(0x80000000);

// Bits that sort as the floats do, all above zero, so that `atomicMax` can find the greatest.
fn toOrderedBits(values: vec4f) -> vec4u {
  let bits = bitcast<vec4u>(values);
  return select(bits | SIGN_BIT, ~bits, bits >= SIGN_BIT);
}

fn fromOrderedBits(bits: vec4u) -> vec4f {
  return bitcast<vec4f>(select(~bits, bits ^ SIGN_BIT, bits >= SIGN_BIT));
}
