import { Census } from './box-tree.js';
import { type Allocation, Usage } from '../gpu/allocation.js';
import { orderByPlace } from './order.js';
import { Cluster, CLUSTER_SIZE, floatsOf, GROUP_SIZE, LEAF_SIZE, MAX_GROUPS } from '../clip/layout.js';
import type { Run } from './input.js';
import { BOX, emptyBoxes, fitBox, mergeBox, type Primitives, selectRows } from '../base/primitives.js';

export const countOf = (clusters: Uint32Array, cluster: number): number =>
  clusters[cluster * Cluster.words + Cluster.partAndCount] & 511;

export const partOf = (clusters: Uint32Array, cluster: number): number =>
  clusters[cluster * Cluster.words + Cluster.partAndCount] >>> 9;

export const firstOf = (clusters: Uint32Array, cluster: number): number =>
  clusters[cluster * Cluster.words + Cluster.first];

/** The number of a cluster's first leaf. A spare leaf each lets clusters start anywhere with no table. */
export const leafOf = (clusters: Uint32Array, cluster: number): number => (firstOf(clusters, cluster) >> 4) + cluster;

/** The room for the leaves of `count` clusters from `first` on. */
export const leavesIn = (clusters: Uint32Array, first: number, count: number): number =>
  leafOf(clusters, first + count - 1) - leafOf(clusters, first) + CLUSTER_SIZE / LEAF_SIZE;

/** A `Cluster` for each group. To `merge` it looks like one whose leaves are the group's clusters. */
function groupsOf(clusters: Uint32Array): Float32Array {
  const count = clusters.length / Cluster.words;
  const groups = emptyBoxes(Math.ceil(count / GROUP_SIZE));
  const words = new Uint32Array(groups.buffer);
  const boxes = floatsOf(clusters);
  for (let c = 0; c < count; c++) {
    const group = Math.floor(c / GROUP_SIZE);
    const at = group * BOX;
    mergeBox(groups, at, boxes, c * BOX);
    // With this, `leafOf` gives the group's first cluster.
    words[at + Cluster.first] = group * ((GROUP_SIZE - 1) * LEAF_SIZE);
    words[at + Cluster.partAndCount] = ((c % GROUP_SIZE) + 1) * LEAF_SIZE;
  }
  return groups;
}

/** Where the primitives of one chunk come from. */
export interface ChunkPlan {
  /** The number of its first primitive in the mesh. */
  readonly firstPrimitive: number;
  /** Into the mesh's vertices. */
  readonly indices: Uint32Array;
  /** The mesh's number of each of its vertices, and its indices into those. Absent if it has all the vertices. */
  readonly own?: { vertexMap: Uint32Array; indices: Uint32Array };
  /** `Cluster` structs, whose boxes the chunk fits. */
  readonly clusters: Uint32Array;
  /** Whether the primitives are one part, in order of place already. */
  readonly sorted: boolean;
}

/** Consecutive clusters of a mesh that fit one storage binding and one dispatch. Most meshes are one chunk. */
export class Chunk {
  readonly primitiveCount: number;
  readonly clusterCount: number;
  readonly vertexCount: number;
  readonly indexBuffer: GPUBuffer;
  readonly clusterBuffer: GPUBuffer;
  /** The box of each group, as a `Cluster`. */
  readonly groupBuffer: GPUBuffer;
  /** The box of each leaf. */
  readonly boxBuffer: GPUBuffer;
  readonly #sortedIndices: Uint32Array;
  #primitives: Primitives;
  #census?: Census;
  #fitted = false;
  #source?: GPUBuffer;

