import { CapVertex } from '../../wgsl/lib/cap_vertex.wgsl?layout';
import { CapDraws, CapParams, Draw, Face, LINE_VERTICES, MAX_FACE_CORNERS } from '../../wgsl/lib/caps.wgsl?layout';
import { Contour, Segment } from '../../wgsl/lib/contour.wgsl?layout';
import { Params } from '../../wgsl/lib/params.wgsl?layout';
import { Plane, WORD_BITS } from '../../wgsl/lib/plane.wgsl?layout';
import { MAX_USER_PLANES } from '../../wgsl/lib/sizes.wgsl?layout';
import type { ContourPasses } from '../clip/contour-stage.js';
import { packParams, packPlanes } from '../clip/pack.js';
import type { EncodeView } from '../clip/view.js';
import { type Allocation, Usage } from '../gpu/allocation.js';
import type { Dispatch } from '../gpu/kernel.js';
import type { Ring } from '../gpu/ring.js';
import type { CapKernels } from './kernels.js';
import type { Layers } from './layers.js';

/** What the cuts of one mesh share. It changes when the mesh moves. */
export interface CapTables {
  /** A `Solid` struct, and a `Body` for each part. */
  readonly buffers: { readonly solid: GPUBuffer; readonly bodies: GPUBuffer };
  readonly layers: Layers;
  readonly bodyCount: number;
}

const TRIANGLE_WORDS = 3 * CapVertex.words;
const LINE_WORDS = LINE_VERTICES * 3;
/** A spare vertex before the first line and after the last. */
const LINE_PADDING = 2 * 3;

/** Rectangles need several bodies, whose boxes the CPU knows. */
const hasRectangles = ({ bodyCount, layers }: CapTables): boolean => bodyCount > 1 && layers.bodySize < Infinity;

const takenWords = ({ bodyCount }: CapTables): number => (bodyCount * MAX_USER_PLANES * 2) / WORD_BITS;

const drawWords = (tables: CapTables): number =>
  CapDraws.fans + (hasRectangles(tables) ? 2 : 1) * MAX_USER_PLANES * tables.layers.count * Draw.words;

/** The bytes of the draws, of all that does not follow the contour, of a segment in its largest buffer, and in all. */
export function capBytes(tables: CapTables): Record<'draws' | 'fixed' | 'largest' | 'segment', number> {
  const rectangles = Number(hasRectangles(tables));
  return {
    draws: drawWords(tables) * 4,
    fixed: (drawWords(tables) + rectangles * takenWords(tables)) * 4,
    largest: (LINE_WORDS + 1) * 4,
    segment: (Segment.words + (1 + rectangles) * TRIANGLE_WORDS + LINE_WORDS) * 4,
  };
}

/** What one `drawIndirect` takes: its vertices, and the byte in `CapBuffers.draws` where its arguments start. */
export type CapDraw = readonly [vertices: GPUBuffer, offset: number];

/** Turns a cut's contour into plain vertex buffers and indirect arguments, so that any renderer can draw its caps. */
export class CapBuffers implements ContourPasses {
  readonly resources: ContourPasses['resources'];
  /** A `CapDraws` struct. */
  readonly draws: GPUBuffer;
  /** As of the latest encode. */
  layerCount: number;
  /** `CapVertex` triangles. */
  readonly #fans: GPUBuffer;
  readonly #faces: GPUBuffer;
  /** `Lines`: of the contours, and where faces meet. */
  readonly #outlines: GPUBuffer;
  readonly #borders: GPUBuffer;
  readonly #params: GPUBuffer;
  readonly #capParams: GPUBuffer;
  readonly #madeFor: CapTables;
  readonly #passes: Record<Exclude<keyof CapKernels, 'writeRectangles'>, Dispatch>;
  readonly #rectangles?: { vertices: GPUBuffer; taken: GPUBuffer; write: Dispatch };
  #fanDrawCount = 0;
  /** For each plane and layer, whether rectangles can stand in for the fans. */
  #usesRectangles: boolean[] = [];

