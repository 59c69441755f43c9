import { Params } from '../../wgsl/lib/params.wgsl?layout';
import type { ClipAssembly } from '../assembly/assembly.js';
import { spellingCheck } from '../base/spelling.js';
import { Allocation, Usage } from '../gpu/allocation.js';
import { computePass } from '../gpu/kernel.js';
import { Ring } from '../gpu/ring.js';
import type { ClipMesh } from '../mesh/mesh.js';
import { limitsOf, planBatches } from '../plan/batches.js';
import { OutputBound } from '../plan/bound.js';
import { type CutFormat, vertexLayoutOf } from '../plan/format.js';
import { rangesOfInstances, rangesOfMesh } from '../plan/ranges.js';
import { select, type Selection } from '../plan/selection.js';
import { withResidue } from '../planes/residue.js';
import type { EncodeOptions } from '../planes/types.js';
import { type EncodeView, viewOf } from '../planes/view.js';
import type { ContourPasses, ContourStage } from './contour-stage.js';
import { DrawList, issueDraws } from './draws.js';
import { InstanceBuffers, instanceLayoutFrom } from './instance-buffers.js';
import type { ClipKernels } from './kernels.js';
import { OutputPool } from './output-pool.js';
import type { CutSetup, EncodePlan, Output, PlannedBatch } from './output.js';
import { packParams, packPlanes } from './pack.js';
import type { DrawOptions, IndirectDraw } from './types.js';

const spellEncode = spellingCheck<EncodeOptions>({
  planes: true,
  model: true,
  viewProjection: true,
  depthMode: true,
  keep: true,
  force: true,
  depthClip: true,
});

/** One call of `encode` that recorded work. Its serial reaches the GPU only if its encoder is submitted. */
export interface Encoded<Passes extends ContourPasses = ContourPasses> {
  readonly serial: number;
  /** All that the result depends on. */
  readonly key: readonly number[];
  view: EncodeView;
  /** Counts the updates of the mesh and the assembly. */
  readonly version: number;
  /** Counts those of the mesh alone. */
  readonly meshVersion: number;
  /** Only for an assembly. */
  readonly selection?: Selection;
  readonly draws: DrawList;
  readonly output: Output<Passes>;
  /** Those of the mesh's own chunks, and those of its patches, which are never drawn. */
  readonly drawn: readonly PlannedBatch[];
  readonly patches: readonly PlannedBatch[];
}

/** How many encodes a read can look back over, to find the one that was submitted. */
const REMEMBERED = 64;
/** And over how many states of an assembly, as each holds on to all its instances. */
const REMEMBERED_STATES = 8;
/** To start with: enough for the usual encodes that wait to be submitted. */
const RING_WORDS = 2 ** 14;

const same = (a: readonly number[], b: readonly number[]): boolean =>
  a.length === b.length && a.every((value, i) => value === b[i]);

/** Records and draws the cut of a mesh, or of an assembly. */
export class Cutter<Passes extends ContourPasses = ContourPasses> {
  readonly vertexLayout: GPUVertexBufferLayout[];
  readonly allocation: Allocation;
  readonly setup: CutSetup<Passes>;
  /** Only for an assembly. */
  readonly instances?: InstanceBuffers;
  /** What is destroyed with the cut. */
  readonly dependents = new Set<{ destroy(): void }>();
  /** Oldest first. */
  history: Encoded<Passes>[] = [];
  readonly #ring: Ring;
  readonly #outputs: OutputPool<Passes>;
  /** The draws when `drawsVersion` was last read, and its value. */
  #seenDraws?: DrawList;
  #drawsVersion = 0;
  #serial = 0;
  /** Whether the GPU may lack the latest encode, so that the next must not count on it. */
  #stale = false;

