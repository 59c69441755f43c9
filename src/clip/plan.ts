// Decides how large a cut's buffers are, and splits a chunk whose output would not fit a binding.
import { type Chunk, countOf, leavesIn } from '../mesh/chunk.js';
import { Cluster, floatsOf, Job, Leaf, MAX_GROUPS, Outcome } from './layout.js';
import { type Need, needOf, NEEDS, Tally, type Traits } from './need.js';
import type { View } from './view.js';

/** The form of a cut's output. */
export interface CutFormat extends Traits {
  readonly transforms: boolean;
  /** Floats an output vertex. */
  readonly outStride: number;
}

/** Consecutive clusters of a chunk that are clipped into one set of buffers. */
export interface Span {
  readonly chunk: Chunk;
  readonly firstCluster: number;
  readonly clusterCount: number;
}

export interface PiecePlan extends Span {
  readonly capacity: Need;
}

/** Room beyond the need, so that moving planes seldom outgrow the buffers. */
const HEADROOM = 1.5;

export const fitsIn = (need: Need, capacity: Need): boolean => NEEDS.every((kind) => need[kind] <= capacity[kind]);

export function needOfSpan(
  { chunk, firstCluster, clusterCount }: Span,
  view: View,
  format: CutFormat,
  rough = false,
): Need {
  const whole = new Tally(view, format);
  if (view.box) chunk.census.addTo(whole, rough);
  else whole.add(0, chunk.primitiveCount);
  if (clusterCount === chunk.clusterCount) return whole.need;

  const own = new Tally(view, format);
  const { clusters } = chunk;
  const boxes = floatsOf(clusters);
  for (let c = firstCluster; c < firstCluster + clusterCount; c++) {
    if (view.box) own.enter(1, boxes, c * Cluster.words);
    own.add(view.box ? 1 : 0, countOf(clusters, c));
  }
  return needOf((kind) => Math.min(own.need[kind], whole.need[kind]));
}

/** What a piece gets for `need`: never less than the whole chunk and a few ordinary cuts through it. */
export function capacityFor({ primitiveCount }: Chunk, need: Need, view: View, { arity, sections }: CutFormat): Need {
  // Without a box the need is the worst case, which no move of the planes can raise.
  const headroom = view.box ? HEADROOM : 1;
  const jobs = arity > 1 ? Math.ceil(Math.min(4 * primitiveCount, Math.max(4096, primitiveCount / 16))) : 1;
  const least = { primitives: 0, jobs, listed: 2 * jobs, fresh: 2 * jobs, segments: sections ? jobs : 0 };
  const capacity = needOf((kind) => Math.max(least[kind], Math.ceil(need[kind] * headroom)));
  capacity.jobs = Math.min(capacity.jobs, primitiveCount);
  capacity.primitives = Math.min(
    Math.max(primitiveCount + jobs, capacity.primitives),
    primitiveCount + capacity.listed,
  );
  return capacity;
}

export function planPieces(span: Span, view: View, format: CutFormat, bindingBytes: number, least?: Need): PiecePlan[] {
  const words = bindingBytes / 4;
  const most: Need = {
    primitives: Math.floor(words / format.arity),
    jobs: Math.min(Math.floor(words / Job.words), MAX_GROUPS * 64),
    listed: Math.floor(words / format.arity),
    fresh: Math.floor(words / format.outStride),
    // The pieces share one buffer of segments, which has its own check.
    segments: Infinity,
  };
  const need = needOfSpan(span, view, format);
  const { chunk, firstCluster, clusterCount } = span;
  if (fitsIn(need, most) || clusterCount === 1) {
    const wanted = capacityFor(chunk, need, view, format);
    const capacity = needOf((kind) => Math.min(Math.max(wanted[kind], least?.[kind] ?? 0), most[kind]));
    return [{ ...span, capacity }];
  }
  const half = clusterCount >> 1;
  return [
    { chunk, firstCluster, clusterCount: half },
    { chunk, firstCluster: firstCluster + half, clusterCount: clusterCount - half },
  ].flatMap((part) => planPieces(part, view, format, bindingBytes));
}

export function bytesOf(
  { chunk, firstCluster, clusterCount, capacity }: PiecePlan,
  { arity, outStride }: CutFormat,
): number {
  const vertices = (chunk.vertexCount + capacity.fresh) * outStride;
  const indices = (capacity.primitives + capacity.listed) * arity;
  const leaves = leavesIn(chunk.plan.clusters, firstCluster, clusterCount) * Leaf.words;
  return 4 * (vertices + indices + leaves + capacity.jobs * Job.words + clusterCount * Outcome.words);
}
