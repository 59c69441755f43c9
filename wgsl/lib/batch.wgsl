// The buffers of the passes in wgsl/clip, in the order in which data flow through them. src/clip/batch.ts makes them.
// A pass may use eight storage buffers, which is why counters and lists share theirs.

import package::lib::dispatch::{Dispatch, IndexedDraw};
import package::lib::hierarchy::{Box, Cluster};
import package::lib::plane::{Plane, PlaneSet};
import package::lib::sizes::MAX_BLOCKS;

// --- What the host gives ---

// Strides and sizes count 32-bit words.
struct Batch {
  // Indices a primitive.
  arity: u32,
  positionSize: u32,
  stride: u32,
  outStride: u32,
  // Bit i is set if the i-th word after the position is flat.
  flatMask: vec2u,
  // The least and greatest w of any position.
  wRange: vec2f,
  // Whether the cut records contours.
  sections: u32,
  vertexCount: u32,
  // The index of the first vertex that cutting makes.
  firstNewVertex: u32,
  // The number, in the whole mesh, of the chunk's first primitive.
  firstPrimitive: u32,
  // Of all ranges together.
  rangeCount: u32,
  groupCount: u32,
  clusterCount: u32,
  partCount: u32,
}

// How some primitives are to be cut: those of a mesh, or of one instance.
struct Placement {
  // Its planes start here in `planeList`, those of the view volume first. A `PlaneSet` counts from here.
  firstPlane: u32,
  keepOutside: u32,
  // Whether its triangles must be wound the other way.
  mirrored: u32,
  // What its contours are filed under. In a range, NONE leaves that to each cluster.
  body: u32,
}

// Consecutive clusters of the chunk, with one placement.
struct ClusterRange {
  placement: Placement,
  planeCount: u32,
  firstCluster: u32,
  clusterCount: u32,
  // The entry of `partStarts` for the part of its first cluster.
  firstPart: u32,
  // How many clusters, groups and parts the ranges before it reach into.
  clustersBefore: u32,
  groupsBefore: u32,
  partsBefore: u32,
}

@group(0) @binding(1) var<uniform> batch: Batch;
@group(0) @binding(2) var<storage> ranges: array<ClusterRange>;
@group(0) @binding(3) var<storage> planeList: array<Plane>;

// --- The chunk of the mesh ---

@group(0) @binding(4) var<storage> groupBoxes: array<Box>;
@group(0) @binding(5) var<storage> clusters: array<Cluster>;
@group(0) @binding(6) var<storage> leafBoxes: array<Box>;
// The first cluster of each part, and then the number of clusters.
@group(0) @binding(7) var<storage> partStarts: array<u32>;
@group(0) @binding(8) var<storage> indices: array<u32>;
// Only read. It may share a buffer with `newVertices`, and a buffer has one access mode in a dispatch.
@group(0) @binding(9) var<storage, read_write> vertices: array<u32>;

// --- From pass to pass ---

// A group that is not removed.
struct KeptGroup {
  // Those that matter to it.
  planes: PlaneSet,
  group: u32,
  range: u32,
}

// What became of a cluster. A removed one is all zeros.
struct ClusterState {
  planes: PlaneSet,
  firstPrimitive: u32,
  placement: Placement,
  primitiveCount: u32,
  firstLeafBox: u32,
  // Where its leaves start in `work.leaves`, or NONE if it passes whole.
  firstLeafState: u32,
  // Its primitives in the output, and the place of the first.
  outputCount: u32,
  outputOffset: u32,
  // Its entry in `clusters`.
  cluster: u32,
}

// What became of a leaf of a crossed cluster.
struct LeafState {
  planes: PlaneSet,
  firstPrimitive: u32,
  placement: Placement,
  primitiveCount: u32,
  // Its cluster's entry in `clusterStates`.
  cluster: u32,
  // A bit for each primitive that passes whole.
  wholeMask: u32,
  // The first of its jobs, or NONE.
  firstJob: u32,
  // Its primitives in the output, and the place of the first among its cluster's.
  outputCount: atomic<u32>,
  outputOffset: u32,
}

