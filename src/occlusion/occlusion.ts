import { DrawnInstance } from '../../wgsl/assembly/write_instances.wgsl?layout';
import { CORRECT, Phase, PREDICT } from '../../wgsl/lib/culling.wgsl?layout';
import { NONE } from '../../wgsl/lib/sizes.wgsl?layout';
import { cached } from '../base/cached.js';
import { checkChoice, checkNumbers } from '../base/check.js';
import { floatsOf } from '../base/primitives.js';
import { spellingCheck } from '../base/spelling.js';
import { Cutter, type Encoded } from '../clip/cutter.js';
import { issueDraws } from '../clip/draws.js';
import { wholeDrawsOf } from '../clip/instance-buffers.js';
import type { Output } from '../clip/output.js';
import type { DrawOptions, IndirectDraw } from '../clip/types.js';
import type { Cut } from '../core/types.js';
import { Allocation, Usage } from '../gpu/allocation.js';
import { PENDING_ENCODERS } from '../gpu/encoder-clock.js';
import { computePass, type Resources } from '../gpu/kernel.js';
import { Ring } from '../gpu/ring.js';
import { pack } from '../gpu/struct.js';
import { blindCamera, packCamera } from './camera.js';
import { countIndices, type RecordedPhase } from './count.js';
import type { Culling } from './culler.js';
import { InstanceCuller } from './instances.js';
import { kernelsFor, type OcclusionKernels } from './kernels.js';
import { LeafCullers } from './leaves.js';
import { checkDepth, DepthPyramid, onTarget } from './pyramid.js';
import { sliceParts } from './slices.js';
import type { CorrectOptions, Occlusion, OcclusionOptions, PredictOptions } from './types.js';

/** To start with: enough for the usual frames that wait to be submitted. */
const RING_WORDS = 2 ** 14;

const spellOcclusion = spellingCheck<OcclusionOptions>({ sampleCount: true, depthCompare: true });
const spellPredict = spellingCheck<PredictOptions>({ viewProjection: true });
const spellCorrect = spellingCheck<CorrectOptions>({ depth: true });

/** From a call of `predict` to the next. */
interface Frame {
  readonly encoded: Encoded;
  readonly cullings: readonly Culling[];
  readonly camera: Float32Array;
  /** `predict`, and then `correct`. */
  readonly phases: RecordedPhase[];
}

function checkEncoder(operation: string, encoder: GPUCommandEncoder): void {
  if (!encoder?.beginComputePass) throw new TypeError(`${operation}: encoder must be a GPUCommandEncoder`);
}

class CutOcclusion implements Occlusion {
  readonly #allocation: Allocation;
  readonly #ring: Ring;
  readonly #pyramid: DepthPyramid;
  /** A `Phase` struct. */
  readonly #phase: GPUBuffer;
  /** What the passes of all cullers bind. */
  readonly #shared: Resources;
  readonly #instanceCullers: InstanceCuller[];
  readonly #leafCullers = new Map<Output, LeafCullers>();
  /** Oldest first. */
  #history: { output: Output; phases: RecordedPhase[] }[] = [];
  #frame?: Frame;
  #serial = 0;

