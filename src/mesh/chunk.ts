import { Cluster } from '../../wgsl/lib/hierarchy.wgsl?layout';
import { CLUSTERS_PER_GROUP, LEAF_SIZE } from '../../wgsl/lib/sizes.wgsl?layout';
import { BOX, clearBox, fitBox, mergeBox, parentBoxes } from '../base/boxes.js';
import { floatsOf, type Primitives, selectRows } from '../base/primitives.js';
import { type Allocation, Usage } from '../gpu/allocation.js';
import { type BoxTree, treeOfPrimitives } from './box-tree.js';
import { type ChunkPlan, firstLeafOf, firstPrimitiveOf, leavesIn, primitiveCountOf, primitivesIn } from './clusters.js';
import { orderByPlace } from './order.js';

/** Consecutive clusters of a mesh that fit one storage binding, on the GPU. Most meshes are one chunk. */
export class Chunk {
  readonly primitiveCount: number;
  readonly clusterCount: number;
  readonly vertexCount: number;
  /** Named as the passes name them. */
  readonly buffers: Readonly<Record<'indices' | 'leafBoxes' | 'clusters' | 'groupBoxes' | 'partStarts', GPUBuffer>>;
  /** Sorted by place whatever the order of drawing, so that the boxes of `tree` are tight for any input. */
  readonly #sortedIndices: Uint32Array;
  #primitives: Primitives;
  #tree?: BoxTree;
  #partTrees: BoxTree[] = [];
  #fitted = false;
  #movedVertices?: GPUBuffer;

  constructor(
    readonly allocation: Allocation,
    readonly plan: ChunkPlan,
    mesh: Primitives,
  ) {
    const { indices, own, clusters, partStarts } = plan;
    this.#primitives = { ...mesh, indices };
    this.#sortedIndices = this.#isSorted ? indices : selectRows(indices, mesh.arity, orderByPlace(this.#primitives));
    this.primitiveCount = indices.length / mesh.arity;
    this.clusterCount = clusters.length / Cluster.words;
    this.vertexCount = own?.vertexMap.length ?? mesh.vertices.length / mesh.stride;

    const indexBuffer = allocation.upload('indices', Usage.STORAGE | Usage.INDEX, own?.indices ?? indices);
    // Chromium would hold the upload back until this task ends. A submit starts it while the boxes are fitted.
    allocation.device.queue.submit([]);
    const leafBoxes = this.#fit();
    const groupBoxes = parentBoxes(floatsOf(clusters), CLUSTERS_PER_GROUP, Cluster.words);
    this.buffers = {
      indices: indexBuffer,
      leafBoxes: allocation.upload('leaf boxes', Usage.STORAGE, leafBoxes),
      clusters: allocation.upload('clusters', Usage.STORAGE, clusters),
      groupBoxes: allocation.upload('group boxes', Usage.STORAGE, groupBoxes),
      partStarts: allocation.upload('part starts', Usage.STORAGE, partStarts),
    };
  }

  /** The clusters, with boxes that fit the positions that the CPU knows. */
  get clusters(): Uint32Array {
    if (!this.#fitted) this.#fit();
    return this.plan.clusters;
  }

  /** Of all its primitives. */
  get tree(): BoxTree {
    return (this.#tree ??= treeOfPrimitives({ ...this.#primitives, indices: this.#sortedIndices }));
  }

  /** The vertices that updates write to, and cuts then copy. A mesh that never moves has none. */
  get movedVertices(): GPUBuffer {
    const { vertices, stride } = this.#primitives;
    return (this.#movedVertices ??= this.allocation.upload('source', Usage.STORAGE, this.select(vertices, stride)));
  }

  /** Of the primitives of one entry of `plan.parts`. */
  treeOfPart(entry: number): BoxTree {
    return this.plan.parts.length === 1 ? this.tree : (this.#partTrees[entry] ??= this.#makeTreeOfPart(entry));
  }

  /** This chunk's rows of an array that has one for each vertex of the mesh. */
  select(values: Float32Array, width: number): Float32Array {
    return this.plan.own ? selectRows(values, width, this.plan.own.vertexMap) : values;
  }

  /** The entry of `plan.parts` that a cluster belongs to. */
  partEntryOf(cluster: number): number {
    const { partStarts } = this.plan;
    let [low, high] = [0, partStarts.length - 1];
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (partStarts[middle] <= cluster) low = middle;
      else high = middle;
    }
    return low;
  }

  /** Takes the mesh's new vertices. Boxes on the CPU are fitted again when they are next needed. */
  setVertices(vertices: Float32Array, positionsChanged: boolean): void {
    this.#primitives = { ...this.#primitives, vertices };
    if (!positionsChanged) return;
    this.#tree = undefined;
    this.#partTrees = [];
    this.#fitted = false;
  }

  /** Whether the order of drawing is sorted by place as a whole. Its leaves are then those of `tree`. */
  get #isSorted(): boolean {
    return this.plan.sorted && this.plan.parts.length === 1;
  }

  #makeTreeOfPart(entry: number): BoxTree {
    const { clusters, partStarts, sorted } = this.plan;
    const { indices, arity } = this.#primitives;
    const first = firstPrimitiveOf(clusters, partStarts[entry]);
    const end = first + primitivesIn(clusters, partStarts[entry], partStarts[entry + 1]);
    const part = { ...this.#primitives, indices: indices.subarray(first * arity, end * arity) };
    return treeOfPrimitives(sorted ? part : { ...part, indices: selectRows(part.indices, arity, orderByPlace(part)) });
  }

  /** Fits the clusters' boxes, and returns those of their leaves. */
  #fit(): Float32Array {
    const { clusters } = this.plan;
    const boxes = floatsOf(clusters);
    const isSorted = this.#isSorted;
    const leaves = isSorted ? this.tree.leaves : new Float32Array(leavesIn(clusters, 0, this.clusterCount) * BOX);
    for (let c = 0; c < this.clusterCount; c++) {
      const first = firstPrimitiveOf(clusters, c);
      const count = primitiveCountOf(clusters, c);
      clearBox(boxes, c * Cluster.words);
      for (let i = 0, at = firstLeafOf(clusters, c) * BOX; i < count; i += LEAF_SIZE, at += BOX) {
        if (!isSorted) fitBox(this.#primitives, first + i, Math.min(LEAF_SIZE, count - i), leaves, at);
        mergeBox(boxes, c * Cluster.words, leaves, at);
      }
    }
    this.#fitted = true;
    return leaves;
  }
}
