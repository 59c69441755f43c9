// Divides a mesh's primitives into clusters, and the clusters into chunks that fit a storage binding.
import { Cluster } from '../../wgsl/lib/hierarchy.wgsl?layout';
import { CLUSTER_SIZE, CLUSTERS_PER_BLOCK, LEAF_SIZE, MAX_BLOCKS } from '../../wgsl/lib/sizes.wgsl?layout';
import { type Primitives, renumber } from '../base/primitives.js';
import { inBatches, LIGHT_BATCH, stage, type Task } from '../base/task.js';
import type { Run } from './input.js';

/** As many as one scan can add up. */
export const MAX_CLUSTERS = MAX_BLOCKS * CLUSTERS_PER_BLOCK;
/** A multiple of this many vertices is a multiple of 256 bytes, where a binding may start. */
export const VERTEX_ALIGNMENT = 64;

export const firstPrimitiveOf = (clusters: Uint32Array, cluster: number): number =>
  clusters[cluster * Cluster.words + Cluster.firstPrimitive];

export const primitiveCountOf = (clusters: Uint32Array, cluster: number): number =>
  clusters[cluster * Cluster.words + Cluster.primitiveCount];

export const firstLeafOf = (clusters: Uint32Array, cluster: number): number =>
  clusters[cluster * Cluster.words + Cluster.firstLeaf];

/** The primitives of the clusters from `first` up to `end`. */
export const primitivesIn = (clusters: Uint32Array, first: number, end: number): number =>
  firstPrimitiveOf(clusters, end - 1) + primitiveCountOf(clusters, end - 1) - firstPrimitiveOf(clusters, first);

export const leavesIn = (clusters: Uint32Array, first: number, end: number): number =>
  firstLeafOf(clusters, end - 1) +
  Math.ceil(primitiveCountOf(clusters, end - 1) / LEAF_SIZE) -
  firstLeafOf(clusters, first);

/** What one chunk holds. */
export interface ChunkPlan {
  /** The number of its first primitive in the mesh. Its clusters count primitives from there. */
  readonly firstPrimitive: number;
  /** Into the mesh's vertices. */
  readonly indices: Uint32Array;
  /** The mesh's number of each of its vertices, and its indices into those. Absent if it has all the vertices. */
  readonly own?: { vertexMap: Uint32Array; indices: Uint32Array };
  /** `Cluster` structs, whose boxes the chunk fits. No cluster reaches into two parts. */
  readonly clusters: Uint32Array;
  /** The parts that it reaches into, in the order in which they lie. */
  readonly parts: Uint32Array;
  /** The first cluster of each of those, and then the number of clusters. */
  readonly partStarts: Uint32Array;
  /** Whether each part's primitives are sorted by place. */
  readonly sorted: boolean;
}

export interface Division {
  readonly runs: readonly Run[];
  readonly bindingBytes: number;
  readonly sorted: boolean;
  /** Gives a single chunk only the vertices that it uses, too. */
  readonly compact?: boolean;
  /** The number of the first primitive in the mesh. */
  readonly firstPrimitive?: number;
}

/** Runs of up to CLUSTER_SIZE primitives. */
function clusterRuns(runs: readonly Run[]): Run[] {
  const clusters: Run[] = [];
  for (const { part, body, first, count } of runs) {
    for (let i = 0; i < count; i += CLUSTER_SIZE) {
      clusters.push({ part, body, first: first + i, count: Math.min(CLUSTER_SIZE, count - i) });
    }
  }
  return clusters;
}

function planOf(runs: readonly Run[], { indices, arity }: Primitives, division: Division): ChunkPlan {
  const clusters = new Uint32Array(runs.length * Cluster.words);
  const parts: number[] = [];
  const partStarts: number[] = [];
  const start = runs[0].first;
  let leafCount = 0;
  runs.forEach(({ part, body, first, count }, c) => {
    const at = c * Cluster.words;
    clusters[at + Cluster.firstPrimitive] = first - start;
    clusters[at + Cluster.primitiveCount] = count;
    clusters[at + Cluster.firstLeaf] = leafCount;
    clusters[at + Cluster.body] = body;
    leafCount += Math.ceil(count / LEAF_SIZE);
    if (part === parts.at(-1)) return;
    parts.push(part);
    partStarts.push(c);
  });
  partStarts.push(runs.length);
  return {
    firstPrimitive: (division.firstPrimitive ?? 0) + start,
    indices: indices.subarray(start * arity, (start + primitivesIn(clusters, 0, runs.length)) * arity),
    clusters,
    parts: Uint32Array.from(parts),
    partStarts: Uint32Array.from(partStarts),
    sorted: division.sorted,
  };
}

export function* planningChunks(mesh: Primitives, division: Division): Task<ChunkPlan[]> {
  const { vertices, stride, indices, arity } = mesh;
  const words = division.bindingBytes / 4;
  const vertexCount = vertices.length / stride;
  // Half a binding of triangles leaves room for cut ones, and one more float a vertex for clip space.
  const maxPrimitives = words / 2 / 3;
  const maxVertices = Math.floor(words / (stride + 1)) - VERTEX_ALIGNMENT;

  const clusters = clusterRuns(division.runs);
  if (!clusters.length) return [];
  const fits = clusters.length <= MAX_CLUSTERS && indices.length <= maxPrimitives * arity && vertexCount <= maxVertices;
  if (fits && !division.compact) return [planOf(clusters, mesh, division)];

  const plans: ChunkPlan[] = [];
  /** For each vertex that the current chunk uses, one more than its number there. */
  const numbers = new Uint32Array(vertexCount);
  const localIndices = new Uint32Array(indices.length);
  for (let c = 0; c < clusters.length;) {
    const start = c;
    const { first } = clusters[start];
    const used = new Uint32Array(Math.min(vertexCount, maxVertices, indices.length - first * arity) + 1);
    let vertexMap = used.subarray(0, 0) as Uint32Array;
    const hasRoom = (): boolean =>
      c - start < MAX_CLUSTERS &&
      clusters[c].first + CLUSTER_SIZE - first <= maxPrimitives &&
      vertexMap.length + CLUSTER_SIZE * 3 <= maxVertices;
    for (; c < clusters.length && hasRoom(); c++) {
      const [from, to] = [clusters[c].first * arity, (clusters[c].first + clusters[c].count) * arity];
      vertexMap = renumber(
        indices.subarray(from, to),
        localIndices.subarray(from, to),
        numbers,
        used,
        0,
        vertexMap.length,
      );
      yield c / clusters.length;
    }
    const forget = (from: number, to: number): void => {
      for (let i = from; i < to; i++) numbers[used[i]] = 0;
    };
    yield* stage(c / clusters.length, c / clusters.length, inBatches(vertexMap.length, forget, LIGHT_BATCH));
    const plan = planOf(clusters.slice(start, c), mesh, division);
    const own = { vertexMap, indices: localIndices.subarray(first * arity, first * arity + plan.indices.length) };
    plans.push({ ...plan, own });
  }
  return plans;
}