  constructor(
    readonly cutter: Cutter,
    readonly kernels: OcclusionKernels,
    readonly options: Required<OcclusionOptions>,
  ) {
    const allocation = (this.#allocation = new Allocation(cutter.allocation.device, 'createOcclusion'));
    this.#ring = new Ring(allocation, RING_WORDS);
    const isReversed = options.depthCompare.startsWith('greater');
    this.#pyramid = new DepthPyramid(allocation, kernels.pyramid, isReversed, cutter.setup.mesh.topology);
    this.#phase = allocation.create('phase', Usage.UNIFORM, Phase.words);
    const drawnInstances =
      cutter.instances?.drawnInstances ?? allocation.create('no instances', Usage.STORAGE, DrawnInstance.words);
    this.#shared = { ...this.#pyramid.buffers, phase: this.#phase, drawnInstances };
    this.#instanceCullers = allocation.guard(() => this.#createInstanceCullers());
    cutter.dependents.add(this);
  }

  predict(encoder: GPUCommandEncoder, options: PredictOptions): void {
    this.#checkUsable('predict');
    checkEncoder('predict', encoder);
    spellPredict('predict', options);
    checkNumbers('predict: viewProjection', options?.viewProjection, 16);
    const encoded = this.cutter.latest('predict');
    const camera = packCamera(this.cutter.setup.format, encoded.view, options.viewProjection);
    const cullings = this.#frame?.encoded === encoded ? this.#frame.cullings : this.#cullingsOf(encoded);
    const frame: Frame = (this.#frame = { encoded, cullings, camera, phases: [] });
    this.#history = [...this.#history.slice(-PENDING_ENCODERS), { output: encoded.output, phases: frame.phases }];
    computePass(encoder, 'predict', this.#prepare(encoder, frame, PREDICT, camera));
  }

  correct(encoder: GPUCommandEncoder, options: CorrectOptions): void {
    const frame = this.#currentFrame('correct');
    if (frame.phases.length > CORRECT) throw new Error('correct: call predict first, in every frame');
    checkEncoder('correct', encoder);
    spellCorrect('correct', options);
    checkDepth(options?.depth, this.options.sampleCount);
    const { version, topology } = this.cutter.setup.mesh;
    // After an update, the mesh's boxes no longer bound what the cut wrote.
    const haveBoxesMoved = frame.encoded.meshVersion !== version;
    const camera = onTarget(haveBoxesMoved ? blindCamera() : frame.camera, options.depth, topology);
    const buildPyramid = this.#pyramid.prepare(encoder, this.#ring, options.depth, camera);
    const cull = this.#prepare(encoder, frame, CORRECT, camera);
    computePass(encoder, 'correct', (pass) => {
      buildPyramid(pass);
      cull(pass);
    });
  }

  draw(pass: GPURenderPassEncoder, options?: DrawOptions): void {
    if (!pass?.drawIndexedIndirect) throw new TypeError('draw: pass must be a GPURenderPassEncoder');
    issueDraws(pass, this.#drawsFor('draw', options));
  }

  draws(options?: DrawOptions): readonly IndirectDraw[] {
    return this.#drawsFor('draws', options);
  }

  async count(): Promise<number> {
    this.#checkUsable('count');
    const phases = this.#history.flatMap(({ phases }) => phases);
    const indices = await countIndices(this.#allocation.device, this.#phase, phases);
    return indices / this.cutter.setup.format.arity;
  }

  destroy(): void {
    this.#allocation.destroy();
    for (const { allocation } of this.#leafCullers.values()) allocation.destroy();
    this.cutter.dependents.delete(this);
  }

  #createInstanceCullers(): InstanceCuller[] {
    const { instances } = this.cutter;
    if (!instances) return [];
    const all = sliceParts(instances.assembly);
    return instances.assembly.mesh.chunks.flatMap((chunk) => {
      const parts = all.filter(({ clusters }) => clusters.chunk === chunk);
      if (!parts.length) return [];
      return new InstanceCuller(instances, chunk, parts, this.#allocation, this.kernels.instances!, this.#shared);
    });
  }

  #cullingsOf({ output, drawn, selection }: Encoded): Culling[] {
    for (const old of this.#leafCullers.keys()) if (old.allocation.destroyed) this.#forget(old);
    const leaves = cached(this.#leafCullers, output, () => new LeafCullers(output, this.kernels.leaves, this.#shared));
    const wholeDraws = selection ? wholeDrawsOf(this.cutter.assembly!, selection) : [];
    return [
      ...this.#instanceCullers.map((culler) => culler.cullingOf(wholeDraws)),
      ...drawn.filter(({ ranges }) => ranges.length).map((plan) => leaves.cullingOf(plan)),
    ];
  }

  /** Frees what was made for one of the cut's outputs. */
  #forget(output: Output): void {
    this.#leafCullers.get(output)!.allocation.destroy();
    this.#leafCullers.delete(output);
    this.#history = this.#history.filter((frame) => frame.output !== output);
    if (this.#frame?.encoded.output === output) this.#frame = undefined;
  }

  /** Starts a phase. Records what must come before the compute pass, and returns the cullers' share of that pass. */
  #prepare(
    encoder: GPUCommandEncoder,
    { encoded, cullings, phases }: Frame,
    kind: number,
    camera: Float32Array,
  ): (pass: GPUComputePassEncoder) => void {
    const serial = ++this.#serial;
    const firstCrossed = encoded.selection?.whole.reduce((sum, { count }) => sum + count, 0) ?? NONE;
    const words = pack(Phase, { kind, serial, firstCrossed });
    floatsOf(words).set(camera, Phase.camera);
    this.cutter.setup.mesh.positionsFence.hold(encoder);
    this.#ring.copy(encoder, words, this.#phase);
    phases.push({ serial, kind, drawn: [] });
    const shares = cullings.map((culling) => culling.prepare(encoder, this.#ring, kind));
    return (pass) => shares.forEach((share) => share(pass));
  }

  #drawsFor(operation: string, options?: DrawOptions): IndirectDraw[] {
    const { encoded, cullings, phases } = this.#currentFrame(operation);
    const { kind, drawn } = phases.at(-1)!;
    const draws: IndirectDraw[] = [];
    for (const draw of encoded.draws.select(operation, options)) {
      for (const culling of cullings) draws.push(...culling.replace(draw, kind));
    }
    drawn.push(draws);
    return draws;
  }

  #currentFrame(operation: string): Frame {
    this.#checkUsable(operation);
    if (!this.#frame) throw new Error(`${operation}: call predict first`);
    if (this.#frame.encoded !== this.cutter.latest(operation)) {
      throw new Error(`${operation}: the cut was encoded again, so call predict first`);
    }
    return this.#frame;
  }

  /** Buffers for an output that got no memory are reported once, and then given up. */
  #checkUsable(operation: string): void {
    if (this.#allocation.destroyed) throw new Error(`${operation}: the occlusion was destroyed`);
    if (this.#allocation.failure) throw this.#allocation.failure;
    for (const { output, allocation } of this.#leafCullers.values()) {
      if (!allocation.failure) continue;
      this.#forget(output);
      throw allocation.failure;
    }
  }
}

/** Prepares to draw one view of a cut without what is hidden in it. Each view needs its own. */
export async function createOcclusion(cut: Cut, options: OcclusionOptions = {}): Promise<Occlusion> {
  if (!(cut instanceof Cutter)) throw new TypeError('createOcclusion: cut must be a cut that a clipper made');
  spellOcclusion('createOcclusion', options);
  const { sampleCount = 1, depthCompare = 'less' } = options;
  checkChoice('createOcclusion: sampleCount', sampleCount, [1, 4]);
  checkChoice('createOcclusion: depthCompare', depthCompare, ['less', 'less-equal', 'greater', 'greater-equal']);
  const kernels = await kernelsFor(cut.allocation.device, cut.setup.format, sampleCount);
  cut.checkUsable('createOcclusion');
  return new CutOcclusion(cut, kernels, { sampleCount, depthCompare });
}
