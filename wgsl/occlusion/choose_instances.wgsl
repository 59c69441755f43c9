// Chooses, for each slice of a part, the whole instances in which it is seen and not drawn yet.

import package::lib::batch::{clusters, leafBoxes};
import package::lib::camera::{clipBoxOf, forInstance, isOutOfView};
import package::lib::culling::{drawnOf, items, matrixOf, phase, setChoice, sliceOf};
import package::lib::dispatch::{divideRoundingUp, Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::hierarchy::Box;
import package::lib::pyramid::{isSeen, pyramid};
import package::lib::sizes::LEAF_SIZE;

fn isAnyLeafSeen(item: u32) -> bool {
  let slice = sliceOf(item);
  let instance = matrixOf(slice.firstInstance + item - slice.firstItem);
  let now = forInstance(phase.camera, instance);
  let then = forInstance(pyramid.camera, instance);
  var seen = false;
  for (var i = 0u; !seen & (i < slice.clusterCount); i++) {
    let cluster = clusters[slice.firstCluster + i];
    let box = Box(cluster.low, cluster.high);
    if (!isOutOfView(now, clipBoxOf(now, box)) && isSeen(then, box)) {
      for (var leaf = 0u; !seen & (leaf < divideRoundingUp(cluster.primitiveCount, LEAF_SIZE)); leaf++) {
        seen = isSeen(then, leafBoxes[cluster.firstLeaf + leaf]);
      }
    }
  }
  return seen;
}

fn chooseInstance(item: u32) {
  let chosen = u32(drawnOf(item) == 0 && isAnyLeafSeen(item));
  setChoice(item, chosen, chosen);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, items.count);
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    chooseInstance(i);
  }
}
