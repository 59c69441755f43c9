// Makes a level of the pyramid from the one before it.

import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::pyramid::{farthest, placeOf, pyramid};

@group(0) @binding(0) var<uniform> levelNumber: u32;

// Sizes are rounded up, so after an odd one the last texel has a single row or column under it.
fn reduceTexel(place: u32) {
  let finer = pyramid.levels[levelNumber - 1];
  let level = pyramid.levels[levelNumber];
  let a = 2 * vec2u(place % level.size.x, place / level.size.x);
  let b = min(a + 1, finer.size - 1);
  let upper = max(farthest[placeOf(finer, a)], farthest[placeOf(finer, vec2u(b.x, a.y))]);
  let lower = max(farthest[placeOf(finer, vec2u(a.x, b.y))], farthest[placeOf(finer, b)]);
  farthest[level.first + place] = max(upper, lower);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, pyramid.levels[levelNumber].size.x * pyramid.levels[levelNumber].size.y);
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    reduceTexel(i);
  }
}
