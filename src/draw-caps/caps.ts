import { Style } from '../../wgsl/draw-caps/draw.wgsl?layout';
import { sequence } from '../base/primitives.js';
import type { CapBuffers, CapDraw } from '../caps/cap-buffers.js';
import { Cutter } from '../clip/cutter.js';
import type { Cut } from '../core/types.js';
import { Allocation } from '../gpu/allocation.js';
import { PENDING_ENCODERS } from '../gpu/encoder-clock.js';
import { Ring } from '../gpu/ring.js';
import { checkOptions, checkStyleSuits, spellCaps, spellCapsDraw } from './options.js';
import { Owners } from './owners.js';
import { COVERED, nearerOf, OPEN, type PipelineName, type Pipelines, pipelinesFor } from './pipelines.js';
import { lookOf } from './style.js';
import type { Caps, CapsDrawOptions, CapsOptions } from './types.js';

/** Words between dynamic offsets, on default limits. */
const ALIGNMENT = 64;
/** Room for two draws in each encoder that may be waiting. */
const RING_WORDS = (PENDING_ENCODERS + 2) * 2 * Math.ceil(Style.words / ALIGNMENT) * ALIGNMENT;

function ownersOf({ assembly, setup: { mesh } }: Cutter<CapBuffers>, colors?: ArrayLike<number>): Owners {
  const parts = sequence(assembly?.instanceCount ?? mesh.partCount);
  for (const { index, body } of assembly?.snapshot() ?? []) parts[index] = body;
  return new Owners(mesh.gpu.device, assembly ? 'instances' : 'parts', parts, colors);
}

class CutCaps implements Caps {
  readonly #allocation: Allocation;
  readonly #ring: Ring;
  readonly #owners: Owners;
  readonly #groups = new Map<GPUBuffer, GPUBindGroup>();
  #run?: object;

  constructor(
    readonly cutter: Cutter<CapBuffers>,
    readonly pipelines: Pipelines,
    readonly options: CapsOptions,
  ) {
    this.#owners = ownersOf(cutter, options.colors);
    this.#allocation = new Allocation(cutter.allocation.device, 'caps.draw');
    this.#ring = new Ring(this.#allocation, RING_WORDS, ALIGNMENT);
    cutter.dependents.add(this);
  }

  setColors(colors: ArrayLike<number>): void {
    this.#checkUsable('setColors');
    this.#owners.check('setColors: colors', colors ?? []);
    this.#owners.write(colors);
  }

  draw(pass: GPURenderPassEncoder, options: CapsDrawOptions): void {
    this.#checkUsable('caps.draw');
    spellCapsDraw('caps.draw', options);
    const { view, output } = this.cutter.latest('caps.draw');
    const { style, seenFromFront } = lookOf(options, view, nearerOf(this.options));
    checkStyleSuits(this.options, options);
    const { fill = true, outlineWidth } = options;
    const buffers = output.contourPasses;
    if (!buffers?.layers.some(({ length }) => length) || !(fill || outlineWidth)) return;

    const [uniforms, offset] = this.#ring.push(this.#currentRun(), style);
    pass.setBindGroup(this.pipelines.group, this.#groupFor(uniforms), [offset]);
    const draw = (name: PipelineName, reference: number, [vertices, offset]: CapDraw): void => {
      pass.setPipeline(this.pipelines[name]!);
      pass.setStencilReference(reference);
      const slots = name === 'border' || name === 'outline' ? 3 : 1;
      for (let slot = 0; slot < slots; slot++) pass.setVertexBuffer(slot, vertices, slot * 12);
      pass.drawIndirect(buffers.draws, offset);
    };

    buffers.layers.forEach(({ length: layerCount }, plane) => {
      if (!layerCount) return;
      const cover = !fill ? 'coverUnseen' : seenFromFront[plane] ? 'coverFront' : 'coverBack';
      draw('set', OPEN, buffers.face(plane));
      for (let layer = 0; layer < layerCount; layer++) {
        if (layer && this.pipelines.unwind) draw('unwind', 0, buffers.cover(plane, layer - 1));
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
    this.#owners.texture.destroy();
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

  #groupFor(buffer: GPUBuffer): GPUBindGroup {
    const group =
      this.#groups.get(buffer) ??
      this.#allocation.device.createBindGroup({
        label: 'webgpu-clip caps',
        layout: this.pipelines.layout,
        entries: [
          { binding: 0, resource: { buffer, size: Style.words * 4 } },
          { binding: 1, resource: this.#owners.texture.createView({ label: 'webgpu-clip cap colours' }) },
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
  const { device } = cut.mesh.clipper;
  spellCaps('createCaps', options);
  checkOptions(options, device.limits);
  const given = { ...options };
  const pipelines = await pipelinesFor(device, given).catch((cause: Error) => {
    throw new Error(`createCaps: the device refuses these options: ${cause.message}`, { cause });
  });
  cut.checkUsable('createCaps');
  return new CutCaps(cut, pipelines, given);
}
