import { CapVertex } from '../../wgsl/lib/cap_vertex.wgsl?layout';
import { Cap, CapDraws, CapParams, Draw, Face, LINE_VERTICES, MAX_FACE_CORNERS } from '../../wgsl/lib/caps.wgsl?layout';
import { Contour, Segment } from '../../wgsl/lib/contour.wgsl?layout';
import { Params } from '../../wgsl/lib/params.wgsl?layout';
import { SegmentSlot, SLOTS_PER_SEGMENT } from '../../wgsl/lib/segment_table.wgsl?layout';
import { MAX_USER_PLANES } from '../../wgsl/lib/sizes.wgsl?layout';
import type { ContourPasses } from '../clip/contour-stage.js';
import { packParams } from '../clip/pack.js';
import { type Allocation, Usage } from '../gpu/allocation.js';
import type { Dispatch } from '../gpu/kernel.js';
import type { Ring } from '../gpu/ring.js';
import type { CrossedInstance } from '../plan/selection.js';
import type { EncodeView } from '../planes/view.js';
import type { CapKernels } from './kernels.js';
import { packCapParams, packCaps, packRectangles, RECTANGLE_WORDS } from './pack.js';
import type { CapPlan } from './plan.js';

/** What the cuts of one mesh share. */
export interface CapSource {
  readonly kernels: CapKernels;
  /** A `Solid` struct, and a `Body` for each part. They may be replaced when the mesh moves. */
  readonly buffers: { readonly solid: GPUBuffer; readonly bodies: GPUBuffer };
  planFor(view: EncodeView, instances?: readonly CrossedInstance[]): CapPlan;
}

export interface CapCapacity {
  readonly segments: number;
  /** Each may need a layer of its own. */
  readonly caps: number;
}

const TRIANGLE_WORDS = 3 * CapVertex.words;
const TABLE_WORDS = SLOTS_PER_SEGMENT * SegmentSlot.words;
const LINE_WORDS = LINE_VERTICES * 3;
/** A spare vertex before the first line and after the last. */
const LINE_PADDING = 2 * 3;

/** The fans and the rectangles. */
const DRAWS_PER_LAYER = 2;

/** The bytes that one of each takes in its largest buffer, and in all. */
export const CAP_BYTES: Record<keyof CapCapacity, { largest: number; all: number }> = {
  segments: { largest: (LINE_WORDS + 1) * 4, all: (Segment.words + TABLE_WORDS + TRIANGLE_WORDS + LINE_WORDS) * 4 },
  caps: {
    largest: Math.max(Cap.words, RECTANGLE_WORDS) * 4,
    all: (Cap.words + RECTANGLE_WORDS + DRAWS_PER_LAYER * Draw.words) * 4,
  },
};

/** The byte in `CapBuffers.draws` where an entry of `CapDraws.fans` starts. */
const drawAt = (entry: number): number => (CapDraws.fans + entry * Draw.words) * 4;

/** What one `drawIndirect` takes: its vertices, and the byte in `CapBuffers.draws` where its arguments start. */
export type CapDraw = readonly [vertices: GPUBuffer, offset: number];

/** Turns a cut's contour into plain vertex buffers and indirect arguments, so that any renderer can draw its caps. */
export class CapBuffers implements ContourPasses {
  readonly resources: ContourPasses['resources'];
  /** A `CapDraws` struct. */
  readonly draws: GPUBuffer;
  /** `CapVertex` triangles. */
  readonly #fans: GPUBuffer;
  readonly #faces: GPUBuffer;
  readonly #rectangles: GPUBuffer;
  /** `Lines`: of the contours, and where faces meet. */
  readonly #outlines: GPUBuffer;
  readonly #borders: GPUBuffer;
  readonly #segmentTable: GPUBuffer;
  readonly #params: GPUBuffer;
  readonly #capParams: GPUBuffer;
  readonly #caps: GPUBuffer;
  readonly #passes: Record<keyof CapKernels, Dispatch>;
  #plan: CapPlan = { caps: [], layers: [], layerCount: 0 };

