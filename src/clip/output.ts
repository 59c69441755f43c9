import { checkBytes } from './check.js';
import type { Chunk } from './chunk.js';
import { Allocation, Usage } from './gpu.js';
import { runSteps, type Step } from './kernels.js';
import { Contour, MAX_GROUPS, Segment } from './layout.js';
import type { ClipMesh } from './mesh.js';
import type { Need } from './need.js';
import { Piece } from './piece.js';
import { bytesOf, capacityFor, type CutFormat, fitsIn, needOfSpan, planPieces } from './plan.js';
import type { View } from './view.js';

/** Work that follows clipping and reads its contour segments. */
export interface ContourPasses {
  /** Whether these buffers still suit the mesh. */
  suits(): boolean;
  /** Records what must come before the compute pass, and returns the steps that end it. */
  prepare(encoder: GPUCommandEncoder, view: View): Step[];
}

export interface ContourStage<Passes extends ContourPasses> {
  readonly allocation: Allocation;
  /** The bytes that a segment takes in its largest buffer, and in all of them. */
  readonly segmentBytes: readonly [number, number];
  /** A `PartBox` for each part, and the longest side among them. */
  readonly parts: GPUBuffer;
  readonly partSize: number;
  create(allocation: Allocation, params: GPUBuffer, contour: GPUBuffer, capacity: number): Passes;
}

export interface CutSetup<Passes extends ContourPasses> {
  readonly mesh: ClipMesh;
  readonly format: CutFormat;
  readonly params: GPUBuffer;
  readonly stage?: ContourStage<Passes>;
}

export const segmentsOf = (needs: readonly Need[]): number => needs.reduce((sum, need) => sum + need.segments, 0);

/** All the buffers that a cut writes, at one size. A cut that outgrows them makes a new `Output`. */
export class Output<Passes extends ContourPasses = ContourPasses> {
  readonly allocation: Allocation;
  readonly pieces: Piece[] = [];
  contour?: GPUBuffer;
  contourPasses?: Passes;
  readonly #segmentCapacity: number = 0;

  /** Sized for `view`, and no smaller than `outgrown`. Throws before it allocates if that is too much. */
  constructor(
    readonly setup: CutSetup<Passes>,
    view: View,
    outgrown?: Output<Passes>,
  ) {
    const { mesh, format, params, stage } = setup;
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
    let bytes = plans.reduce((sum, plan) => sum + bytesOf(plan, format), 0);
    if (stage) {
      const [largest, total] = stage.segmentBytes;
      const needed = segmentsOf(plans.map((plan) => needOfSpan(plan, view, format)));
      const limit = Math.min(bindingBytes, MAX_GROUPS * 64 * largest);
      checkBytes('encode: the contour', needed * largest, limit, 'one binding and dispatch');
      const wanted = segmentsOf(plans.map(({ capacity }) => capacity));
      this.#segmentCapacity = Math.min(Math.max(wanted, 1), Math.floor(limit / largest));
      bytes += this.#segmentCapacity * total;
    }
    checkBytes('encode: the cut', bytes, maxBytes, 'maxBytes');

    const allocation = (this.allocation = new Allocation(device, 'encode'));
    allocation.guard(() => {
      if (stage) {
        const words = Contour.segments + this.#segmentCapacity * Segment.words;
        this.contour = allocation.create('contour', Usage.STORAGE, words);
        this.contourPasses = stage.create(allocation, params, this.contour, this.#segmentCapacity);
      }
      const context = { mesh, format, allocation, params, contour: this.contour, parts: stage?.parts };
      for (const plan of plans) this.pieces.push(new Piece(context, plan));
    });
  }

  /** The pieces that `draw` draws. */
  get drawn(): Piece[] {
    return this.pieces.filter((piece) => !piece.hidden);
  }

  /** Each piece's need. */
  needsFor(view: View): Need[] {
    return this.pieces.map(({ plan }) => needOfSpan(plan, view, this.setup.format));
  }

  holds(needs: readonly Need[]): boolean {
    return (
      this.pieces.every(({ plan }, i) => fitsIn({ ...needs[i], segments: 0 }, plan.capacity)) &&
      segmentsOf(needs) <= this.#segmentCapacity &&
      (this.contourPasses?.suits() ?? true)
    );
  }

  /** Whether the room for new vertices is large, and a quarter of it would do. */
  dwarfs(needs: readonly Need[]): boolean {
    const wanted = (chunk: Chunk, need: Need): number => capacityFor(chunk, need, this.setup.format).fresh;
    return this.pieces.some(({ plan }, i) => plan.capacity.fresh > Math.max(2 ** 16, 4 * wanted(plan.chunk, needs[i])));
  }

  record(encoder: GPUCommandEncoder, view: View): void {
    for (const piece of this.pieces) piece.prepare(encoder);
    if (this.contour) encoder.clearBuffer(this.contour, 0, Contour.segments * 4);
    const last = this.contourPasses?.prepare(encoder, view) ?? [];
    runSteps(encoder, 'clip', [...this.pieces.flatMap((piece) => piece.stepsFor(view)), ...last]);
  }
}
