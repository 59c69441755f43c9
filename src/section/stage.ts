// The passes that turn a cut's contour segments into what caps and outlines draw.
import allot from '../../wgsl/allot.wgsl';
import face from '../../wgsl/face.wgsl';
import fan from '../../wgsl/fan.wgsl';
import launch from '../../wgsl/launch.wgsl';
import line from '../../wgsl/line.wgsl';
import polygon from '../../wgsl/polygon.wgsl';
import section from '../../wgsl/section.wgsl';
import sides from '../../wgsl/sides.wgsl';
import tally from '../../wgsl/tally.wgsl';
import general from '../../wgsl/variants/general.wgsl';
import { type Allocation, Usage, write } from '../clip/gpu.js';
import { compileAll, groupsFor, type Kernels, type Step } from '../clip/kernels.js';
import { Dispatch, MAX_PLANES, Segment } from '../clip/layout.js';
import type { ClipMesh } from '../clip/mesh.js';
import type { ContourPasses, ContourStage } from '../clip/output.js';
import type { Extent, View } from '../clip/view.js';
import { CapVertex, Draw, Draws, FACE_CORNERS, Solid } from './layout.js';
import { planRounds, type Rounds } from './rounds.js';
import { readSolid, type SolidReading } from './solid.js';

export const SECTION_SOURCES = {
  launch: [launch],
  tally: [section, line, tally],
  allot: [section, allot],
  fan: [section, fan],
  face: [general, sides, polygon, section, line, face],
};

const FAN_WORDS = 3 * CapVertex.words;
const LINE_WORDS = 6 * 3;
/** A spare vertex before the first line and after the last. See wgsl/line.wgsl. */
const LINE_PADDING = 2 * 3;

/** What the cuts of one mesh that have sections share. */
export class SectionStage implements ContourStage<CapBuffers> {
  readonly segmentBytes = [(LINE_WORDS + 1) * 4, (Segment.words + FAN_WORDS + LINE_WORDS) * 4] as const;
  readonly reading: SolidReading;
  readonly solid: GPUBuffer;
  readonly parts: GPUBuffer;
  /** As of the latest encode. */
  plannedRounds: Rounds;
  #box: Extent['box'];

  constructor(
    readonly mesh: ClipMesh,
    readonly kernels: Kernels<typeof SECTION_SOURCES>,
  ) {
    const { flags, patches, patchRuns } = (this.reading = readSolid(mesh.primitives, mesh.runs));
    if (patches.length && mesh.updater.positionsUnknown) {
      throw new Error(
        'createCut: an open mesh needs its first cut with sections before positions come from a GPU buffer',
      );
    }
    this.plannedRounds = planRounds(mesh);
    this.#box = mesh.extent.box;

    const words = new Uint32Array(Solid.flags + groupsFor(flags.length + patches.length / 3 + 1, 16));
    words[Solid.primitiveCount] = flags.length;
    words[Solid.roundCount] = this.plannedRounds.count;
    for (let i = 0; i < flags.length; i++) words[Solid.flags + (i >> 4)] |= flags[i] << ((i & 15) * 2);
    this.solid = mesh.allocation.upload('solid', Usage.STORAGE, words);
    this.parts = mesh.allocation.upload('parts', Usage.STORAGE, this.plannedRounds.parts);
    mesh.addHidden(patches, patchRuns);
  }

  /** Planned again when the positions have changed. */
  get rounds(): Rounds {
    const { mesh } = this;
    if (mesh.extent.box !== this.#box) {
      this.#box = mesh.extent.box;
      this.plannedRounds = planRounds(mesh);
      write(mesh.gpu.device, this.parts, this.plannedRounds.parts);
      write(mesh.gpu.device, this.solid, Uint32Array.of(this.plannedRounds.count), Solid.roundCount * 4);
    }
    return this.plannedRounds;
  }

  get partSize(): number {
    return this.mesh.runs.length > 1 ? this.rounds.partSize : Infinity;
  }

  create(allocation: Allocation, params: GPUBuffer, contour: GPUBuffer, capacity: number): CapBuffers {
    return new CapBuffers(this, allocation, params, contour, capacity);
  }
}

/** Plain vertex buffers and indirect arguments, so that any renderer can draw them. */
export class CapBuffers implements ContourPasses {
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
  readonly #steps: Step[];
  #fanCount = 0;

  constructor(
    readonly stage: SectionStage,
    allocation: Allocation,
    params: GPUBuffer,
    contour: GPUBuffer,
    capacity: number,
  ) {
    const { solid, parts, kernels } = stage;
    const vertices = (name: string, words: number): GPUBuffer =>
      allocation.create(name, Usage.STORAGE | Usage.VERTEX, words);
    this.#maxRounds = this.roundCount = stage.rounds.count;
    const drawWords = Draws.fans + MAX_PLANES * this.#maxRounds * Draw.words;
    const draws = (this.draws = allocation.create('cap draws', Usage.STORAGE | Usage.INDIRECT, drawWords));
    const fans = (this.fans = vertices('cap fans', capacity * FAN_WORDS));
    const faces = (this.faces = vertices('cap faces', MAX_PLANES * FACE_CORNERS * FAN_WORDS));
    this.outlines = vertices('outlines', capacity * LINE_WORDS + LINE_PADDING);
    this.borders = vertices('cap borders', MAX_PLANES * FACE_CORNERS * LINE_WORDS + LINE_PADDING);

    const segmentLaunch = allocation.create('segment launch', Usage.STORAGE | Usage.INDIRECT, Dispatch.words);

    const resources = { params, solid, parts, contour, draws, fans, faces, segmentLaunch };
    this.#steps = [
      kernels.launch(resources, () => 1),
      kernels.tally({ ...resources, lines: this.outlines }, () => [segmentLaunch, 0]),
      kernels.allot(resources, () => groupsFor(this.#fanCount)),
      kernels.fan(resources, () => [segmentLaunch, 0]),
      kernels.face({ ...resources, lines: this.borders }, () => 1),
    ];
  }

  suits(): boolean {
    return this.stage.rounds.count <= this.#maxRounds;
  }

  prepare(encoder: GPUCommandEncoder, view: View): Step[] {
    this.roundCount = this.stage.rounds.count;
    this.#fanCount = view.planeIds.length * this.roundCount;
    encoder.clearBuffer(this.draws, 0, (Draws.fans + this.#fanCount * Draw.words) * 4);
    return this.#fanCount ? this.#steps : [];
  }
}

export type StageMaker = (mesh: ClipMesh) => SectionStage;

export async function prepareSections(device: GPUDevice): Promise<StageMaker> {
  const kernels = await compileAll(device, SECTION_SOURCES);
  return (mesh) => new SectionStage(mesh, kernels);
}