  constructor(
    readonly tables: () => CapTables,
    kernels: CapKernels,
    allocation: Allocation,
    /** In segments. */
    readonly capacity: number,
  ) {
    const madeFor = (this.#madeFor = tables());
    const vertices = (name: string, words: number): GPUBuffer =>
      allocation.create(name, Usage.STORAGE | Usage.VERTEX, words);
    const contour = allocation.create('contour', Usage.STORAGE, Contour.segments + capacity * Segment.words);
    this.resources = { ...madeFor.buffers, contour };
    this.layerCount = madeFor.layers.count;
    this.draws = allocation.create('cap draws', Usage.STORAGE | Usage.INDIRECT, drawWords(madeFor));
    this.#fans = vertices('cap fans', capacity * TRIANGLE_WORDS);
    this.#faces = vertices('cap faces', MAX_USER_PLANES * MAX_FACE_CORNERS * TRIANGLE_WORDS);
    this.#outlines = vertices('outlines', capacity * LINE_WORDS + LINE_PADDING);
    this.#borders = vertices('cap borders', MAX_USER_PLANES * MAX_FACE_CORNERS * LINE_WORDS + LINE_PADDING);
    this.#params = allocation.create('params', Usage.UNIFORM, Params.words);
    this.#capParams = allocation.create('cap params', Usage.UNIFORM, CapParams.words);

    const resources = {
      ...this.resources,
      params: this.#params,
      capParams: this.#capParams,
      capDraws: this.draws,
      fans: this.#fans,
    };
    this.#passes = {
      countSegments: kernels.countSegments.bind({ ...resources, lines: this.#outlines }),
      allocateFans: kernels.allocateFans.bind(resources),
      writeFans: kernels.writeFans.bind(resources),
      writeFaces: kernels.writeFaces.bind({ ...resources, faces: this.#faces, lines: this.#borders }),
    };
    if (!hasRectangles(madeFor)) return;
    const rectangles = vertices('cap rectangles', capacity * TRIANGLE_WORDS);
    const taken = allocation.create('rectangles taken', Usage.STORAGE, takenWords(madeFor));
    const write = kernels.writeRectangles.bind({ ...resources, taken, rectangles });
    this.#rectangles = { vertices: rectangles, taken, write };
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
    return [this.#fans, (CapDraws.fans + (plane * this.layerCount + layer) * Draw.words) * 4];
  }

  /** The fewest triangles that cover a layer's caps, each tagged with its body. */
  cover(plane: number, layer: number): CapDraw {
    if (this.#madeFor.bodyCount === 1) return this.face(plane);
    const [fans, offset] = this.fans(plane, layer);
    if (!this.#rectangles || !this.#usesRectangles[plane * this.layerCount + layer]) return [fans, offset];
    return [this.#rectangles.vertices, offset + this.#fanDrawCount * Draw.words * 4];
  }

  holds(segments: number): boolean {
    const { buffers, layers } = this.tables();
    return segments <= this.capacity && buffers === this.#madeFor.buffers && layers.count <= this.#madeFor.layers.count;
  }

  prepare(
    encoder: GPUCommandEncoder,
    ring: Ring,
    view: EncodeView,
    segments: number,
  ): (pass: GPUComputePassEncoder) => void {
    const { count, staysApart } = this.tables().layers;
    const planes = view.planes.slice(view.viewPlaneCount);
    this.layerCount = count;
    const fanDrawCount = (this.#fanDrawCount = planes.length * count);
    encoder.clearBuffer(this.resources.contour, 0, Contour.segments * 4);
    encoder.clearBuffer(this.draws, 0, (CapDraws.fans + (this.#rectangles ? 2 : 1) * fanDrawCount * Draw.words) * 4);
    if (!planes.length) return () => {};

    const capParams = new Uint32Array(CapParams.planes + planes.length * Plane.words);
    capParams[CapParams.planeCount] = planes.length;
    capParams[CapParams.layerCount] = count;
    capParams.set(packPlanes([{ ...view, planes, viewPlaneCount: 0 }], view), CapParams.planes);
    ring.copy(encoder, capParams, this.#capParams);
    ring.copy(encoder, packParams(view.origin), this.#params);

    this.#usesRectangles = planes.flatMap(({ equation }) => {
      const isAcrossAxis = equation.slice(0, 3).filter(Boolean).length === 1;
      return staysApart.map((isApart) => isApart && isAcrossAxis);
    });
    const rectangles = this.#usesRectangles.includes(true) ? this.#rectangles : undefined;
    if (rectangles) encoder.clearBuffer(rectangles.taken);
    return (pass) => {
      this.#passes.countSegments(pass, segments);
      this.#passes.allocateFans(pass, fanDrawCount);
      this.#passes.writeFans(pass, segments);
      this.#passes.writeFaces(pass, planes.length);
      rectangles?.write(pass, segments);
    };
  }
}
