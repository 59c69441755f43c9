import { Body, Contour, Segment } from '../../wgsl/lib/contour.wgsl?layout';
import { checkBytes } from '../base/check.js';
import { Allocation, Usage } from '../gpu/allocation.js';
import type { Resources } from '../gpu/kernel.js';
import type { Ring } from '../gpu/ring.js';
import { type BatchPlan, capacityFor } from '../plan/batches.js';
import type { Selection } from '../plan/selection.js';
import { fitsIn, SEGMENTS_OF_FACE, type Sizes, sizesFrom } from '../plan/sizes.js';
import type { EncodeView } from '../planes/view.js';
import { Batch, type BatchSetup, bytesOfBatch } from './batch.js';
import type { ContourPasses, ContourStage } from './contour-stage.js';

export interface CutSetup<Passes extends ContourPasses> extends BatchSetup {
  /** A `Params` struct. */
  readonly params: GPUBuffer;
  /** The most that one batch can hold. */
  readonly limits: Sizes;
  /** Only with sections. */
  readonly stage?: ContourStage<Passes>;
}

/** What one encode is to do. */
export interface EncodePlan {
  readonly view: EncodeView;
  readonly plans: readonly BatchPlan[];
  /** Only for an assembly. */
  readonly selection?: Selection;
}

/** A plan, and the batch that carries it out. */
export interface PlannedBatch extends BatchPlan {
  readonly batch: Batch;
}

/** Room for fewer new vertices than this is not worth giving back. */
const SMALL = 2 ** 16;

export const segmentsOf = (all: readonly { sizes: Sizes }[]): number =>
  all.reduce((sum, { sizes }) => sum + sizes.segments, 0);

/**
 * The segments to have room for. It is enough even if every triangle lies in a plane, until that would take half a
 * binding. So large a bound is mostly of triangles that are only near a plane, and refusing it would serve nobody.
 */
const roomFor = (segments: number, { mesh }: BatchSetup): number =>
  Math.max(
    segments,
    Math.min(segments * SEGMENTS_OF_FACE, Math.floor(mesh.gpu.bindingBytes / (2 * Segment.words * 4))),
  );

/** The passes must have these bound even when they record no contour. */
const withoutContours = (allocation: Allocation): Resources => ({
  contour: allocation.create('contour', Usage.STORAGE, Contour.segments + Segment.words),
  bodies: allocation.create('bodies', Usage.STORAGE, Body.words),
});

/** All the buffers that a cut writes, at one size. A cut that outgrows them makes a new `Output`. */
export class Output<Passes extends ContourPasses = ContourPasses> {
  readonly allocation: Allocation;
  readonly batches: Batch[] = [];
  contourPasses?: Passes;

  /** Sized for `plans`, and no smaller than `outgrown`. Throws before it allocates if that is too much. */
  constructor(
    readonly setup: CutSetup<Passes>,
    { view, plans, selection }: EncodePlan,
    outgrown?: Output<Passes>,
  ) {
    const { mesh, format, limits, params, stage } = setup;
    const earlier = outgrown && outgrown.#batchesFor(plans);
    const capacities = plans.map((plan, i) => {
      const [wanted, least] = [capacityFor(plan, format), earlier?.[i]?.capacity];
      return sizesFrom((kind) => Math.min(Math.max(wanted[kind], least?.[kind] ?? 0), limits[kind]));
    });
    const contour = stage?.reserve(
      segmentsOf(plans),
      roomFor(segmentsOf(capacities.map((sizes) => ({ sizes }))), setup),
      view,
      selection?.crossed,
    );
    const bytes = plans.reduce((sum, { chunk }, i) => sum + bytesOfBatch(chunk, capacities[i], format), 0);
    checkBytes('encode: the cut', bytes + (contour?.bytes ?? 0), mesh.gpu.maxBytes, 'maxBytes');

    const allocation = (this.allocation = new Allocation(mesh.gpu.device, 'encode'));
    allocation.guard(() => {
      this.contourPasses = contour?.create(allocation);
      const shared = { params, ...(this.contourPasses?.resources ?? withoutContours(allocation)) };
      plans.forEach(({ chunk }, i) => this.batches.push(new Batch(setup, chunk, capacities[i], allocation, shared)));
    });
  }

  /** Gives each plan a batch, if these buffers hold them all. */
  assign({ view, plans, selection }: EncodePlan): PlannedBatch[] | undefined {
    const batches = this.#batchesFor(plans);
    // The batches share one contour.
    const fits = plans.every(({ sizes }, i) => batches[i] && fitsIn({ ...sizes, segments: 0 }, batches[i].capacity));
    const segments = roomFor(segmentsOf(plans), this.setup);
    if (!fits || this.contourPasses?.holds(segments, view, selection?.crossed) === false) return undefined;
    return plans.map((plan, i) => ({ ...plan, batch: batches[i]! }));
  }

  /** Whether the room for new vertices is large, and a quarter of it would do. */
  isWasteful(planned: readonly PlannedBatch[]): boolean {
    const room = this.batches.reduce((sum, { capacity }) => sum + capacity.newVertices, 0);
    const wanted = planned.reduce((sum, plan) => sum + capacityFor(plan, this.setup.format).newVertices, 0);
    return room > Math.max(SMALL, 4 * wanted);
  }

  /** Records what must come before the compute pass, and returns its share of that pass. */
  prepare(
    encoder: GPUCommandEncoder,
    ring: Ring,
    planned: readonly PlannedBatch[],
    view: EncodeView,
    selection?: Selection,
  ): (pass: GPUComputePassEncoder) => void {
    for (const plan of planned) plan.batch.prepare(encoder, ring, plan, view);
    const readContour = this.contourPasses?.prepare(encoder, ring, view, segmentsOf(planned), selection?.crossed);
    return (pass) => {
      for (const plan of planned) plan.batch.dispatch(pass, plan);
      readContour?.(pass);
    };
  }

  /** A chunk's plans take its batches in turn. */
  #batchesFor(plans: readonly BatchPlan[]): (Batch | undefined)[] {
    const free = new Set(this.batches);
    return plans.map(({ chunk }) => {
      for (const batch of free) if (batch.chunk === chunk && free.delete(batch)) return batch;
      return undefined;
    });
  }
}
