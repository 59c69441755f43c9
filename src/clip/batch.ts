import * as layout from '../../wgsl/lib/batch.wgsl?layout';
import { Dispatch as DispatchStruct, IndexedDraw } from '../../wgsl/lib/dispatch.wgsl?layout';
import { Plane } from '../../wgsl/lib/plane.wgsl?layout';
import { CLUSTERS_PER_BLOCK, CLUSTERS_PER_GROUP, LEAVES_PER_CLUSTER } from '../../wgsl/lib/sizes.wgsl?layout';
import { type Allocation, Usage, write } from '../gpu/allocation.js';
import { bindAll, type Dispatch, type Resources } from '../gpu/kernel.js';
import type { Ring } from '../gpu/ring.js';
import { pack } from '../gpu/struct.js';
import type { Chunk } from '../mesh/chunk.js';
import { VERTEX_ALIGNMENT } from '../mesh/clusters.js';
import type { ClipMesh } from '../mesh/mesh.js';
import type { BatchPlan } from '../plan/batches.js';
import type { CutFormat } from '../plan/format.js';
import type { Sizes } from '../plan/sizes.js';
import type { View } from '../planes/view.js';
import { BATCH_PASSES, type BatchPass, type ClipKernels, kernelsFor } from './kernels.js';
import { packBatch, packPlanes, packRanges } from './pack.js';

/** What the batches of one cut have in common. */
export interface BatchSetup {
  readonly mesh: ClipMesh;
  readonly format: CutFormat;
  readonly kernels: ClipKernels;
}

const firstNewVertexOf = ({ vertexCount }: Chunk): number =>
  Math.ceil(vertexCount / VERTEX_ALIGNMENT) * VERTEX_ALIGNMENT;

type BufferName =
  | 'batch'
  | 'ranges'
  | 'planeList'
  | 'work'
  | 'keptGroups'
  | 'clusterStates'
  | 'lists'
  | 'jobs'
  | 'polygonDispatch'
  | 'newIndices'
  | 'drawnVertices'
  | 'output'
  | 'draws';

/** The words and the usage of each buffer. wgsl/lib/batch.wgsl says what they hold. */
function buffersFor(chunk: Chunk, capacity: Sizes, { arity, stride }: CutFormat): Record<BufferName, [number, number]> {
  const { STORAGE, UNIFORM, INDIRECT, VERTEX, INDEX } = Usage;
  return {
    batch: [layout.Batch.words, UNIFORM],
    ranges: [capacity.ranges * layout.ClusterRange.words, STORAGE],
    planeList: [capacity.planes * Plane.words, STORAGE],
    work: [layout.Work.leaves + capacity.leaves * layout.LeafState.words, STORAGE],
    keptGroups: [capacity.groups * layout.KeptGroup.words, STORAGE],
    clusterStates: [capacity.clusters * layout.ClusterState.words, STORAGE],
    lists: [2 * capacity.clusters + capacity.leaves, STORAGE],
    jobs: [capacity.jobs * layout.Job.words, STORAGE],
    polygonDispatch: [DispatchStruct.words, STORAGE | INDIRECT],
    newIndices: [capacity.newPrimitives * arity, STORAGE],
    // The chunk's own vertices and then the new ones, so that one draw keeps the order of the primitives.
    drawnVertices: [(firstNewVertexOf(chunk) + capacity.newVertices) * stride, STORAGE | VERTEX],
    output: [capacity.primitives * arity, STORAGE | INDEX],
    draws: [(1 + capacity.parts) * IndexedDraw.words, STORAGE | INDIRECT],
  };
}

export const bytesOfBatch = (chunk: Chunk, capacity: Sizes, format: CutFormat): number =>
  Object.values(buffersFor(chunk, capacity, format)).reduce((sum, [words]) => sum + words * 4, 0);

/** The buffers and passes that cut ranges of one chunk. Most cuts are one batch. */
export class Batch {
  readonly buffers: Readonly<Record<BufferName, GPUBuffer>>;
  /** The buffer that starts with the chunk's vertices in the mesh's space. */
  readonly sourceVertices: GPUBuffer;
  readonly firstNewVertex: number;
  readonly #passes: Record<BatchPass, Dispatch>;

