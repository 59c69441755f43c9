import { checkBytes } from '../base/check.js';
import { Allocation } from '../gpu/allocation.js';
import { type Kernel, runSteps, type Step } from './kernels.js';
import type { ClipMesh } from '../mesh/mesh.js';
import type { Need } from './need.js';
import { Piece } from './piece.js';
import { bytesOf, capacityFor, type CutFormat, fitsIn, needOfSpan, type PiecePlan, planPieces } from './plan.js';
import type { View } from './view.js';

/** Work that follows clipping and reads its contour segments. */
export interface ContourPasses {
  /** A `Contour` struct, and how many of its words can be in use. */
  readonly contour: GPUBuffer;
  wordsFor(needs: readonly Need[]): number;
  /** Whether these buffers hold what the pieces need, and still suit the mesh. */
  holds(needs: readonly Need[]): boolean;
  /** Records what must come before the compute pass, and returns the steps that end it. */
  prepare(encoder: GPUCommandEncoder, view: View): Step[];
}

export interface ContourStage<Passes extends ContourPasses> {
  readonly allocation: Allocation;
  /** A `PartBox` for each part, and the longest side among them. */
  readonly parts: GPUBuffer;
  readonly partSize: number;
  /** The variants that read `parts` and record contours. */
  readonly kernels: Record<'classify' | 'split', Kernel>;
  /** The bytes that the pieces' contours take, and what allocates them. Throws if they cannot be had. */
  reserve(plans: PiecePlan[], view: View, setup: CutSetup<Passes>): [number, (allocation: Allocation) => Passes];
}

export interface CutSetup<Passes extends ContourPasses> {
  readonly mesh: ClipMesh;
  readonly format: CutFormat;
  readonly params: GPUBuffer;
  readonly stage?: ContourStage<Passes>;
}

/** All the buffers that a cut writes, at one size. A cut that outgrows them makes a new `Output`. */
export class Output<Passes extends ContourPasses = ContourPasses> {
  readonly allocation: Allocation;
  readonly pieces: Piece[] = [];
  contourPasses?: Passes;

  /** Sized for `view`, and no smaller than `outgrown`. Throws before it allocates if that is too much. */
  constructor(
    readonly setup: CutSetup<Passes>,
    view: View,
    outgrown?: Output<Passes>,
  ) {
    const { mesh, format, stage } = setup;
    const { device, bindingBytes, maxBytes } = mesh.gpu;
    const plans = [...mesh.chunks, ...(stage ? mesh.hiddenChunks : [])].flatMap((chunk) => {
      const least = outgrown?.pieces.find(({ plan }) => plan.chunk === chunk)?.plan.capacity;
      return planPieces(
        { chunk, firstCluster: 0, clusterCount: chunk.clusterCount },
        view,
        format,
        bindingBytes,
        least,
      );
    });
    const [contourBytes = 0, createPasses] = stage?.reserve(plans, view, setup) ?? [];
    const bytes = plans.reduce((sum, plan) => sum + bytesOf(plan, format), contourBytes);
    checkBytes('encode: the cut', bytes, maxBytes, 'maxBytes');

    const allocation = (this.allocation = new Allocation(device, 'encode'));
    allocation.guard(() => {
      this.contourPasses = createPasses?.(allocation);
      const context = { ...setup, allocation, contour: this.contourPasses?.contour };
      for (const plan of plans) this.pieces.push(new Piece(context, plan));
    });
  }

  /** The pieces that `draw` draws. */
  get drawn(): Piece[] {
    return this.pieces.filter((piece) => !piece.hidden);
  }

  /** Each piece's need. */
  needsFor(view: View, rough?: boolean): Need[] {
    return this.pieces.map(({ plan }) => needOfSpan(plan, view, this.setup.format, rough));
  }

  holds(needs: readonly Need[]): boolean {
    return (
      this.pieces.every(({ plan }, i) => fitsIn({ ...needs[i], segments: 0 }, plan.capacity)) &&
      (this.contourPasses?.holds(needs) ?? true)
    );
  }

  /** Whether the room for new vertices is large, and a quarter of it would do. */
  dwarfs(needs: readonly Need[], view: View): boolean {
    return this.pieces.some(
      ({ plan }, i) =>
        plan.capacity.fresh > Math.max(2 ** 16, 4 * capacityFor(plan.chunk, needs[i], view, this.setup.format).fresh),
    );
  }

  record(encoder: GPUCommandEncoder, view: View): void {
    const steps = [...this.pieces, this.contourPasses].flatMap((passes) => passes?.prepare(encoder, view) ?? []);
    runSteps(encoder, 'clip', steps);
  }
}
