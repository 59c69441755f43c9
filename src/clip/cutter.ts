import { Params } from '../../wgsl/lib/params.wgsl?layout';
import { Allocation, Usage } from '../gpu/allocation.js';
import { Ring } from '../gpu/ring.js';
import type { ClipMesh } from '../mesh/mesh.js';
import { OutputBound } from './bound.js';
import type { ContourPasses, ContourStage } from './contour-stage.js';
import { type CutFormat, vertexLayoutOf } from './format.js';
import type { ClipKernels } from './kernels.js';
import { OutputPool } from './output-pool.js';
import type { CutSetup, Output, PlannedBatch } from './output.js';
import { packParams, packPlanes } from './pack.js';
import { type BatchPlan, limitsOf, planBatches } from './plan.js';
import type { EncodeOptions } from './types.js';
import { type EncodeView, viewOf } from './view.js';

/** One call of `encode` that recorded work. Its serial reaches the GPU only if its encoder is submitted. */
export interface Encoded<Passes extends ContourPasses = ContourPasses> {
  readonly serial: number;
  /** All that the result depends on. */
  readonly key: readonly number[];
  view: EncodeView;
  readonly meshVersion: number;
  readonly output: Output<Passes>;
  /** Those of the mesh's own chunks, and those of its patches, which are never drawn. */
  readonly drawn: readonly PlannedBatch[];
  readonly patches: readonly PlannedBatch[];
}

/** How many encodes a read can look back over, to find the one that was submitted. */
const REMEMBERED = 64;
/** To start with: enough for the usual encodes that wait to be submitted. */
const RING_WORDS = 2 ** 14;

const same = (a: readonly number[], b: readonly number[]): boolean =>
  a.length === b.length && a.every((value, i) => value === b[i]);

/** Records and draws the cut of one mesh. */
export class Cutter<Passes extends ContourPasses = ContourPasses> {
  readonly vertexLayout: GPUVertexBufferLayout[];
  readonly allocation: Allocation;
  readonly setup: CutSetup<Passes>;
  /** What is destroyed with the cut. */
  readonly dependents = new Set<{ destroy(): void }>();
  /** Oldest first. */
  history: Encoded<Passes>[] = [];
  readonly #ring: Ring;
  readonly #outputs: OutputPool<Passes>;
  #serial = 0;
  /** Whether the GPU may lack the latest encode, so that the next must not count on it. */
  #stale = false;

  constructor(mesh: ClipMesh, format: CutFormat, kernels: ClipKernels, stage?: ContourStage<Passes>) {
    this.vertexLayout = [vertexLayoutOf(format)];
    this.allocation = new Allocation(mesh.gpu.device, 'createCut');
    this.#ring = new Ring(this.allocation, RING_WORDS);
    const params = this.allocation.create('params', Usage.UNIFORM, Params.words);
    this.setup = { mesh, format, kernels, stage, params, limits: limitsOf(format, mesh.gpu.bindingBytes) };
    this.#outputs = new OutputPool(this.setup, (freed) => {
      this.history = this.history.filter(({ output }) => output !== freed);
    });
    mesh.dependents.add(this);
  }

  /** Throws if the cut cannot be used. Buffers that got no memory are reported once, and then given up. */
  checkUsable(operation: string): void {
    if (this.allocation.destroyed) throw new Error(`${operation}: the cut was destroyed`);
    const failure = this.allocation.failure ?? this.setup.stage?.allocation.failure;
    if (failure) throw failure;
    this.setup.mesh.checkUsable(operation);
    const outputFailure = this.#outputs.takeFailure();
    if (!outputFailure) return;
    this.#stale = true;
    throw outputFailure;
  }

  /** The encode that draws use. */
  latest(operation: string): Encoded<Passes> {
    this.checkUsable(operation);
    const latest = this.history.at(-1);
    if (!latest) throw new Error(`${operation}: the cut has no encode yet`);
    return latest;
  }

  encode(encoder: GPUCommandEncoder, options: EncodeOptions = {}): void {
    this.checkUsable('encode');
    if (!encoder?.beginComputePass) throw new TypeError('encode: encoder must be a GPUCommandEncoder');
    const { mesh, format } = this.setup;
    const view = viewOf(options, mesh.extent);
    const params = packParams(view.origin, format.transforms ? view.matrix : undefined);
    const key = [mesh.version, Number(view.keepOutside), ...params, ...packPlanes([view], view), ...view.planeIds];
    const previous = this.history.at(-1);
    if (previous && same(previous.key, key) && !options.force && !this.#stale) {
      previous.view = view;
      return this.#outputs.age(encoder, previous.output);
    }

    const [output, planned] = this.#outputs.choose((isRough) => this.#plan(view, isRough), previous?.output);
    const serial = (params[Params.serial] = ++this.#serial);
    mesh.positionsFence.hold(encoder);
    this.#ring.copy(encoder, params, this.setup.params);
    output.record(encoder, this.#ring, planned, view);

    const drawn = planned.filter(({ chunk }) => !mesh.patchChunks.includes(chunk));
    const patches = planned.slice(drawn.length);
    this.history.push({ serial, key, view, meshVersion: mesh.version, output, drawn, patches });
    if (this.history.length > REMEMBERED) this.history.shift();
    this.#stale = false;
    this.#outputs.age(encoder, output);
  }

  draw(pass: GPURenderPassEncoder): void {
    const { drawn } = this.latest('draw');
    if (!pass?.drawIndexedIndirect) throw new TypeError('draw: pass must be a GPURenderPassEncoder');
    for (const { batch } of drawn) {
      pass.setVertexBuffer(0, batch.buffers.drawnVertices);
      pass.setIndexBuffer(batch.buffers.output, 'uint32');
      pass.drawIndexedIndirect(batch.buffers.draws, 0);
    }
  }

  /** Takes note that a read found the GPU at `serial`, when `expected` was the latest. */
  observe(serial: number, expected: Encoded<Passes>): void {
    if (expected !== this.history.at(-1)) return;
    if (serial === expected.serial) this.#outputs.freeAllBut(expected.output);
    else this.#stale = true;
  }

  destroy(): void {
    for (const dependent of this.dependents) dependent.destroy();
    this.#outputs.freeAllBut();
    this.allocation.destroy();
    this.setup.mesh.dependents.delete(this);
  }

  #plan(view: EncodeView, isRough: boolean): BatchPlan[] {
    const { mesh, format, stage, limits } = this.setup;
    const chunks = stage ? [...mesh.chunks, ...mesh.patchChunks] : mesh.chunks;
    const placement = { view, mirrored: false };
    const ranges = chunks.map((chunk) => ({
      placement,
      chunk,
      first: 0,
      end: chunk.clusterCount,
      tree: view.box ? chunk.tree : undefined,
    }));
    return planBatches(chunks, ranges, new OutputBound(format, isRough, stage?.bodySize ?? Infinity), limits);
  }
}
