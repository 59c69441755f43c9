import { type Allocation, Usage } from '../gpu/allocation.js';
import { groupsFor, type Step } from '../clip/kernels.js';
import { MAX_PLANES } from '../clip/layout.js';
import type { Need } from '../clip/need.js';
import type { ContourPasses } from '../clip/output.js';
import type { View } from '../clip/view.js';
import { CapVertex, Contour, Draw, Draws, Face, FACE_CORNERS, Segment } from './layout.js';
import type { SectionStage } from './stage.js';

const FAN_WORDS = 3 * CapVertex.words;
const LINE_WORDS = 6 * 3;
/** A spare vertex before the first line and after the last. See wgsl/line.wgsl. */
const LINE_PADDING = 2 * 3;

/** Plates need several parts, whose boxes the CPU knows. */
const hasPlates = ({ mesh }: SectionStage): boolean => mesh.partCount > 1 && !!mesh.extent.box;

const takenWords = ({ mesh }: SectionStage): number => (mesh.partCount * MAX_PLANES) / 16;

const drawWords = (stage: SectionStage): number =>
  Draws.fans + (hasPlates(stage) ? 2 : 1) * MAX_PLANES * stage.rounds.count * Draw.words;

/** The bytes of the draws, of all that does not follow the contour, of a segment in its largest buffer, and in all. */
export function capBytes(stage: SectionStage): Record<'draws' | 'fixed' | 'largest' | 'segment', number> {
  const plates = Number(hasPlates(stage));
  return {
    draws: drawWords(stage) * 4,
    fixed: (drawWords(stage) + plates * takenWords(stage)) * 4,
    largest: (LINE_WORDS + 1) * 4,
    segment: (Segment.words + (1 + plates) * FAN_WORDS + LINE_WORDS) * 4,
  };
}

export const segmentsOf = (needs: readonly Need[]): number => needs.reduce((sum, need) => sum + need.segments, 0);

/** Plain vertex buffers and indirect arguments, so that any renderer can draw them. */
export class CapBuffers implements ContourPasses {
  readonly contour: GPUBuffer;
  /** A `Draws` struct. */
  readonly draws: GPUBuffer;
  /** `CapVertex` triangles: of the segments, and of each plane's face. */
  readonly fans: GPUBuffer;
  readonly faces: GPUBuffer;
  /** Lines as wgsl/line.wgsl writes them: of the contours, and where faces meet. */
  readonly outlines: GPUBuffer;
  readonly borders: GPUBuffer;
  /** As of the latest encode. */
  roundCount: number;
  readonly #maxRounds: number;
  readonly #tables: SectionStage['tables'];
  readonly #steps: Step[];
  /** `plates` holds `CapVertex` triangles too. */
  readonly #plating?: { plates: GPUBuffer; taken: GPUBuffer; step: Step };
  #fanCount = 0;
  /** For each plane and round, whether plates can stand in for the fans. */
  #plated: boolean[] = [];

  constructor(
    readonly stage: SectionStage,
    allocation: Allocation,
    params: GPUBuffer,
    readonly capacity: number,
  ) {
    const contour = (this.contour = allocation.create(
      'contour',
      Usage.STORAGE,
      Contour.segments + capacity * Segment.words,
    ));
    const { kernels } = stage;
    const { solid, parts } = (this.#tables = stage.tables);
    const vertices = (name: string, words: number): GPUBuffer =>
      allocation.create(name, Usage.STORAGE | Usage.VERTEX, words);
    this.#maxRounds = this.roundCount = stage.rounds.count;
    const draws = (this.draws = allocation.create('cap draws', Usage.STORAGE | Usage.INDIRECT, drawWords(stage)));
    const fans = (this.fans = vertices('cap fans', capacity * FAN_WORDS));
    const faces = (this.faces = vertices('cap faces', MAX_PLANES * FACE_CORNERS * FAN_WORDS));
    this.outlines = vertices('outlines', capacity * LINE_WORDS + LINE_PADDING);
    this.borders = vertices('cap borders', MAX_PLANES * FACE_CORNERS * LINE_WORDS + LINE_PADDING);

    const segmentLaunch = allocation.create('segment launch', Usage.STORAGE | Usage.INDIRECT, 3);

    const resources = { params, solid, parts, contour, draws, fans, faces, segmentLaunch };
    this.#steps = [
      kernels.launch(resources, () => 1),
      kernels.tally({ ...resources, lines: this.outlines }, () => [segmentLaunch, 0]),
      kernels.allot(resources, () => groupsFor(this.#fanCount)),
      kernels.fan(resources, () => [segmentLaunch, 0]),
      kernels.face({ ...resources, lines: this.borders }, () => 1),
    ];
    if (hasPlates(stage)) {
      const plates = vertices('cap plates', capacity * FAN_WORDS);
      const taken = allocation.create('plates taken', Usage.STORAGE, takenWords(stage));
      this.#plating = { plates, taken, step: kernels.plate({ ...resources, taken, plates }, () => [segmentLaunch, 0]) };
    }
  }

  /** The vertices, and the word in `draws`, of the fewest triangles that cover a round's caps in their parts' colours. */
  coverOf(plane: number, round: number): [GPUBuffer, number] {
    if (this.stage.mesh.partCount === 1) return [this.faces, Draws.faces + plane * Face.words + Face.fill];
    const fan = plane * this.roundCount + round;
    return this.#plating && this.#plated[fan]
      ? [this.#plating.plates, Draws.fans + (this.#fanCount + fan) * Draw.words]
      : [this.fans, Draws.fans + fan * Draw.words];
  }

  wordsFor(needs: readonly Need[]): number {
    return Contour.segments + segmentsOf(needs) * Segment.words;
  }

  holds(needs: readonly Need[]): boolean {
    const { tables, rounds } = this.stage;
    return segmentsOf(needs) <= this.capacity && tables === this.#tables && rounds.count <= this.#maxRounds;
  }

  prepare(encoder: GPUCommandEncoder, view: View): Step[] {
    const { count, roomy } = this.stage.rounds;
    this.roundCount = count;
    this.#fanCount = view.planeIds.length * count;
    encoder.clearBuffer(this.contour, 0, Contour.segments * 4);
    encoder.clearBuffer(this.draws, 0, (Draws.fans + (this.#plating ? 2 : 1) * this.#fanCount * Draw.words) * 4);
    if (!this.#fanCount) return [];
    if (!this.#plating) return this.#steps;

    this.#plated = view.planes.slice(view.viewPlaneCount).flatMap((plane) => {
      const acrossAxis = plane.slice(0, 3).filter(Boolean).length === 1;
      return roomy.map((isRoomy) => isRoomy && acrossAxis);
    });
    if (!this.#plated.includes(true)) return this.#steps;
    encoder.clearBuffer(this.#plating.taken);
    return [...this.#steps, this.#plating.step];
  }
}
