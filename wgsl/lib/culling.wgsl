// What the passes in wgsl/occlusion share. They choose among items: the clusters of a batch, or instances of slices.
// Each item is tested, a scan gives the chosen ones their places, and they are copied there in their own order.

import package::assembly::write_instances::DrawnInstance;
import package::lib::camera::Camera;
import package::lib::dispatch::{divideRoundingUp, IndexedDraw};
import package::lib::output::Primitive;
import package::lib::sizes::{CLUSTERS_PER_BLOCK, MAX_BLOCKS};

// A frame has two phases. The first tests against the last frame's pyramid, and the second against its own.
const PREDICT = 0u;
const CORRECT = 1u;
const PHASE_COUNT = 2u;

struct Phase {
  camera: Camera,
  kind: u32,
  // Tells a read which phase was the last to be submitted.
  serial: u32,
  // Where the crossed instances start in `drawnInstances`. NONE for a mesh.
  firstCrossed: u32,
}

struct Items {
  count: u32,
  // The draws that they make up.
  drawCount: u32,
}

// What a phase chose of an item.
struct Choice {
  // A bit for each leaf of a cluster. An instance has one bit.
  mask: u32,
  // In primitives, or in instances. `offset` adds up the items before it.
  count: u32,
  offset: u32,
}

struct Choices {
  blockSums: array<atomic<u32>, MAX_BLOCKS>,
  ofItems: array<Choice>,
}

// Consecutive clusters of one part, with the whole instances of it that one draw can take. Each of those is an item.
struct Slice {
  firstCluster: u32,
  clusterCount: u32,
  firstIndex: u32,
  indexCount: u32,
  // In `drawnInstances`.
  firstInstance: u32,
  instanceCount: u32,
  firstItem: u32,
}

@group(0) @binding(32) var<uniform> phase: Phase;
@group(0) @binding(33) var<uniform> items: Items;
@group(0) @binding(34) var<storage> drawnInstances: array<DrawnInstance>;
@group(0) @binding(35) var<storage> slices: array<Slice>;
@group(0) @binding(36) var<storage, read_write> choices: Choices;
// The phases take turns with these two.
@group(0) @binding(37) var<storage, read_write> chosenIndices: array<Primitive>;
@group(0) @binding(38) var<storage, read_write> chosenInstances: array<DrawnInstance>;
// Each draw, for one phase and then the other.
@group(0) @binding(39) var<storage, read_write> chosenDraws: array<IndexedDraw>;

fn itemsPerBlock() -> u32 {
  return max(CLUSTERS_PER_BLOCK, divideRoundingUp(items.count, MAX_BLOCKS));
}

// The mask of what this frame has drawn of an item already.
fn drawnOf(item: u32) -> u32 {
  return select(0u, choices.ofItems[item].mask, phase.kind == CORRECT);
}

fn setChoice(item: u32, mask: u32, count: u32) {
  choices.ofItems[item] = Choice(mask, count, 0);
  if (count != 0) {
    atomicAdd(&choices.blockSums[item / itemsPerBlock()], count);
  }
}

// What was chosen of the items from `first` to `last`, both included.
fn countBetween(first: u32, last: u32) -> u32 {
  return choices.ofItems[last].offset + choices.ofItems[last].count - choices.ofItems[first].offset;
}

fn setDraw(number: u32, draw: IndexedDraw) {
  chosenDraws[number * PHASE_COUNT + phase.kind] = draw;
}

fn matrixOf(instance: u32) -> mat4x4f {
  let m = drawnInstances[instance].matrix;
  return mat4x4f(m[0], m[1], m[2], m[3], m[4], m[5], m[6], m[7], m[8], m[9], m[10], m[11], m[12], m[13], m[14], m[15]);
}

fn sliceOf(item: u32) -> Slice {
  var low = 0u;
  var high = items.drawCount;
  while (high - low > 1) {
    let middle = (low + high) / 2;
    if (slices[middle].firstItem <= item) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return slices[low];
}
