import { WORD_BITS } from '../../wgsl/lib/plane.wgsl?layout';
import { FLAG_BITS, Solid } from '../../wgsl/lib/solid.wgsl?layout';
import { cached } from '../base/cached.js';
import { checkBytes } from '../base/check.js';
import type { ContourStage } from '../clip/contour-stage.js';
import { Allocation, Usage, write } from '../gpu/allocation.js';
import type { Extent } from '../mesh/extent.js';
import type { ClipMesh } from '../mesh/mesh.js';
import type { SolidReading } from '../solid/reading.js';
import { CapBuffers, capBytes, type CapTables } from './cap-buffers.js';
import type { CapKernels } from './kernels.js';
import { planLayers } from './layers.js';

function packSolid({ flags, patches }: SolidReading): Uint32Array {
  const perWord = WORD_BITS / FLAG_BITS;
  const words = new Uint32Array(Solid.flags + Math.ceil((flags.length + patches.length / 3 + 1) / perWord));
  words[Solid.primitiveCount] = flags.length;
  for (let i = 0; i < flags.length; i++) {
    words[Solid.flags + Math.floor(i / perWord)] |= flags[i] << ((i % perWord) * FLAG_BITS);
  }
  return words;
}

/** What the cuts of one mesh that have sections share: the mesh read as a solid, and its bodies in layers. */
export class SectionStage implements ContourStage<CapBuffers> {
  readonly reading: SolidReading;
  readonly allocation: Allocation;
  /** As of the latest encode. */
  latestTables!: CapTables;
  /** By whether the CPU knows the positions. One submit may hold encodes from before and after that changes. */
  readonly #buffers = new Map<boolean, CapTables['buffers']>();
  #box?: Extent['box'];

  constructor(
    readonly mesh: ClipMesh,
    readonly kernels: CapKernels,
    reading: SolidReading,
  ) {
    this.reading = reading;
    if (reading.patches.length && mesh.positionsUnknown) {
      throw new Error(
        'createCut: an open mesh needs its first cut with sections before positions come from a GPU buffer',
      );
    }
    this.allocation = new Allocation(mesh.gpu.device, 'createCut');
    this.allocation.guard(() => this.#tables());
  }

  get bodySize(): number {
    return this.mesh.runs.length > 1 ? this.#tables().layers.bodySize : Infinity;
  }

  reserve(needed: number, wanted: number): ReturnType<ContourStage<CapBuffers>['reserve']> {
    const { device, bindingBytes } = this.mesh.gpu;
    const { draws, fixed, largest, segment } = capBytes(this.#tables());
    checkBytes('encode: the list of cap draws', draws, device.limits.maxStorageBufferBindingSize, 'one binding');
    checkBytes('encode: the contour', needed * largest, bindingBytes, 'one binding');
    const capacity = Math.min(Math.max(wanted, 1), Math.floor(bindingBytes / largest));
    return {
      bytes: fixed + capacity * segment,
      create: (allocation) => new CapBuffers(() => this.#tables(), this.kernels, allocation, capacity),
    };
  }

  /** The layers are planned again if the positions have changed. */
  #tables(): CapTables {
    const { mesh, allocation } = this;
    const { box } = mesh.extent;
    if (box === this.#box) return this.latestTables;
    const layers = planLayers(mesh);
    const buffers = cached(this.#buffers, !!box, () => ({
      solid: allocation.upload('solid', Usage.STORAGE, packSolid(this.reading)),
      bodies: allocation.create('bodies', Usage.STORAGE, layers.bodies.length),
    }));
    write(allocation.device, buffers.bodies, layers.bodies);
    this.#box = box;
    return (this.latestTables = { buffers, layers, bodyCount: mesh.partCount });
  }
}
