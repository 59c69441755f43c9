import { checkBytes } from '../base/check.js';
import { Chunk, planChunks } from './chunk.js';
import { Allocation, type Gpu } from '../gpu/allocation.js';
import { dataOf, formatOf, type MeshData, type MeshFormat, type Run, runsOf } from './input.js';
import { emptyBoxes, mergeBox } from '../base/primitives.js';
import type { MeshOptions, MeshUpdate, Topology } from '../clip/types.js';
import { Updater } from './update.js';
import { type Extent, originOf } from '../clip/view.js';

/** A mesh on the GPU, with the copy on the CPU that bounds, picks and reads need. */
export class ClipMesh {
  readonly format: MeshFormat;
  readonly topology: Topology;
  readonly vertexCount: number;
  readonly primitiveCount: number;
  readonly partCount: number;
  readonly runs: readonly Run[];
  readonly chunks: readonly Chunk[];
  /** Chunks of primitives that are clipped for their contours but never drawn. */
  hiddenChunks: readonly Chunk[] = [];
  readonly allocation: Allocation;
  readonly cuts = new Set<{ destroy(): void }>();
  readonly updater: Updater;
  /** In the order of drawing. */
  primitives: MeshData;
  readonly #wRange: number[];
  #extent?: Extent;

  constructor(
    readonly gpu: Gpu,
    options: MeshOptions,
  ) {
    const format = (this.format = formatOf(options));
    const indexCount = format.primitiveCount * format.arity;
    const bytes = (format.vertexCount * format.stride + 2 * indexCount) * 4;
    checkBytes('createMesh: the mesh with one cut', bytes, gpu.maxBytes, 'maxBytes');
    const parts = options.parts ?? [{ first: 0, count: indexCount }];
    const runs = (this.runs = runsOf(parts, format));
    this.primitives = dataOf(options, format, runs);

    this.topology = format.topology;
    this.vertexCount = format.vertexCount;
    this.primitiveCount = format.primitiveCount;
    this.partCount = parts.length;
    this.#wRange = options.wRange ?? [1, 1];
    this.allocation = new Allocation(gpu.device, 'createMesh');
    this.updater = new Updater(this);

    const sorted = !!options.reorder && runs.length === 1;
    const plans = planChunks(this.primitives, { runs, bindingBytes: gpu.bindingBytes, sorted });
    this.chunks = this.allocation.guard(() => plans.map((plan) => new Chunk(this.allocation, plan, this.primitives)));
    this.#extent = this.#measure();
  }

  get extent(): Extent {
    if (this.updater.positionsUnknown) return { box: null, origin: [0, 0, 0], wRange: this.#wRange };
    return (this.#extent ??= this.#measure());
  }

  #measure(): Extent {
    const box = emptyBoxes(1);
    for (const { census } of this.chunks) mergeBox(box, 0, census.box, 0);
    const affine = this.chunks.length && this.format.fields[0].size === 3;
    return { box, origin: affine ? originOf(box) : [0, 0, 0], wRange: this.#wRange };
  }

  setVertices(vertices: Float32Array, positionsChanged: boolean): void {
    this.primitives = { ...this.primitives, vertices };
    for (const chunk of [...this.chunks, ...this.hiddenChunks]) chunk.setVertices(vertices, positionsChanged);
    if (positionsChanged) this.#extent = undefined;
  }

  checkUsable(operation: string): void {
    if (this.allocation.destroyed) throw new Error(`${operation}: the mesh was destroyed`);
    if (this.allocation.failure) throw this.allocation.failure;
  }

  update(data: MeshUpdate, encoder?: GPUCommandEncoder): void {
    this.checkUsable('update');
    this.updater.update(data, encoder);
  }

  destroy(): void {
    for (const cut of this.cuts) cut.destroy();
    this.allocation.destroy();
  }
}
