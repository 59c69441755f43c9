import { Draw } from '../../wgsl/render/raster.wgsl?layout';
import type { Cut, Mesh } from '../core/types.js';
import { Usage, write } from '../gpu/allocation.js';
import { ClipMesh } from '../mesh/mesh.js';
import { IDENTITY } from '../state/matrices.js';
import type { Rectangle } from '../state/window.js';
import type { Framebuffer } from './framebuffer.js';
import { needsGuardBand, withGuardBand } from './guard-band.js';
import { type Pipelines, pipelinesOf } from './pipelines.js';
import { withWholeViewport } from './points.js';
import type { ClearValues, ColorSource, DrawState } from './types.js';

/** It bounds the uniforms, and the memory of cuts that wait to be freed. */
const DRAWS_PER_SUBMIT = 128;
/** WebGPU's default alignment of a uniform binding, 256 bytes. */
const SLOT_FLOATS = 64;

/** Where a draw lands. */
interface Placement {
  readonly matrix: readonly number[];
  readonly viewport: Readonly<DrawState['raster']['viewport']>;
  readonly scissor: Rectangle;
}

const isEmpty = ([, , width, height]: readonly number[]): boolean => !width || !height;

/**
 * Clips cuts and rasterizes them into a framebuffer, in order. Clipping has an encoder of its own that is submitted
 * first, so that all the draws of one submit share a render pass.
 */
export class Rasterizer {
  readonly #device: GPUDevice;
  readonly #pipelines: Pipelines;
  readonly #uniformBuffer: GPUBuffer;
  readonly #bindGroup: GPUBindGroup;
  readonly #uniforms = new Float32Array(DRAWS_PER_SUBMIT * SLOT_FLOATS);
  #drawCount = 0;
  #encoders?: { clip: GPUCommandEncoder; raster: GPUCommandEncoder };
  #pass?: GPURenderPassEncoder;
  #afterSubmit: (() => void)[] = [];

  /** Submit before replacing `framebuffer`. */
  constructor(public framebuffer: Framebuffer) {
    const device = (this.#device = framebuffer.device);
    const label = 'webgpu-clip draws';
    const usage = Usage.UNIFORM | Usage.COPY_DST;
    this.#pipelines = pipelinesOf(device);
    this.#uniformBuffer = device.createBuffer({ label, size: this.#uniforms.byteLength, usage });
    this.#bindGroup = device.createBindGroup({
      label,
      layout: this.#pipelines.bindGroupLayout,
      entries: [{ binding: 0, resource: { buffer: this.#uniformBuffer, size: Draw.words * 4 } }],
    });
  }

  /** `cut` has `space: 'clip'`. It holds one result, so submit before drawing it again. */
  draw(cut: Cut, color: ColorSource, state: DrawState): void {
    const allCulled = state.fragment.cullMode === 'both' && cut.mesh.topology === 'triangle-list';
    if (allCulled || isEmpty(state.raster.viewport) || isEmpty(state.fragment.scissor)) return;
    const { clip, raster, fragment } = this.#widened(cut.mesh, state);
    if (this.#drawCount === DRAWS_PER_SUBMIT) this.submit();
    cut.encode(this.#open().clip, clip);
    const pipeline = this.#pipelines.forDraw(cut, color, state);
    cut.draw(this.#prepare(pipeline, { ...raster, scissor: fragment.scissor }, 'rgba' in color ? color.rgba : []));
  }

  clear(values: ClearValues, scissor: Rectangle): void {
    const { width, height } = this.framebuffer;
    if (isEmpty(scissor)) return;
    if (scissor[2] === width && scissor[3] === height) {
      this.#pass?.end();
      this.#pass = this.framebuffer.beginPass(this.#open().raster, values);
      return;
    }
    // A load operation ignores the scissor, so part of the framebuffer is cleared by drawing over it.
    if (this.#drawCount === DRAWS_PER_SUBMIT) this.submit();
    const { color = [], depth = 0 } = values;
    const placement: Placement = { matrix: IDENTITY, viewport: [...scissor, depth, depth], scissor };
    this.#prepare(this.#pipelines.forClear(values), placement, color).draw(3);
  }

  /** Runs `release` once what was drawn so far is submitted. */
  afterSubmit(release: () => void): void {
    this.#afterSubmit.push(release);
  }

  submit(): void {
    if (this.#encoders) {
      const { clip, raster } = this.#encoders;
      this.#pass?.end();
      write(this.#device, this.#uniformBuffer, this.#uniforms.subarray(0, this.#drawCount * SLOT_FLOATS));
      this.#device.queue.submit([clip.finish(), raster.finish()]);
      this.#encoders = this.#pass = undefined;
      this.#drawCount = 0;
    }
    for (const release of this.#afterSubmit.splice(0)) release();
  }

  /** Submits what waits, and frees the framebuffer too. */
  destroy(): void {
    this.submit();
    this.#uniformBuffer.destroy();
    this.framebuffer.destroy();
  }

  /** `state`, with the room around the viewport that the mesh's primitives need. */
  #widened(mesh: Mesh, state: DrawState): DrawState {
    if (mesh.topology === 'point-list') return { ...state, raster: withWholeViewport(state.raster, this.framebuffer) };
    const hasFaces = mesh instanceof ClipMesh && mesh.topology === 'triangle-list';
    return hasFaces && needsGuardBand(mesh.extent, state.clip) ? withGuardBand(state) : state;
  }

  #open(): { clip: GPUCommandEncoder; raster: GPUCommandEncoder } {
    return (this.#encoders ??= {
      clip: this.#device.createCommandEncoder({ label: 'webgpu-clip clip' }),
      raster: this.#device.createCommandEncoder({ label: 'webgpu-clip raster' }),
    });
  }

  /** The pass, ready for one draw. */
  #prepare(pipeline: GPURenderPipeline, placement: Placement, color: readonly number[]): GPURenderPassEncoder {
    const { matrix, viewport, scissor } = placement;
    const slot = this.#drawCount++ * SLOT_FLOATS;
    this.#uniforms.set(matrix, slot + Draw.matrix);
    this.#uniforms.set(color, slot + Draw.color);
    this.#uniforms.set(viewport.slice(4), slot + Draw.depthRange);
    this.#uniforms.set(viewport.slice(2, 4), slot + Draw.viewportSize);

    const pass = (this.#pass ??= this.framebuffer.beginPass(this.#open().raster, {}));
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, this.#bindGroup, [slot * 4]);
    pass.setViewport(...viewport);
    pass.setScissorRect(...scissor);
    return pass;
  }
}