  constructor(
    readonly allocation: Allocation,
    readonly plan: ChunkPlan,
    mesh: Primitives,
  ) {
    const { indices, own, clusters, sorted } = plan;
    this.#primitives = { ...mesh, indices };
    this.#sortedIndices = sorted ? indices : selectRows(indices, mesh.arity, orderByPlace(this.#primitives));
    this.primitiveCount = indices.length / mesh.arity;
    this.clusterCount = clusters.length / Cluster.words;
    this.vertexCount = own?.vertexMap.length ?? mesh.vertices.length / mesh.stride;
    this.indexBuffer = allocation.upload('indices', Usage.STORAGE, own?.indices ?? indices);
    // Chromium would hold the upload back until this task ends. A submit starts it while the boxes are fitted.
    allocation.device.queue.submit([]);
    this.boxBuffer = allocation.upload('boxes', Usage.STORAGE, this.#fit());
    this.clusterBuffer = allocation.upload('clusters', Usage.STORAGE, clusters);
    this.groupBuffer = allocation.upload('groups', Usage.STORAGE, groupsOf(clusters));
  }

  /** The clusters, with boxes that fit the positions that the CPU knows. */
  get clusters(): Uint32Array {
    if (!this.#fitted) this.#fit();
    return this.plan.clusters;
  }

  get census(): Census {
    return (this.#census ??= new Census({ ...this.#primitives, indices: this.#sortedIndices }));
  }

  /** The vertices that updates write to, and cuts then copy. A mesh that never moves has none. */
  get source(): GPUBuffer {
    const { vertices, stride } = this.#primitives;
    return (this.#source ??= this.allocation.upload('source', Usage.STORAGE, this.select(vertices, stride)));
  }

  /** This chunk's rows of an array that has one for each vertex of the mesh. */
  select(values: Float32Array, width: number): Float32Array {
    return this.plan.own ? selectRows(values, width, this.plan.own.vertexMap) : values;
  }

  /** Takes the mesh's new vertices. Boxes on the CPU are fitted again when they are next needed. */
  setVertices(vertices: Float32Array, positionsChanged: boolean): void {
    this.#primitives = { ...this.#primitives, vertices };
    if (!positionsChanged) return;
    this.#census = undefined;
    this.#fitted = false;
  }

  /** Fits the clusters' boxes, and returns those of their leaves. */
  #fit(): Float32Array {
    const { clusters, sorted } = this.plan;
    const boxes = floatsOf(clusters);
    const leaves = new Float32Array(leavesIn(clusters, 0, this.clusterCount) * BOX);
    for (let c = 0; c < this.clusterCount; c++) {
      const first = firstOf(clusters, c);
      const count = countOf(clusters, c);
      const start = leafOf(clusters, c) * BOX;
      if (sorted) leaves.set(this.census.leafBoxes(first, count), start);
      const own = c * Cluster.words;
      boxes.fill(Infinity, own, own + 3).fill(-Infinity, own + 4, own + 7);
      for (let i = 0, at = start; i < count; i += LEAF_SIZE, at += BOX) {
        if (!sorted) fitBox(this.#primitives, first + i, Math.min(LEAF_SIZE, count - i), leaves, at);
        mergeBox(boxes, own, leaves, at);
      }
    }
    this.#fitted = true;
    return leaves;
  }
}

export interface Division {
  readonly runs: readonly Run[];
  readonly bindingBytes: number;
  readonly sorted: boolean;
  /** Gives a single chunk only the vertices that it uses, too. */
  readonly compact?: boolean;
  readonly firstPrimitive?: number;
}

/** Divides primitives into clusters, none of which spans two parts, and the clusters into chunks. */
export function planChunks({ vertices, stride, indices, arity }: Primitives, division: Division): ChunkPlan[] {
  const { runs, bindingBytes, sorted, compact, firstPrimitive = 0 } = division;
  const vertexCount = vertices.length / stride;
  // Half a binding of indices leaves room for cut primitives, and one more float a vertex for clip space.
  const maxIndices = Math.min(MAX_GROUPS * 64, bindingBytes / 2 / 12) * arity;
  const maxVertices = Math.min(MAX_GROUPS * 64, Math.floor(bindingBytes / (4 * (stride + 1))) - 64);

  const all = new Uint32Array(
    runs.reduce((sum, { count }) => sum + Math.ceil(count / CLUSTER_SIZE), 0) * Cluster.words,
  );
  let clusterCount = 0;
  for (const { part, first, count } of runs) {
    for (let i = 0; i < count; i += CLUSTER_SIZE, clusterCount++) {
      all[clusterCount * Cluster.words + Cluster.first] = first + i;
      all[clusterCount * Cluster.words + Cluster.partAndCount] = (part << 9) | Math.min(CLUSTER_SIZE, count - i);
    }
  }
  if (!clusterCount) return [];
  if (!compact && clusterCount <= MAX_GROUPS && indices.length <= maxIndices && vertexCount <= maxVertices) {
    return [{ firstPrimitive, indices, clusters: all, sorted }];
  }

  const plans: ChunkPlan[] = [];
  const local = new Int32Array(vertexCount).fill(-1);
  const localIndices = new Uint32Array(indices.length);
  const used = new Uint32Array(Math.min(vertexCount, maxVertices));
  for (let c = 0; c < clusterCount;) {
    const start = c;
    const first = firstOf(all, c);
    let end = first * arity;
    let usedCount = 0;
    for (; c < clusterCount && c - start < MAX_GROUPS; c++) {
      if (end + (CLUSTER_SIZE - first) * arity > maxIndices || usedCount + CLUSTER_SIZE * 3 > maxVertices) break;
      all[c * Cluster.words + Cluster.first] -= first;
      for (const stop = end + countOf(all, c) * arity; end < stop; end++) {
        const vertex = indices[end];
        if (local[vertex] < 0) used[(local[vertex] = usedCount++)] = vertex;
        localIndices[end] = local[vertex];
      }
    }
    const vertexMap = used.slice(0, usedCount);
    for (const vertex of vertexMap) local[vertex] = -1;
    plans.push({
      firstPrimitive: firstPrimitive + first,
      indices: indices.subarray(first * arity, end),
      own: { vertexMap, indices: localIndices.subarray(first * arity, end) },
      clusters: all.subarray(start * Cluster.words, c * Cluster.words),
      sorted,
    });
  }
  return plans;
}