  constructor(
    readonly source: CapSource,
    allocation: Allocation,
    readonly capacity: CapCapacity,
  ) {
    const { kernels, buffers } = source;
    const { segments, caps } = capacity;
    const vertices = (name: string, words: number): GPUBuffer =>
      allocation.create(name, Usage.STORAGE | Usage.VERTEX, words);
    const contour = allocation.create('contour', Usage.STORAGE, Contour.segments + segments * Segment.words);
    this.resources = { ...buffers, contour };
    this.draws = allocation.create('cap draws', Usage.STORAGE | Usage.INDIRECT, drawAt(DRAWS_PER_LAYER * caps) / 4);
    this.#fans = vertices('cap fans', segments * TRIANGLE_WORDS);
    this.#faces = vertices('cap faces', MAX_USER_PLANES * MAX_FACE_CORNERS * TRIANGLE_WORDS);
    this.#rectangles = vertices('cap rectangles', caps * RECTANGLE_WORDS);
    this.#outlines = vertices('outlines', segments * LINE_WORDS + LINE_PADDING);
    this.#borders = vertices('cap borders', MAX_USER_PLANES * MAX_FACE_CORNERS * LINE_WORDS + LINE_PADDING);
    this.#segmentTable = allocation.create('segment table', Usage.STORAGE, segments * TABLE_WORDS);
    this.#params = allocation.create('params', Usage.UNIFORM, Params.words);
    this.#capParams = allocation.create('cap params', Usage.UNIFORM, CapParams.words);
    this.#caps = allocation.create('caps', Usage.STORAGE, caps * Cap.words);

    const resources = {
      ...this.resources,
      params: this.#params,
      capParams: this.#capParams,
      caps: this.#caps,
      capDraws: this.draws,
      fans: this.#fans,
      segmentTable: this.#segmentTable,
    };
    this.#passes = {
      pairSegments: kernels.pairSegments.bind(resources),
      countSegments: kernels.countSegments.bind({ ...resources, lines: this.#outlines }),
      allocateFans: kernels.allocateFans.bind(resources),
      writeFans: kernels.writeFans.bind(resources),
      writeFaces: kernels.writeFaces.bind({ ...resources, faces: this.#faces, lines: this.#borders }),
    };
  }

  /** For each user plane of the latest encode, in the order of drawing. */
  get layers(): CapPlan['layers'] {
    return this.#plan.layers;
  }

  /** The lines of all contours. */
  get outline(): CapDraw {
    return [this.#outlines, CapDraws.outline * 4];
  }

  /** What the other planes leave of a plane, around its contour. */
  face(plane: number): CapDraw {
    return [this.#faces, (CapDraws.faces + plane * Face.words + Face.fill) * 4];
  }

  /** The lines where that face meets other planes. */
  border(plane: number): CapDraw {
    return [this.#borders, (CapDraws.faces + plane * Face.words + Face.border) * 4];
  }

  /** The triangles whose signed coverage is the winding number of a layer's contours. */
  fans(plane: number, layer: number): CapDraw {
    return [this.#fans, drawAt(this.layers[plane][layer].number)];
  }

  /** The fewest triangles that cover a layer's caps, each tagged with its body. */
  cover(plane: number, layer: number): CapDraw {
    const { number, bodies, hasRectangles } = this.layers[plane][layer];
    if (this.layers[plane].length === 1 && bodies.length === 1) return this.face(plane);
    return hasRectangles ? [this.#rectangles, drawAt(this.#plan.layerCount + number)] : this.fans(plane, layer);
  }

  holds(segments: number, view: EncodeView, instances?: readonly CrossedInstance[]): boolean {
    return (
      segments <= this.capacity.segments &&
      this.source.buffers.bodies === this.resources.bodies &&
      this.source.planFor(view, instances).caps.length <= this.capacity.caps
    );
  }

  prepare(
    encoder: GPUCommandEncoder,
    ring: Ring,
    view: EncodeView,
    segments: number,
    instances?: readonly CrossedInstance[],
  ): (pass: GPUComputePassEncoder) => void {
    const plan = (this.#plan = this.source.planFor(view, instances));
    encoder.clearBuffer(this.resources.contour, 0, Contour.segments * 4);
    encoder.clearBuffer(this.draws, 0, drawAt(plan.layerCount));
    if (!plan.caps.length) return () => {};

    encoder.clearBuffer(this.#segmentTable);
    ring.copy(encoder, packParams(view.origin), this.#params);
    ring.copy(encoder, packCapParams(plan, view), this.#capParams);
    ring.copy(encoder, packCaps(plan, view), this.#caps);
    if (plan.layers.flat().some(({ hasRectangles }) => hasRectangles)) {
      const { vertices, draws } = packRectangles(plan, view);
      ring.copy(encoder, vertices, this.#rectangles);
      encoder.copyBufferToBuffer(...ring.push(encoder, draws), this.draws, drawAt(plan.layerCount), draws.byteLength);
    }
    return (pass) => {
      this.#passes.pairSegments(pass, segments);
      this.#passes.countSegments(pass, segments);
      this.#passes.allocateFans(pass, plan.layerCount);
      this.#passes.writeFans(pass, segments);
      this.#passes.writeFaces(pass, plan.layers.length);
    };
  }
}
