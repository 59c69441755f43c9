import { WORD_BITS } from '../../wgsl/lib/plane.wgsl?layout';
import { FLAG_BITS, Solid } from '../../wgsl/lib/solid.wgsl?layout';
import { cached } from '../base/cached.js';
import { checkBytes } from '../base/check.js';
import type { ContourStage } from '../clip/contour-stage.js';
import { Allocation, Usage, write } from '../gpu/allocation.js';
import type { Extent } from '../mesh/extent.js';
import type { ClipMesh } from '../mesh/mesh.js';
import type { CrossedInstance } from '../plan/selection.js';
import type { EncodeView } from '../planes/view.js';
import { type SolidReading, withJointsOpen } from '../solid/reading.js';
import { Bodies } from './bodies.js';
import { CAP_BYTES, CapBuffers, type CapSource } from './cap-buffers.js';
import type { CapKernels } from './kernels.js';
import { type CapPlan, planCaps } from './plan.js';

/** Buffers have room for twice the caps that they are made for, and for this many. */
const FEWEST_CAPS = 16;

/** What follows the positions, and the mesh's box at that time. */
interface Fitted {
  readonly box: Extent['box'];
  readonly bodies: Bodies;
  readonly buffers: CapSource['buffers'];
}

function packSolid({ flags, flagged, patches }: SolidReading): Uint32Array {
  const perWord = WORD_BITS / FLAG_BITS;
  const words = new Uint32Array(Solid.flags + Math.ceil((flags.length + patches.length / 3 + 1) / perWord));
  words[Solid.primitiveCount] = flags.length;
  for (let i = 0; flagged && i < flags.length; i++) {
    if (flags[i]) words[Solid.flags + Math.floor(i / perWord)] |= flags[i] << ((i % perWord) * FLAG_BITS);
  }
  return words;
}

/** What the cuts of one mesh that have sections share: the mesh read as a solid, and the boxes of its bodies. */
export class SectionStage implements ContourStage<CapBuffers>, CapSource {
  /** As of the latest encode. */
  reading: SolidReading;
  readonly allocation: Allocation;
  /** By whether the CPU knows the positions. One submit may hold encodes from before and after that changes. */
  readonly #buffers = new Map<boolean, CapSource['buffers']>();
  #fitted?: Fitted;
  /** An encode asks for its plan several times. */
  #latest?: { view: EncodeView; plan: CapPlan };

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
    this.allocation.guard(() => this.#fit());
  }

  /** As of the latest encode. */
  get bodies(): Bodies {
    return this.#fitted!.bodies;
  }

  get buffers(): CapSource['buffers'] {
    return this.#fit().buffers;
  }

  get bodySize(): number {
    return this.mesh.runs.length > 1 ? this.#fit().bodies.longestSide : Infinity;
  }

  planFor(view: EncodeView, instances?: readonly CrossedInstance[]): CapPlan {
    if (this.#latest?.view !== view) this.#latest = { view, plan: planCaps(this.#fit().bodies, view, instances) };
    return this.#latest.plan;
  }

  reserve(
    needed: number,
    wanted: number,
    view: EncodeView,
    instances?: readonly CrossedInstance[],
  ): ReturnType<ContourStage<CapBuffers>['reserve']> {
    const { bindingBytes } = this.mesh.gpu;
    const capCount = this.planFor(view, instances).caps.length;
    checkBytes('encode: the contour', needed * CAP_BYTES.segments.largest, bindingBytes, 'one binding');
    checkBytes('encode: the list of caps', capCount * CAP_BYTES.caps.largest, bindingBytes, 'one binding');
    const segments = Math.min(Math.max(wanted, 1), Math.floor(bindingBytes / CAP_BYTES.segments.largest));
    const caps = Math.min(Math.max(2 * capCount, FEWEST_CAPS), Math.floor(bindingBytes / CAP_BYTES.caps.largest));
    return {
      bytes: segments * CAP_BYTES.segments.all + caps * CAP_BYTES.caps.all,
      create: (allocation) => new CapBuffers(this, allocation, { segments, caps }),
    };
  }

  /** The bodies are measured again if the positions have changed. */
  #fit(): Fitted {
    const { mesh, allocation } = this;
    const { box } = mesh.extent;
    if (this.#fitted && box === this.#fitted.box) return this.#fitted;
    const bodies = new Bodies(mesh);
    const buffers = cached(this.#buffers, !!box, () => ({
      solid: allocation.upload('solid', Usage.STORAGE, packSolid(this.reading)),
      bodies: allocation.create('bodies', Usage.STORAGE, bodies.words.length),
    }));
    if (this.#fitted && this.reading.hasJoints) {
      this.reading = withJointsOpen(this.reading);
      write(allocation.device, buffers.solid, packSolid(this.reading));
    }
    write(allocation.device, buffers.bodies, bodies.words);
    return (this.#fitted = { box, bodies, buffers });
  }
}
