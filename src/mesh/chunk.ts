import { Cluster } from '../../wgsl/lib/hierarchy.wgsl?layout';
import { CLUSTER_SIZE, CLUSTERS_PER_GROUP, LEAF_SIZE } from '../../wgsl/lib/sizes.wgsl?layout';
import { BOX, clearBox, fitBox, mergeBox, parentBoxes } from '../base/boxes.js';
import { interleaving } from '../base/copying.js';
import { floatsOf, type Primitives, selectRows } from '../base/primitives.js';
import { finish, inBatches, LIGHT_BATCH, stage, type Task } from '../base/task.js';
import { type Allocation, submit, Usage, write } from '../gpu/allocation.js';
import { type BoxTree, buildingTree } from './box-tree.js';
import {
  type ChunkPlan,
  type Division,
  firstLeafOf,
  firstPrimitiveOf,
  leavesIn,
  planningChunks,
  primitiveCountOf,
  primitivesIn,
} from './clusters.js';
import { sortingByPlace } from './order.js';

/** Named as the passes name them. */
type ChunkBuffers = Readonly<Record<'indices' | 'leafBoxes' | 'clusters' | 'groupBoxes' | 'partStarts', GPUBuffer>>;

/** Whether the order of drawing is sorted by place as a whole. Its leaves are then those of the chunk's tree. */
const isSorted = ({ sorted, parts }: ChunkPlan): boolean => sorted && parts.length === 1;

/** Fits the clusters' boxes, and returns those of their leaves. `fitted` is those, if they are known. */
function* fittingClusters(clusters: Uint32Array, primitives: Primitives, fitted?: Float32Array): Task<Float32Array> {
  const clusterCount = clusters.length / Cluster.words;
  const boxes = floatsOf(clusters);
  const leaves = fitted ?? new Float32Array(leavesIn(clusters, 0, clusterCount) * BOX);
  const fit = (start: number, end: number): void => {
    for (let c = start; c < end; c++) {
      const first = firstPrimitiveOf(clusters, c);
      const count = primitiveCountOf(clusters, c);
      clearBox(boxes, c * Cluster.words);
      for (let i = 0, at = firstLeafOf(clusters, c) * BOX; i < count; i += LEAF_SIZE, at += BOX) {
        if (!fitted) fitBox(primitives, first + i, Math.min(LEAF_SIZE, count - i), leaves, at);
        mergeBox(boxes, c * Cluster.words, leaves, at);
      }
    }
  };
  yield* inBatches(clusterCount, fit, LIGHT_BATCH / CLUSTER_SIZE);
  return leaves;
}

/** Consecutive clusters of a mesh that fit one storage binding, on the GPU. Most meshes are one chunk. */
export class Chunk {
  readonly primitiveCount: number;
  readonly clusterCount: number;
  readonly vertexCount: number;
  /** Sorted by place whatever the order of drawing, so that the boxes of `tree` are tight for any input. */
  readonly #sortedIndices: Uint32Array;
  #primitives: Primitives;
  #tree?: BoxTree;
  #partTrees: BoxTree[] = [];
  #fitted = true;
  /** The first vertices, if they were uploaded ahead of the first cut. */
  #uploadedVertices?: GPUBuffer;
  #movedVertices?: GPUBuffer;

  /** `makingChunks` does the work. */
  constructor(
    readonly allocation: Allocation,
    readonly plan: ChunkPlan,
    readonly buffers: ChunkBuffers,
    sorted: Primitives,
    tree: BoxTree,
  ) {
    const { indices, own, clusters } = plan;
    this.#primitives = { ...sorted, indices };
    this.#sortedIndices = sorted.indices;
    this.#tree = tree;
    this.primitiveCount = indices.length / sorted.arity;
    this.clusterCount = clusters.length / Cluster.words;
    this.vertexCount = own?.vertexMap.length ?? sorted.vertices.length / sorted.stride;
  }

