// Packs the clusters that an encode cuts into batches whose buffers fit their bindings.
import { ClusterRange as RangeStruct, ClusterState, Job, LeafState, Work } from '../../wgsl/lib/batch.wgsl?layout';
import { Plane } from '../../wgsl/lib/plane.wgsl?layout';
import { CLUSTERS_PER_GROUP, LEAF_SIZE, MAX_PLANES } from '../../wgsl/lib/sizes.wgsl?layout';
import type { BoxTree } from '../mesh/box-tree.js';
import type { Chunk } from '../mesh/chunk.js';
import { leavesIn, MAX_CLUSTERS, primitivesIn } from '../mesh/clusters.js';
import type { View } from '../planes/view.js';
import type { OutputBound } from './bound.js';
import type { CutFormat } from './format.js';
import { fitsIn, noSizes, type Sizes, sizesFrom } from './sizes.js';

/** How some primitives are to be cut: those of a mesh, or of one instance. */
export interface Placement {
  /** In the mesh's space. */
  readonly view: View;
  /** Whether its triangles must be wound the other way. */
  readonly mirrored: boolean;
  /** What its contours are filed under. If absent, each cluster's own body. */
  readonly body?: number;
}

/** The clusters of a chunk from `first` up to `end`, with one placement. */
export interface ClusterRange {
  readonly placement: Placement;
  readonly chunk: Chunk;
  readonly first: number;
  readonly end: number;
  /** It has at least these clusters' primitives. Absent if the CPU does not know where they lie. */
  readonly tree?: BoxTree;
}

/** What one set of dispatches cuts. */
export interface BatchPlan {
  readonly chunk: Chunk;
  readonly ranges: ClusterRange[];
  sizes: Sizes;
}

/** The most that fits a binding. */
export function limitsOf({ arity, stride }: CutFormat, bindingBytes: number): Sizes {
  const most = (words: number, header = 0): number => Math.floor((bindingBytes / 4 - header) / words);
  return {
    ranges: most(RangeStruct.words),
    planes: most(Plane.words),
    groups: Infinity,
    clusters: Math.min(most(ClusterState.words), MAX_CLUSTERS),
    leaves: most(LeafState.words, Work.leaves),
    parts: Infinity,
    primitives: most(arity),
    jobs: most(Job.words),
    newPrimitives: most(arity),
    newVertices: most(stride),
    // All batches share one contour, which has its own check.
    segments: Infinity,
  };
}

/** The groups that a range reaches into. */
export const groupCountOf = ({ first, end }: ClusterRange): number =>
  Math.ceil(end / CLUSTERS_PER_GROUP) - Math.floor(first / CLUSTERS_PER_GROUP);

function outputSizesOf({ placement: { view }, chunk, first, end, tree }: ClusterRange, bound: OutputBound): Sizes {
  const count = primitivesIn(chunk.plan.clusters, first, end);
  if (!tree) return bound.ofCount(view, count);
  const ofTree = bound.ofTree(view, tree);
  if (tree.count === count) return ofTree;
  const ofClusters = bound.ofClusters(view, chunk.clusters, first, end);
  return sizesFrom((kind) => Math.min(ofTree[kind], ofClusters[kind]));
}

function sizesOf(range: ClusterRange, bound: OutputBound): Sizes {
  const { placement, chunk, first, end } = range;
  const sizes = outputSizesOf(range, bound);
  sizes.ranges = 1;
  sizes.planes = placement.view.planes.length;
  sizes.groups = groupCountOf(range);
  sizes.clusters = end - first;
  sizes.leaves = leavesIn(chunk.plan.clusters, first, end);
  sizes.parts = chunk.partEntryOf(end - 1) - chunk.partEntryOf(first) + 1;
  return sizes;
}

/** Each of `chunks` gets at least one batch, and keeps the order of its ranges. As a rule it gets just one. */
export function planBatches(
  chunks: readonly Chunk[],
  ranges: readonly ClusterRange[],
  bound: OutputBound,
  limits: Sizes,
): BatchPlan[] {
  const plans = new Map(
    chunks.map((chunk): [Chunk, BatchPlan[]] => [chunk, [{ chunk, ranges: [], sizes: noSizes() }]]),
  );
  const add = (range: ClusterRange): void => {
    const { chunk, first, end } = range;
    let own = sizesOf(range, bound);
    if (!fitsIn(own, limits) && end - first > 1) {
      const middle = Math.floor((first + end) / 2);
      add({ ...range, end: middle });
      add({ ...range, first: middle });
      return;
    }
    // The worst case of one cluster fits any binding that a device has, but not the tiny ones that tests set.
    if (end - first === 1) own = sizesFrom((kind) => Math.min(own[kind], limits[kind]));
    const batches = plans.get(chunk)!;
    const last = batches.at(-1)!;
    const together = sizesFrom((kind) => last.sizes[kind] + own[kind]);
    if (last.ranges.length && !fitsIn(together, limits)) {
      batches.push({ chunk, ranges: [range], sizes: own });
    } else {
      last.ranges.push(range);
      last.sizes = together;
    }
  };
  ranges.forEach(add);
  return [...plans.values()].flat();
}

/** Calls `visit` for each part of each range, with the number of its entry in the batch's `draws`. */
export function forEachPart(
  { chunk, ranges }: BatchPlan,
  visit: (part: number, draw: number, range: ClusterRange) => void,
): void {
  let draw = 1;
  for (const range of ranges) {
    const last = chunk.partEntryOf(range.end - 1);
    for (let entry = chunk.partEntryOf(range.first); entry <= last; entry++) {
      visit(chunk.plan.parts[entry], draw++, range);
    }
  }
}

/** Room beyond what is needed, so that moving planes seldom outgrow the buffers. */
const HEADROOM = 1.5;
/** An ordinary cut crosses up to this share of a large mesh, or this many primitives of a small one. */
const USUAL_SHARE = 1 / 16;
const USUAL_JOBS = 4096;

/** An assembly starts with room for this many crossed instances. */
const USUAL_INSTANCES = 256;

/** What a batch gets for a plan: never less than the whole chunk and a few ordinary cuts through it. */
export function capacityFor({ chunk, ranges, sizes }: BatchPlan, format: CutFormat): Sizes {
  const { arity, sections, isInstanced } = format;
  const count = chunk.primitiveCount;
  // Without boxes the sizes are the worst case, which no move of the planes can raise.
  const headroom = ranges.every(({ tree }) => tree) ? HEADROOM : 1;
  const jobs = arity > 1 ? Math.ceil(Math.min(4 * count, Math.max(USUAL_JOBS, count * USUAL_SHARE))) : 1;
  const least: Partial<Sizes> = {
    planes: isInstanced ? 2 * USUAL_INSTANCES : MAX_PLANES,
    jobs,
    newPrimitives: 2 * jobs,
    newVertices: 2 * jobs,
    segments: sections ? jobs : 0,
  };
  const leastInput = isInstanced ? USUAL_INSTANCES : 1;
  const capacity = sizesFrom((kind) => Math.max(least[kind] ?? leastInput, Math.ceil(sizes[kind] * headroom)));
  // The input of a mesh is always the same, and bounds its output.
  if (!isInstanced) capacity.leaves = sizes.leaves;
  const input = isInstanced ? capacity.leaves * LEAF_SIZE : count;
  capacity.jobs = Math.min(capacity.jobs, input);
  capacity.primitives = Math.min(Math.max(count + jobs, capacity.primitives), input + capacity.newPrimitives);
  return capacity;
}
