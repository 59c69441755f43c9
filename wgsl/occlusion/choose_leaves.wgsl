// Chooses, of each cluster in a batch's output, the leaves that are seen and not drawn yet.

import package::lib::batch::{clusters, ClusterState, clusterStates, leafBoxes};
import package::lib::camera::{clipBoxOf, forInstance, isOutOfView};
import package::lib::culling::{drawnOf, items, matrixOf, phase, setChoice};
import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::hierarchy::Box;
import package::lib::leaf_output::{leafCountOf, outputBefore};
import package::lib::pyramid::{isSeen, pyramid};
import package::lib::sizes::NONE;

// Returns those of the `candidates` that are seen, and the number of their primitives.
fn seenLeaves(state: ClusterState, candidates: u32) -> vec2u {
  var now = phase.camera;
  var then = pyramid.camera;
  if (phase.firstCrossed != NONE) {
    let instance = matrixOf(phase.firstCrossed + state.placement.body);
    now = forInstance(now, instance);
    then = forInstance(then, instance);
  }
  let box = Box(clusters[state.cluster].low, clusters[state.cluster].high);
  if (isOutOfView(now, clipBoxOf(now, box)) || !isSeen(then, box)) {
    return vec2u();
  }
  var seen = vec2u();
  for (var remaining = candidates; remaining != 0; remaining &= remaining - 1) {
    let leaf = firstTrailingBit(remaining);
    let count = outputBefore(state, leaf + 1) - outputBefore(state, leaf);
    if (count == 0 || isSeen(then, leafBoxes[state.firstLeafBox + leaf])) {
      seen += vec2u(1u << leaf, count);
    }
  }
  return seen;
}

fn chooseLeaves(number: u32) {
  let state = clusterStates[number];
  let candidates = ((1u << leafCountOf(state)) - 1) & ~drawnOf(number);
  var seen = vec2u();
  if (state.outputCount != 0 && candidates != 0) {
    seen = seenLeaves(state, candidates);
  }
  setChoice(number, seen.x, seen.y);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, items.count);
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    chooseLeaves(i);
  }
}
