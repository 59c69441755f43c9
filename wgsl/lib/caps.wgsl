// The buffers of the passes in wgsl/caps, and coordinates within a plane. src/caps/cap-buffers.ts makes the buffers.

import package::lib::cap_vertex::{CapVertex, tagOf};
import package::lib::params::{params, pin};
import package::lib::plane::Plane;
import package::lib::sizes::{MAX_USER_PLANES, NONE};

struct CapParams {
  planeCount: u32,
  // Of all planes together.
  layerCount: u32,
  capCount: u32,
  // The user's, by their `number`.
  planes: array<Plane, MAX_USER_PLANES>,
}

// Where one plane may cross one body.
struct Cap {
  // From the space of the body's segments into the assembly's. The identity for a plain mesh.
  xAxis: vec3f,
  // `tagOf` its segments' `plane` and `body`. The caps are sorted by it.
  key: u32,
  yAxis: vec3f,
  // For its vertices.
  tag: u32,
  zAxis: vec3f,
  layer: u32,
  translation: vec3f,
  // The point that its fan's triangles share.
  apex: vec3f,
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
  // That of one of its caps, so that the face can cover a cap that is alone in it.
  tag: atomic<u32>,
  fill: Draw,
  // Its edges along other planes.
  border: Draw,
}

const MAX_FACE_CORNERS = 4 + MAX_USER_PLANES - 1;

struct CapDraws {
  outline: Draw,
  fanVertexCount: atomic<u32>,
  faces: array<Face, MAX_USER_PLANES>,
  // One for each layer. Those of the layers' rectangles follow, from the host.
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

@group(0) @binding(1) var<uniform> capParams: CapParams;
@group(0) @binding(2) var<storage, read_write> capDraws: CapDraws;
@group(0) @binding(3) var<storage, read_write> fans: array<CapVertex>;
@group(0) @binding(4) var<storage, read_write> lines: Lines;
@group(0) @binding(6) var<storage> caps: array<Cap>;

// Its place in `caps`, or NONE if another plane removes the whole body.
fn findCap(plane: u32, body: u32) -> u32 {
  let key = tagOf(plane, body);
  var first = 0u;
  for (var count = capParams.capCount; count > 1; count -= count / 2) {
    first += select(0, count / 2, caps[first + count / 2].key <= key);
  }
  return select(NONE, first, caps[first].key == key);
}

// Pinned, so that a point which ends one segment and starts the next stays one point.
fn placed(cap: Cap, point: vec3f) -> vec3f {
  let x = pin(vec4f(cap.xAxis * point.x, 0));
  let y = pin(vec4f(cap.yAxis * point.y, 0));
  let z = pin(vec4f(cap.zAxis * point.z, 0));
  return pin(pin(x + y) + z).xyz + cap.translation;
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
