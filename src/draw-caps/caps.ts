import { COLOR_COLUMNS, Style } from '../../wgsl/draw-caps/draw.wgsl?layout';
import { checkChoice } from '../base/check.js';
import { Cutter } from '../clip/cutter.js';
import { Allocation } from '../gpu/allocation.js';
import { PENDING_ENCODERS, Ring } from '../gpu/ring.js';
import type { Cut } from '../core/types.js';
import type { CapBuffers, CapDraw } from '../caps/cap-buffers.js';
import { texelsOf } from './colors.js';
import { COVERED, nearerOf, OPEN, type PipelineName, type Pipelines, pipelinesFor } from './pipelines.js';
import { lookOf } from './style.js';
import type { Caps, CapsDrawOptions, CapsOptions } from './types.js';

/** Words between dynamic offsets, on default limits. */
const ALIGNMENT = 64;
const TEXTURE_USAGE = 2 | 4; // COPY_DST | TEXTURE_BINDING

class CutCaps implements Caps {
  readonly #allocation: Allocation;
  readonly #ring: Ring;
  readonly #colors: GPUTexture;
  readonly #groups = new Map<GPUBuffer, GPUBindGroup>();
  #run?: object;

  constructor(
    readonly cutter: Cutter<CapBuffers>,
    readonly pipelines: Pipelines,
    readonly options: CapsOptions,
  ) {
    const { gpu, partCount } = cutter.setup.mesh;
    const size = [Math.min(partCount, COLOR_COLUMNS) || 1, Math.ceil(partCount / COLOR_COLUMNS) || 1];
    const texels = texelsOf('createCaps: colors', options.colors, partCount, size[0] * size[1]);
    const label = 'webgpu-clip cap colours';
    this.#colors = gpu.device.createTexture({ label, size, format: 'rgba32float', usage: TEXTURE_USAGE });
    this.#write(texels);
    this.#allocation = new Allocation(gpu.device, 'caps.draw');
    this.#ring = new Ring(this.#allocation, (PENDING_ENCODERS + 2) * 2 * ALIGNMENT, ALIGNMENT);
    cutter.dependents.add(this);
  }

  setColors(colors: ArrayLike<number>): void {
    this.#checkUsable('setColors');
    const { width, height } = this.#colors;
    this.#write(texelsOf('setColors: colors', colors ?? [], this.cutter.setup.mesh.partCount, width * height));
  }

  draw(pass: GPURenderPassEncoder, options: CapsDrawOptions): void {
    this.#checkUsable('caps.draw');
    const { view, output } = this.cutter.latest('caps.draw');
    const { style, seenFromFront } = lookOf(options, view, nearerOf(this.options));
    const { fill = true, outlineWidth } = options;
    const buffers = output.contourPasses;
    if (!buffers || !seenFromFront.length || !(fill || outlineWidth)) return;

    const [uniforms, offset] = this.#ring.push(this.#currentRun(), style);
    pass.setBindGroup(0, this.#groupFor(uniforms), [offset]);
    const draw = (name: PipelineName, reference: number, [vertices, offset]: CapDraw): void => {
      pass.setPipeline(this.pipelines[name]);
      pass.setStencilReference(reference);
      const slots = name === 'border' || name === 'outline' ? 3 : 1;
      for (let slot = 0; slot < slots; slot++) pass.setVertexBuffer(slot, vertices, slot * 12);
      pass.drawIndirect(buffers.draws, offset);
    };

    seenFromFront.forEach((fromFront, plane) => {
      const cover = !fill ? 'coverUnseen' : fromFront ? 'coverFront' : 'coverBack';
      draw('set', OPEN, buffers.face(plane));
      for (let layer = 0; layer < buffers.layerCount; layer++) {
        draw('wind', OPEN, buffers.fans(plane, layer));
        draw(cover, COVERED, buffers.cover(plane, layer));
      }
      if (outlineWidth) draw('border', COVERED, buffers.border(plane));
      draw('set', 0, buffers.face(plane));
    });
    if (outlineWidth) draw('outline', 0, buffers.outline);
  }

  destroy(): void {
    this.#allocation.destroy();
    this.#colors.destroy();
    this.cutter.dependents.delete(this);
  }

  /** A pass does not tell its encoder, so draws that follow each other with no wait count as one encoder's. */
  #currentRun(): object {
    if (!this.#run) queueMicrotask(() => (this.#run = undefined));
    return (this.#run ??= {});
  }

  #checkUsable(operation: string): void {
    if (this.#allocation.destroyed) throw new Error(`${operation}: the caps were destroyed`);
    if (this.#allocation.failure) throw this.#allocation.failure;
  }

  #write(texels: Float32Array<ArrayBuffer>): void {
    const texture = this.#colors;
    const { width, height } = texture;
    this.cutter.setup.mesh.gpu.device.queue.writeTexture({ texture }, texels, { bytesPerRow: width * 16 }, [
      width,
      height,
    ]);
  }

  #groupFor(buffer: GPUBuffer): GPUBindGroup {
    const group =
      this.#groups.get(buffer) ??
      this.#allocation.device.createBindGroup({
        label: 'webgpu-clip caps',
        layout: this.pipelines.layout,
        entries: [
          { binding: 0, resource: { buffer, size: Style.words * 4 } },
          { binding: 1, resource: this.#colors.createView({ label: 'webgpu-clip cap colours' }) },
        ],
      });
    this.#groups.set(buffer, group);
    return group;
  }
}

/** Prepares to draw the caps and outlines of a cut that has `sections: true`. Destroying the cut frees them too. */
export async function createCaps(cut: Cut, options: CapsOptions): Promise<Caps> {
  if (!(cut instanceof Cutter) || !cut.setup.stage) {
    throw new TypeError('createCaps: cut must be a cut of triangles that was made with sections: true');
  }
  const formats = ['depth24plus-stencil8', 'depth32float-stencil8'];
  checkChoice('createCaps: depthStencilFormat', options?.depthStencilFormat, formats);
  checkChoice('createCaps: sampleCount', options.sampleCount ?? 1, [1, 4]);
  checkChoice('createCaps: depthCompare', options.depthCompare ?? 'less', [
    'less',
    'less-equal',
    'greater',
    'greater-equal',
  ]);
  if (typeof options.colorFormat !== 'string') throw new TypeError('createCaps: colorFormat must be a texture format');
  const pipelines = await pipelinesFor(cut.mesh.clipper.device, options);
  cut.checkUsable('createCaps');
  return new CutCaps(cut, pipelines, { ...options });
}
