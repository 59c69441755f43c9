import { emptyBoxes, mergeBox } from '../base/boxes.js';
import { interleave } from '../base/primitives.js';
import { inTurn, type Task } from '../base/task.js';
import type { Allocation, Gpu } from '../gpu/allocation.js';
import { Fence } from '../gpu/fence.js';
import { type Chunk, makingChunks } from './chunk.js';
import type { MeshData } from './data.js';
import { type Extent, originOf } from './extent.js';
import type { Field, MeshFormat, Run } from './input.js';
import type { LoadedMesh } from './load.js';
import type { MeshUpdate, Topology } from './types.js';
import { type CheckedUpdate, checkUpdate } from './update-input.js';
import { type MeshKernels, Updater } from './updater.js';

/** A mesh on the GPU, with the copy on the CPU that bounds, picks and reads need. */
export class ClipMesh {
  readonly format: MeshFormat;
  readonly topology: Topology;
  readonly vertexCount: number;
  readonly primitiveCount: number;
  readonly partCount: number;
  readonly runs: readonly Run[];
  /** For each part, the first part of its solid. */
  readonly bodies: Uint32Array;
  readonly chunks: readonly Chunk[];
  /** Of the triangles that span holes. They are clipped for their contours, and never drawn. */
  patchChunks: readonly Chunk[] = [];
  readonly allocation: Allocation;
  /** What is destroyed with the mesh. */
  readonly dependents = new Set<{ destroy(): void }>();
  /** In the order of drawing. */
  primitives: MeshData;
  /** Counts updates. */
  version = 0;
  /** The fields whose latest values came from a GPU buffer, so that the CPU does not have them. */
  readonly onGpuOnly = new Set<Field>();
  /** An encode's buffers are sized for the positions of its time, so it must not run on later ones. */
  readonly positionsFence: Fence;
  readonly #updater: Updater;
  readonly #wRange: readonly number[];
  #extent?: Extent;

  constructor(
    readonly gpu: Gpu,
    kernels: MeshKernels,
    { format, runs, bodies, wRange, allocation, primitives, chunks }: LoadedMesh,
  ) {
    this.format = format;
    this.runs = runs;
    this.primitives = primitives;
    this.chunks = chunks;
    this.topology = format.topology;
    this.vertexCount = format.vertexCount;
    this.primitiveCount = format.primitiveCount;
    this.partCount = bodies.length;
    this.bodies = bodies;
    this.#wRange = wRange;
    this.allocation = allocation;
    this.positionsFence = new Fence(this.allocation, 'positions that mesh.update() replaced before this submit');
    this.#updater = new Updater(this.allocation, kernels, format, this.primitives.vertexOrder);
    this.#extent = this.#measure();
  }

  get positionsUnknown(): boolean {
    return this.onGpuOnly.has(this.format.fields[0]);
  }

  get extent(): Extent {
    if (this.positionsUnknown) return { box: null, origin: [0, 0, 0], wRange: this.#wRange };
    return (this.#extent ??= this.#measure());
  }

  checkUsable(operation: string): void {
    if (this.allocation.destroyed) throw new Error(`${operation}: the mesh was destroyed`);
    if (this.allocation.failure) throw this.allocation.failure;
  }

  update(data: MeshUpdate, encoder?: GPUCommandEncoder): void {
    this.checkUsable('update');
    const { arrays, buffers } = checkUpdate(data ?? {}, this.format, this.gpu.device, encoder);
    if (!arrays.size && !buffers.size) return;
    const [position] = this.format.fields;
    const chunks = [...this.chunks, ...this.patchChunks];
    // Both allocate before anything changes.
    const fromBuffers = this.#updater.prepareBuffers(chunks, buffers);
    const fromArrays = this.#updater.prepareArrays(chunks, arrays);

    this.#copyArrays(chunks, arrays);
    if (arrays.size) fromArrays();
    if (arrays.has(position)) this.positionsFence.break();
    if (buffers.has(position)) this.positionsFence.hold(encoder!);
    if (buffers.size) fromBuffers(encoder!);

    for (const field of arrays.keys()) this.onGpuOnly.delete(field);
    for (const field of buffers.keys()) this.onGpuOnly.add(field);
    this.version++;
  }

  /** Makes `patchChunks`, whose buffers belong to `allocation`. */
  *patching(allocation: Allocation, indices: Uint32Array, runs: readonly Run[]): Task<void> {
    // Patches are numbered after the mesh's own primitives.
    const firstPrimitive = this.primitiveCount;
    const division = { runs, bindingBytes: this.gpu.bindingBytes, sorted: false, compact: true, firstPrimitive };
    this.patchChunks = yield* makingChunks(allocation, { ...this.primitives, indices }, division);
  }

  /** Does ahead what would take longest in the first encode of the first cut. */
  uploadingVertices(): Task<void> {
    return inTurn(
      this.chunks,
      ({ vertexCount }) => vertexCount,
      (chunk) => chunk.uploadingVertices(),
    );
  }

  destroy(): void {
    for (const dependent of this.dependents) dependent.destroy();
    this.allocation.destroy();
  }

  #measure(): Extent {
    const box = emptyBoxes(1);
    for (const { tree } of this.chunks) mergeBox(box, 0, tree.box, 0);
    const affine = this.chunks.length && this.format.fields[0].size === 3;
    return { box, origin: affine ? originOf(box) : [0, 0, 0], wRange: this.#wRange };
  }

  /** Brings the CPU's vertices up to date. */
  #copyArrays(chunks: readonly Chunk[], arrays: CheckedUpdate['arrays']): void {
    const { stride, vertexOrder } = this.primitives;
    // Reads that are under way count on the first vertices. Later ones take theirs from the GPU.
    const vertices = this.version ? this.primitives.vertices : this.primitives.vertices.slice();
    for (const [{ offset, size }, values] of arrays) {
      interleave(values, size, vertices.subarray(offset), stride, vertexOrder);
    }
    this.primitives = { ...this.primitives, vertices };
    const positionsChanged = arrays.has(this.format.fields[0]);
    for (const chunk of chunks) chunk.setVertices(vertices, positionsChanged);
    if (positionsChanged) this.#extent = undefined;
  }
}