  /** The clusters, with boxes that fit the positions that the CPU knows. */
  get clusters(): Uint32Array {
    const { plan } = this;
    if (!this.#fitted)
      finish(fittingClusters(plan.clusters, this.#primitives, isSorted(plan) ? this.tree.leaves : undefined));
    this.#fitted = true;
    return plan.clusters;
  }

  /** Of all its primitives. */
  get tree(): BoxTree {
    return (this.#tree ??= finish(buildingTree({ ...this.#primitives, indices: this.#sortedIndices })));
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

  /** Spares the first `writeVertices` its upload. */
  *uploadingVertices(): Task<void> {
    const { vertices, stride } = this.#primitives;
    const rows = this.plan.own?.vertexMap;
    const own =
      rows &&
      (yield* stage(0, 0.5, interleaving(vertices, stride, new Float32Array(rows.length * stride), stride, rows)));
    const uploading = this.allocation.uploading('first vertices', Usage.STORAGE, own ?? vertices);
    this.#uploadedVertices = yield* stage(0.5, 1, uploading);
  }

  /** Puts the vertices that the CPU knows at the start of `buffer`, ahead of all that is not yet submitted. */
  writeVertices(buffer: GPUBuffer): void {
    const { device } = this.allocation;
    const uploaded = this.#uploadedVertices;
    if (!uploaded) return write(device, buffer, this.select(this.#primitives.vertices, this.#primitives.stride));
    submit(device, 'vertices', (encoder) => encoder.copyBufferToBuffer(uploaded, 0, buffer, 0, uploaded.size));
    this.#dropUploadedVertices();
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
    this.#dropUploadedVertices();
    if (!positionsChanged) return;
    this.#tree = undefined;
    this.#partTrees = [];
    this.#fitted = false;
  }

  #dropUploadedVertices(): void {
    if (this.#uploadedVertices) this.allocation.free(this.#uploadedVertices);
    this.#uploadedVertices = undefined;
  }

  #makeTreeOfPart(entry: number): BoxTree {
    const { clusters, partStarts, sorted } = this.plan;
    const { indices, arity } = this.#primitives;
    const first = firstPrimitiveOf(clusters, partStarts[entry]);
    const end = first + primitivesIn(clusters, partStarts[entry], partStarts[entry + 1]);
    const part = { ...this.#primitives, indices: indices.subarray(first * arity, end * arity) };
    return finish(buildingTree(sorted ? part : { ...part, indices: finish(sortingByPlace(part)) }));
  }
}

function* makingChunk(allocation: Allocation, plan: ChunkPlan, mesh: Primitives): Task<Chunk> {
  const { indices, own, clusters, partStarts } = plan;
  const primitives = { ...mesh, indices };
  const uploading = allocation.uploading('indices', Usage.STORAGE | Usage.INDEX, own?.indices ?? indices);
  const indexBuffer = yield* stage(0, 0.1, uploading);
  const sorted = isSorted(plan)
    ? primitives
    : { ...mesh, indices: yield* stage(0.1, 0.75, sortingByPlace(primitives)) };
  const tree = yield* stage(isSorted(plan) ? 0.1 : 0.75, 0.85, buildingTree(sorted));
  const leaves = yield* stage(
    0.85,
    0.95,
    fittingClusters(clusters, primitives, isSorted(plan) ? tree.leaves : undefined),
  );
  const groupBoxes = parentBoxes(floatsOf(clusters), CLUSTERS_PER_GROUP, Cluster.words);
  const buffers = {
    indices: indexBuffer,
    leafBoxes: yield* stage(0.95, 1, allocation.uploading('leaf boxes', Usage.STORAGE, leaves)),
    clusters: allocation.upload('clusters', Usage.STORAGE, clusters),
    groupBoxes: allocation.upload('group boxes', Usage.STORAGE, groupBoxes),
    partStarts: allocation.upload('part starts', Usage.STORAGE, partStarts),
  };
  return new Chunk(allocation, plan, buffers, sorted, tree);
}

/** Divides the primitives into chunks, and uploads those. */
export function* makingChunks(allocation: Allocation, mesh: Primitives, division: Division): Task<Chunk[]> {
  const plans = yield* stage(0, 0.05, planningChunks(mesh, division));
  const chunks: Chunk[] = [];
  const shareOf = (primitives: number): number => 0.05 + (0.95 * primitives * mesh.arity) / mesh.indices.length;
  for (const plan of plans) {
    const first = plan.firstPrimitive - plans[0].firstPrimitive;
    const making = makingChunk(allocation, plan, mesh);
    chunks.push(yield* stage(shareOf(first), shareOf(first + plan.indices.length / mesh.arity), making));
  }
  return chunks;
}