// A primitive that a plane crosses.
struct Job {
  primitive: u32,
  leaf: u32,
  // For `split_triangles`, the plane that crosses it. For `clip_polygons`, the one in which it lies with its material
  // on the outside, or NONE.
  plane: u32,
  // 0 if only its contour is wanted.
  isCut: u32,
  // The job of the leaf's next such primitive, or NONE.
  next: u32,
  // What replaces it, in `newIndices`.
  firstNewPrimitive: u32,
  newPrimitiveCount: u32,
}

// How much of each list is taken. They go on past the list's capacity, so that a read can tell an overflow.
struct Counts {
  keptGroups: atomic<u32>,
  wholeClusters: atomic<u32>,
  crossedClusters: atomic<u32>,
  leaves: atomic<u32>,
  crossedLeaves: atomic<u32>,
  splitJobs: atomic<u32>,
  polygonJobs: atomic<u32>,
  newVertices: atomic<u32>,
  newPrimitives: atomic<u32>,
}

struct Work {
  counts: Counts,
  // The primitives in the output of each block of clusters.
  blockSums: array<atomic<u32>, MAX_BLOCKS>,
  leaves: array<LeafState>,
}

@group(0) @binding(10) var<storage, read_write> work: Work;
@group(0) @binding(11) var<storage, read_write> keptGroups: array<KeptGroup>;
// One for each cluster of each range, in the order of drawing.
@group(0) @binding(12) var<storage, read_write> clusterStates: array<ClusterState>;
// Three lists in any order, one after the other: whole clusters, crossed clusters and crossed leaves.
@group(0) @binding(13) var<storage, read_write> lists: array<u32>;
// Those for `split_triangles` from the front, and those for `clip_polygons` from the back.
@group(0) @binding(14) var<storage, read_write> jobs: array<Job>;
@group(0) @binding(15) var<storage, read_write> polygonDispatch: Dispatch;
// The primitives that cutting makes, in any order.
@group(0) @binding(16) var<storage, read_write> newIndices: array<u32>;

// --- What is drawn ---

// For `space: 'clip'`: the chunk's own vertices. Otherwise `vertices` is drawn.
@group(0) @binding(17) var<storage, read_write> transformedVertices: array<u32>;
@group(0) @binding(18) var<storage, read_write> newVertices: array<u32>;
// Binding 19 is `output`, the indices to draw. output.wgsl declares it, as its type follows the topology.
// All of the output, and then each part of each range.
@group(0) @binding(20) var<storage, read_write> draws: array<IndexedDraw>;

fn planeOf(placement: Placement, k: u32) -> Plane {
  return planeList[placement.firstPlane + k];
}

// Where the i-th entry of each list lies.
fn wholeClusterAt(i: u32) -> u32 {
  return i;
}

fn crossedClusterAt(i: u32) -> u32 {
  return batch.clusterCount + i;
}

fn crossedLeafAt(i: u32) -> u32 {
  return 2 * batch.clusterCount + i;
}

fn polygonJobAt(i: u32) -> u32 {
  return arrayLength(&jobs) - 1 - i;
}

const BY_GROUP = false;
const BY_PART = true;

// The range that has the batch's group, or part, with this number.
fn findRange(by: bool, number: u32) -> u32 {
  var low = 0u;
  var high = batch.rangeCount;
  while (high - low > 1) {
    let middle = (low + high) / 2;
    if (select(ranges[middle].groupsBefore, ranges[middle].partsBefore, by) <= number) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return low;
}

// The first and the last entry in `clusterStates` of the batch's part with this number. A range may start or end within
// a part.
fn clustersOfPart(number: u32) -> vec2u {
  let range = ranges[findRange(BY_PART, number)];
  let part = range.firstPart + number - range.partsBefore;
  let first = max(partStarts[part], range.firstCluster) - range.firstCluster;
  let end = min(partStarts[part + 1] - range.firstCluster, range.clusterCount);
  return range.clustersBefore + vec2u(first, end - 1);
}
