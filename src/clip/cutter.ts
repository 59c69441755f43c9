import { checkChoice } from '../base/check.js';
import { Allocation, Usage } from '../gpu/allocation.js';
import { Params } from './layout.js';
import type { Field } from '../mesh/input.js';
import type { ClipMesh } from '../mesh/mesh.js';
import type { Need } from './need.js';
import { type ContourPasses, type ContourStage, type CutSetup, Output } from './output.js';
import type { CutFormat } from './plan.js';
import { PENDING_ENCODERS, Ring } from '../gpu/ring.js';
import type { CutOptions, EncodeOptions } from './types.js';
import { packView, type View, viewOf } from './view.js';

/** One call of `encode` that recorded work. Its serial reaches the GPU only if its encoder is submitted. */
export interface Encoded<Passes extends ContourPasses = ContourPasses> {
  readonly serial: number;
  view: View;
  readonly words: Uint32Array;
  readonly meshVersion: number;
  readonly output: Output<Passes>;
  readonly needs: readonly Need[];
}

/** How many encodes a read can look back over, to find the one that was submitted. */
const REMEMBERED = 64;
/** After this many encodes in a row that use little of the buffers, they shrink. */
const PATIENCE = 64;

const same = (a: Uint32Array | readonly number[], b: ArrayLike<number>): boolean =>
  a.length === b.length && a.every((value, i) => value === b[i]);

export function formatOfCut(mesh: ClipMesh, { space = 'object', sections = false }: CutOptions): CutFormat {
  checkChoice('createCut: space', space, ['object', 'clip']);
  const { arity, stride, fields } = mesh.format;
  const transforms = space === 'clip';
  if (!transforms && fields[0].size === 4) throw new TypeError("createCut: homogeneous positions need space 'clip'");
  return {
    arity,
    flat: fields.some((field) => field.flat),
    sections: sections && arity === 3,
    transforms,
    outStride: transforms ? stride - fields[0].size + 4 : stride,
  };
}

/** Records and draws the cut of one mesh, in buffers that follow the need. */
export class Cutter<Passes extends ContourPasses = ContourPasses> {
  /** The position and attributes within an output vertex. */
  readonly fields: readonly Field[];
  readonly vertexLayout: GPUVertexBufferLayout[];
  readonly allocation: Allocation;
  readonly setup: CutSetup<Passes>;
  /** What is destroyed with the cut. */
  readonly dependents = new Set<{ destroy(): void }>();
  /** Oldest first. */
  history: Encoded<Passes>[] = [];
  readonly #ring: Ring;
  /** The outputs that are not freed yet, each with the number of the last encoder that used it. */
  readonly #outputs = new Map<Output<Passes>, number>();
  #encoder?: GPUCommandEncoder;
  #encoderCount = 0;
  #serial = 0;
  #stale = false;
  #oversized = 0;
  /** The serial from which a rough bound is worth trying again. */
  #roughFrom = 0;

  constructor(mesh: ClipMesh, format: CutFormat, stage?: ContourStage<Passes>) {
    const grown = format.outStride - mesh.format.stride;
    this.fields = mesh.format.fields.map((field, i) =>
      i ? { ...field, offset: field.offset + grown } : { ...field, size: field.size + grown },
    );
    const attributes = this.fields.map(({ offset, size }, shaderLocation) => ({
      shaderLocation,
      offset: offset * 4,
      format: (size > 1 ? `float32x${size}` : 'float32') as GPUVertexFormat,
    }));
    this.vertexLayout = [{ arrayStride: format.outStride * 4, attributes }];
    this.allocation = new Allocation(mesh.gpu.device, 'createCut');
    this.#ring = new Ring(this.allocation, (PENDING_ENCODERS + 2) * Params.words);
    this.setup = { mesh, format, stage, params: this.allocation.create('params', Usage.UNIFORM, Params.words) };
    mesh.cuts.add(this);
  }