  constructor(
    mesh: ClipMesh,
    format: CutFormat,
    kernels: ClipKernels,
    stage?: ContourStage<Passes>,
    readonly assembly?: ClipAssembly,
  ) {
    this.vertexLayout = [vertexLayoutOf(format)];
    this.allocation = new Allocation(mesh.gpu.device, 'createCut');
    this.#ring = new Ring(this.allocation, RING_WORDS);
    const params = this.allocation.create('params', Usage.UNIFORM, Params.words);
    this.setup = { mesh, format, kernels, stage, params, limits: limitsOf(format, mesh.gpu.bindingBytes) };
    this.#outputs = new OutputPool(this.setup, (freed) => {
      this.history = this.history.filter(({ output }) => output !== freed);
    });
    if (assembly) {
      this.vertexLayout.push(instanceLayoutFrom(format.fields.length));
      const create = (): InstanceBuffers =>
        new InstanceBuffers(assembly, kernels.writeInstances, format.space === 'clip', this.allocation);
      this.instances = this.allocation.guard(create);
    }
    (assembly ?? mesh).dependents.add(this);
  }

  /** Counts the updates of the mesh and the assembly. */
  get version(): number {
    return this.setup.mesh.version + (this.assembly?.version ?? 0);
  }

  get drawsVersion(): number {
    const draws = this.history.at(-1)?.draws;
    if (draws !== this.#seenDraws && !(draws && this.#seenDraws?.equals(draws))) this.#drawsVersion++;
    this.#seenDraws = draws;
    return this.#drawsVersion;
  }

  /** Throws if the cut cannot be used. Buffers that got no memory are reported once, and then given up. */
  checkUsable(operation: string): void {
    if (this.allocation.destroyed) throw new Error(`${operation}: the cut was destroyed`);
    const failure = this.allocation.failure ?? this.setup.stage?.allocation.failure;
    if (failure) throw failure;
    this.setup.mesh.checkUsable(operation);
    this.assembly?.checkUsable(operation);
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
    spellEncode('encode', options);
    if (!encoder?.beginComputePass) throw new TypeError('encode: encoder must be a GPUCommandEncoder');
    const { mesh, format } = this.setup;
    const given = viewOf(options, (this.assembly ?? mesh).extent, format.isInstanced);
    const view = format.sections ? withResidue(given) : given;
    const params = packParams(view.origin, format.space === 'clip' ? view.matrix : undefined);
    // Instances take their planes from the exact ones.
    const planes = this.assembly ? view.planes.flatMap(({ exact }) => exact) : packPlanes([view], view);
    const key = [this.version, Number(view.keepOutside), view.viewPlaneCount, ...params, ...planes, ...view.planeIds];
    const previous = this.history.at(-1);
    if (previous && same(previous.key, key) && !options.force && !this.#stale) previous.view = view;
    else this.#remember(this.#record(encoder, view, params, key));
    this.#outputs.age(encoder, this.history.at(-1)!.output);
  }

  draws(options?: DrawOptions): readonly IndirectDraw[] {
    return this.latest('draws').draws.select('draws', options);
  }

  draw(pass: GPURenderPassEncoder | GPURenderBundleEncoder, options?: DrawOptions): void {
    const { draws } = this.latest('draw');
    if (!pass?.drawIndexedIndirect) throw new TypeError('draw: pass must be a GPURenderPassEncoder');
    issueDraws(pass, draws.select('draw', options));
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
    (this.assembly ?? this.setup.mesh).dependents.delete(this);
  }

  /** `params` is a `Params` struct for the view's own space. */
  #record(encoder: GPUCommandEncoder, view: EncodeView, params: Uint32Array, key: number[]): Encoded<Passes> {
    const { mesh, format } = this.setup;
    const ring = this.#ring;
    const selection = this.assembly && select(this.assembly, view, format);
    const [output, planned] = this.#outputs.choose(this.#planner(view, selection), this.history.at(-1)?.output);

    // Instances are cut in the mesh's space.
    const cutParams = selection ? packParams(mesh.extent.origin) : params;
    const serial = (cutParams[Params.serial] = ++this.#serial);
    const instancing = selection && { buffers: this.instances!, selection };
    const writeInstances = instancing?.buffers.prepare(encoder, ring, instancing.selection, params);
    mesh.positionsFence.hold(encoder);
    ring.copy(encoder, cutParams, this.setup.params);
    const cut = output.prepare(encoder, ring, planned, view, selection);
    computePass(encoder, 'clip', (pass) => {
      writeInstances?.(pass);
      cut(pass);
    });

    const drawn = planned.filter(({ chunk }) => !mesh.patchChunks.includes(chunk));
    const draws = new DrawList(drawn, mesh.partCount, instancing);
    return {
      serial,
      key,
      view,
      version: this.version,
      meshVersion: mesh.version,
      selection,
      draws,
      output,
      drawn,
      patches: planned.slice(drawn.length),
    };
  }

  #planner(view: EncodeView, selection?: Selection): (isRough: boolean) => EncodePlan {
    const { mesh, format, stage, limits } = this.setup;
    const chunkLists = stage ? [mesh.chunks, mesh.patchChunks] : [mesh.chunks];
    const ranges = chunkLists.flatMap((chunks) =>
      selection ? rangesOfInstances(chunks, selection.crossed) : rangesOfMesh(chunks, view),
    );
    const bodySize = stage && !selection ? stage.bodySize : Infinity;
    return (isRough) => ({
      view,
      plans: planBatches(chunkLists.flat(), ranges, new OutputBound(format, isRough, bodySize), limits),
      selection,
    });
  }

  #remember(encoded: Encoded<Passes>): void {
    const { history } = this;
    history.push(encoded);
    const statesKept = (): number => new Set(history.map(({ selection }) => selection?.instances)).size;
    while (history.length > REMEMBERED || statesKept() > REMEMBERED_STATES) history.shift();
    this.#stale = false;
  }
}
