// Where a box lands on the screen. The caller's vertex shader rounds in its own way, so every answer errs towards "seen".

import package::lib::hierarchy::Box;

struct Camera {
  // To clip space.
  matrix: mat4x4f,
  // The product of the absolute values of the factors of `matrix`. Rounding is relative to this, in whatever order a
  // shader multiplies them.
  magnitude: mat4x4f,
  // The least and greatest w of any position.
  wRange: vec2f,
  // How far a primitive's samples may lie beyond its vertices, in normalized device coordinates.
  spread: vec2f,
}

// Sixteen roundings: of up to four products of a matrix and a vector, there and here, which never all err one way.
const ROUNDING = 1.0 / (1 << 20);

// The same camera, for what `instance` places before it.
fn forInstance(camera: Camera, instance: mat4x4f) -> Camera {
  let magnitude = mat4x4f(abs(instance[0]), abs(instance[1]), abs(instance[2]), abs(instance[3]));
  return Camera(camera.matrix * instance, camera.magnitude * magnitude, camera.wRange, camera.spread);
}

// A box in clip space: `centre ± x ± y ± z`. A vertex in it may come out up to `error` from where it should.
struct ClipBox {
  centre: vec4f,
  x: vec4f,
  y: vec4f,
  z: vec4f,
  error: vec4f,
}

fn clipBoxOf(camera: Camera, box: Box) -> ClipBox {
  let low = vec4f(box.low, camera.wRange.x);
  let high = vec4f(box.high, camera.wRange.y);
  let reach = 0.5 * high - 0.5 * low;
  let m = camera.matrix;
  let error = camera.magnitude * max(abs(low), abs(high)) * ROUNDING + abs(m[3]) * reach.w;
  return ClipBox(m * (0.5 * low + 0.5 * high), m[0] * reach.x, m[1] * reach.y, m[2] * reach.z, error);
}

// Whether the box is wholly beyond one of the planes `xyz * signs + w * weights = 0`.
fn isBeyond(box: ClipBox, signs: vec3f, weights: vec3f) -> bool {
  let reach = abs(box.x.xyz * signs + box.x.w * weights) + abs(box.y.xyz * signs + box.y.w * weights) +
    abs(box.z.xyz * signs + box.z.w * weights) + box.error.xyz + box.error.w * weights;
  return any(box.centre.xyz * signs + box.centre.w * weights < -reach);
}

fn isOutOfView(camera: Camera, box: ClipBox) -> bool {
  let sides = 1 + camera.spread;
  return isBeyond(box, vec3f(1), vec3f(sides, 0)) | isBeyond(box, vec3f(-1), vec3f(sides, 1));
}

// Whether it may reach the plane of the eye, where it has no projection.
fn reachesEye(box: ClipBox) -> bool {
  return !(box.centre.w > abs(box.x.w) + abs(box.y.w) + abs(box.z.w) + 2 * box.error.w);
}

fn aroundEdge(middle: vec4f, half: vec4f) -> Box {
  let a = (middle.xyz - half.xyz) / (middle.w - half.w);
  let b = (middle.xyz + half.xyz) / (middle.w + half.w);
  return Box(min(a, b), max(a, b));
}

fn aroundBoth(a: Box, b: Box) -> Box {
  return Box(min(a.low, b.low), max(a.high, b.high));
}

// In normalized device coordinates, of a box that does not reach the eye.
fn project(camera: Camera, box: ClipBox) -> Box {
  let front = aroundBoth(aroundEdge(box.centre - box.z - box.y, box.x), aroundEdge(box.centre - box.z + box.y, box.x));
  let back = aroundBoth(aroundEdge(box.centre + box.z - box.y, box.x), aroundEdge(box.centre + box.z + box.y, box.x));
  let exact = aroundBoth(front, back);
  let leastW = box.centre.w - abs(box.x.w) - abs(box.y.w) - abs(box.z.w) - box.error.w;
  let error = (box.error.xyz + max(abs(exact.low), abs(exact.high)) * box.error.w) / leastW;
  let margin = error + vec3f(camera.spread, 0);
  return Box(exact.low - margin, exact.high + margin);
}
