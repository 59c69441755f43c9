// Makes level 0 of the pyramid from the caller's depth buffer.

import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::pyramid::{farthest, pyramid};

// Not of a depth type, from which a compatibility device cannot load.
@if(multisampled) @group(0) @binding(0) var depth: texture_multisampled_2d<f32>;
@if(!multisampled) @group(0) @binding(0) var depth: texture_2d<f32>;

fn sampleAt(pixel: vec2u, sample: u32) -> f32 {
  return textureLoad(depth, pixel, i32(sample)).x * pyramid.direction;
}

@if(multisampled)
fn farthestAt(pixel: vec2u) -> f32 {
  return max(max(sampleAt(pixel, 0), sampleAt(pixel, 1)), max(sampleAt(pixel, 2), sampleAt(pixel, 3)));
}

@if(!multisampled)
fn farthestAt(pixel: vec2u) -> f32 {
  return sampleAt(pixel, 0);
}

// Of the two by two pixels from `corner` on. Beyond the target's edge, its last pixels are repeated.
fn farthestOfQuad(corner: vec2u) -> f32 {
  let last = textureDimensions(depth) - 1;
  let a = min(corner, last);
  let b = min(corner + 1, last);
  return max(max(farthestAt(a), farthestAt(vec2u(b.x, a.y))), max(farthestAt(vec2u(a.x, b.y)), farthestAt(b)));
}

// A tile's side is even. Once some background is found in it, the rest need not be read.
fn reduceTile(place: u32) {
  let width = pyramid.levels[0].size.x;
  let corner = vec2u(place % width, place / width) * pyramid.tile;
  let background = max(pyramid.direction, 0);
  var most = sampleAt(corner, 0);
  for (var y = 0u; (y < pyramid.tile) & (most < background); y += 2) {
    for (var x = 0u; x < pyramid.tile; x += 2) {
      most = max(most, farthestOfQuad(corner + vec2u(x, y)));
    }
  }
  farthest[place] = most;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, pyramid.levels[0].size.x * pyramid.levels[0].size.y);
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    reduceTile(i);
  }
}
