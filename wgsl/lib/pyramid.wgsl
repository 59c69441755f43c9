// The depth pyramid: for ever larger squares of the screen, the farthest depth that any of their samples has.

import package::lib::camera::{Camera, clipBoxOf, isOutOfView, project, reachesEye};
import package::lib::hierarchy::Box;

// Enough for a target that is 65,536 pixels wide.
const MAX_LEVELS = 16u;
// A box is tested at the finest level where it is less than this many texels across.
const FOOTPRINT = 8u;

// A texel covers two by two of the level before.
struct Level {
  size: vec2u,
  // Its rows start here in `farthest`. Padding makes the struct 16 bytes, the step of an array in a uniform.
  first: u32,
}

// All zeros until the first pyramid is built. That hides nothing, as every box then reaches the eye.
struct Pyramid {
  // First, as an array in a uniform must start at a multiple of 16 bytes. The linker misplaces `@align` and `@size`.
  levels: array<Level, MAX_LEVELS>,
  // The one that the depths were drawn with.
  camera: Camera,
  // Of the target, in pixels.
  size: vec2f,
  // A texel of level 0 covers a square of pixels with this side.
  tile: u32,
  levelCount: u32,
  // 1 if greater depths are farther, and -1 if they are nearer.
  direction: f32,
  // The step between the values of the depth format.
  depthStep: f32,
  // How far rasterized depths may stray from a box, as a multiple of its own range.
  overshoot: f32,
}

@group(0) @binding(30) var<uniform> pyramid: Pyramid;
// Depths times `direction`.
@group(0) @binding(31) var<storage, read_write> farthest: array<f32>;

fn placeOf(level: Level, texel: vec2u) -> u32 {
  return level.first + texel.y * level.size.x + texel.x;
}

// The texel of level 0 at a point in normalized device coordinates, or the nearest.
fn texelAt(point: vec2f) -> vec2u {
  let pixel = (clamp(point, vec2f(-1), vec2f(1)) * vec2f(0.5, -0.5) + 0.5) * pyramid.size;
  return min(vec2u(pixel / f32(pyramid.tile)), pyramid.levels[0].size - 1);
}

// `box` is in normalized device coordinates. One that lies at just the depth that was drawn is not hidden.
fn isHidden(box: Box) -> bool {
  let margin = (box.high.z - box.low.z) * pyramid.overshoot + pyramid.depthStep;
  let nearest = min(box.low.z * pyramid.direction, box.high.z * pyramid.direction) - margin;
  let topLeft = texelAt(vec2f(box.low.x, box.high.y));
  let bottomRight = texelAt(vec2f(box.high.x, box.low.y));
  let across = max(bottomRight.x - topLeft.x, bottomRight.y - topLeft.y);
  let number = min(firstLeadingBit(2 * (across / FOOTPRINT) + 1), pyramid.levelCount - 1);
  let level = pyramid.levels[number];
  let first = topLeft >> vec2u(number);
  let last = bottomRight >> vec2u(number);

  var hidden = true;
  for (var texel = first; hidden & (texel.y <= last.y); ) {
    hidden = nearest > farthest[placeOf(level, texel)];
    texel = select(vec2u(first.x, texel.y + 1), vec2u(texel.x + 1, texel.y), texel.x < last.x);
  }
  return hidden;
}

// Whether anything in the box could have shown among the pyramid's depths. `camera` is the pyramid's, for the box's space.
fn isSeen(camera: Camera, box: Box) -> bool {
  let clipBox = clipBoxOf(camera, box);
  if (isOutOfView(camera, clipBox)) {
    return false;
  }
  return reachesEye(clipBox) || !isHidden(project(camera, clipBox));
}