  /** `shared` has the buffers that belong to the whole cut. */
  constructor(
    readonly setup: BatchSetup,
    readonly chunk: Chunk,
    readonly capacity: Sizes,
    allocation: Allocation,
    shared: Resources,
  ) {
    const { mesh, format, kernels } = setup;
    const entries = Object.entries(buffersFor(chunk, capacity, format));
    this.buffers = Object.fromEntries(
      entries.map(([name, [words, usage]]) => [name, allocation.create(name, usage, words)]),
    ) as Record<BufferName, GPUBuffer>;
    const { drawnVertices, polygonDispatch } = this.buffers;
    write(allocation.device, polygonDispatch, pack(DispatchStruct, { y: 1, z: 1 }));

    const words = chunk.vertexCount * mesh.format.stride;
    this.sourceVertices = format.transforms ? allocation.create('source', Usage.STORAGE, words) : drawnVertices;
    chunk.writeVertices(this.sourceVertices);

    this.firstNewVertex = firstNewVertexOf(chunk);
    const ownVertices = { buffer: drawnVertices, size: this.firstNewVertex * format.stride * 4 };
    const resources = {
      ...shared,
      ...chunk.buffers,
      ...this.buffers,
      primitives: chunk.buffers.indices,
      newPrimitives: this.buffers.newIndices,
      vertices: format.transforms ? this.sourceVertices : ownVertices,
      transformedVertices: ownVertices,
      newVertices: { buffer: drawnVertices, offset: ownVertices.size },
    };
    this.#passes = bindAll(kernelsFor(kernels, format), BATCH_PASSES, resources);
  }

  /** Records what must come before the compute pass. */
  prepare(encoder: GPUCommandEncoder, ring: Ring, plan: BatchPlan, encoded: View): void {
    const { mesh, format } = this.setup;
    const { buffers } = this;
    if (mesh.version) {
      const moved = this.chunk.movedVertices;
      encoder.copyBufferToBuffer(moved, 0, this.sourceVertices, 0, moved.size);
    }
    if (!plan.ranges.length) return;
    const views = plan.ranges.map(({ placement }) => placement.view);
    ring.copy(encoder, packBatch(plan, mesh, format, this.firstNewVertex), buffers.batch);
    ring.copy(encoder, packRanges(plan), buffers.ranges);
    ring.copy(encoder, packPlanes(views, encoded), buffers.planeList);
    encoder.clearBuffer(buffers.work, 0, layout.Work.leaves * 4);
    encoder.clearBuffer(buffers.clusterStates, 0, plan.sizes.clusters * layout.ClusterState.words * 4);
    encoder.clearBuffer(buffers.polygonDispatch, DispatchStruct.x * 4, 4);
  }

  /** Each pass gets a bound on its items. How many there are, it reads from what the passes before it counted. */
  dispatch(pass: GPUComputePassEncoder, { sizes }: BatchPlan): void {
    if (!sizes.ranges) return;
    const passes = this.#passes;
    if (this.setup.format.transforms) passes.transformVertices(pass, this.chunk.vertexCount);
    passes.cullGroups(pass, sizes.groups);
    passes.classifyClusters(pass, sizes.groups * CLUSTERS_PER_GROUP);
    passes.classifyLeaves(pass, sizes.clusters * LEAVES_PER_CLUSTER);
    passes.classifyPrimitives(pass, sizes.leaves);
    passes.splitTriangles(pass, sizes.jobs);
    if (sizes.jobs) passes.clipPolygons(pass, this.buffers.polygonDispatch);
    passes.scanLeaves(pass, sizes.clusters);
    passes.scanClusters(pass, sizes.clusters / CLUSTERS_PER_BLOCK);
    passes.emitClusters(pass, sizes.primitives);
    passes.emitLeaves(pass, sizes.leaves);
    passes.writeDraws(pass, sizes.parts);
  }
}