  /** Throws if the cut cannot be used. Buffers that got no memory are reported once, and then given up. */
  checkUsable(operation: string): void {
    if (this.allocation.destroyed) throw new Error(`${operation}: the cut was destroyed`);
    const failure = this.allocation.failure ?? this.setup.stage?.allocation.failure;
    if (failure) throw failure;
    this.setup.mesh.checkUsable(operation);
    for (const output of this.#outputs.keys()) {
      if (!output.allocation.failure) continue;
      this.#free(output);
      this.#stale = true;
      throw output.allocation.failure;
    }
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
    const { mesh, format, params, stage } = this.setup;
    const view = viewOf(options, mesh.extent, stage?.partSize);
    const words = packView(view, format.transforms);
    const { meshVersion } = mesh.updater;
    const previous = this.history.at(-1);
    const unchanged =
      previous?.meshVersion === meshVersion &&
      same(previous.words, words) &&
      same(previous.view.planeIds, view.planeIds);
    if (unchanged && !options.force && !this.#stale) {
      previous.view = view;
      return this.#age(encoder);
    }

    const [output, needs] = this.#outputFor(view, previous?.output);
    const serial = ++this.#serial;
    const stamped = words.slice();
    stamped[Params.serial] = serial;
    const [ring, offset] = this.#ring.push(encoder, stamped);
    mesh.updater.fence(encoder);
    encoder.copyBufferToBuffer(ring, offset, params, 0, words.byteLength);
    output.record(encoder, view);

    this.#stale = false;
    if (this.history.push({ serial, view, words, meshVersion, output, needs }) > REMEMBERED) this.history.shift();
    this.#age(encoder);
  }

  draw(pass: GPURenderPassEncoder): void {
    const { output } = this.latest('draw');
    if (!pass?.drawIndexedIndirect) throw new TypeError('draw: pass must be a GPURenderPassEncoder');
    for (const piece of output.drawn) piece.draw(pass);
  }

  /** Takes note that a read found the GPU at `serial`, when `expected` was the latest. */
  observe(serial: number, expected: Encoded<Passes>): void {
    if (expected !== this.history.at(-1)) return;
    // If its encoder was dropped, the next encode must not count on it.
    if (serial !== expected.serial) this.#stale = true;
    else for (const output of this.#outputs.keys()) if (output !== expected.output) this.#free(output);
  }

  destroy(): void {
    for (const dependent of this.dependents) dependent.destroy();
    for (const output of this.#outputs.keys()) this.#free(output);
    this.allocation.destroy();
    this.setup.mesh.cuts.delete(this);
  }

  #outputFor(view: View, current?: Output<Passes>): [Output<Passes>, Need[]] {
    const rough = this.#serial >= this.#roughFrom;
    const needs = current?.needsFor(view, rough) ?? [];
    const holds = current?.holds(needs);
    if (current && rough && !holds) {
      this.#roughFrom = this.#serial + PATIENCE;
      return this.#outputFor(view, current);
    }
    this.#oversized = holds && current?.dwarfs(needs, view) ? this.#oversized + 1 : 0;
    if (current && holds && this.#oversized < PATIENCE) return [current, needs];
    const output = new Output(this.setup, view, holds ? undefined : current);
    this.#outputs.set(output, this.#encoderCount);
    return [output, output.needsFor(view)];
  }

  /** Frees an output once three newer encoders have come and the task has ended: by then its own was submitted. */
  #age(encoder: GPUCommandEncoder): void {
    if (encoder !== this.#encoder) this.#encoderCount++;
    this.#encoder = encoder;
    for (const [output, lastUsed] of this.#outputs) {
      if (output === this.history.at(-1)?.output) {
        this.#outputs.set(output, this.#encoderCount);
      } else if (this.#encoderCount - lastUsed >= 3) {
        this.#outputs.set(output, Infinity);
        setTimeout(() => this.#free(output));
      }
    }
  }

  #free(output: Output<Passes>): void {
    output.allocation.destroy();
    this.#outputs.delete(output);
    this.history = this.history.filter((encoded) => encoded.output !== output);
  }
}
