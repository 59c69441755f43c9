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
import { cached } from '../clip/cached.js';
import type { Cutter } from '../clip/cutter.js';
import { Allocation, Usage, write } from '../clip/gpu.js';
import { compileAll, groupsFor, type Kernels } from '../clip/kernels.js';
import type { ClipMesh } from '../clip/mesh.js';
import type { ContourStage } from '../clip/output.js';
import { contourSlices, withSnapshot } from '../clip/snapshot.js';
import type { Extent } from '../clip/view.js';
import type { Cut } from '../types.js';
import { CapBuffers, SEGMENT_BYTES } from './cap-buffers.js';
import { Solid } from './layout.js';
import { readCapped } from './read-capped.js';
import { planRounds, type Rounds } from './rounds.js';
import { readSolid, type SolidReading } from './solid.js';
import type { CappedGeometry, Section } from './types.js';

const SECTION_SOURCES = {
  launch: [launch],
  tally: [section, line, tally],
  allot: [section, allot],
  fan: [section, fan],
  face: [general, sides, polygon, section, line, face],
};

function packSolid({ flags, patches }: SolidReading): Uint32Array {
  const words = new Uint32Array(Solid.flags + groupsFor(flags.length + patches.length / 3 + 1, 16));
  words[Solid.primitiveCount] = flags.length;
  for (let i = 0; i < flags.length; i++) words[Solid.flags + (i >> 4)] |= flags[i] << ((i & 15) * 2);
  return words;
}

/** A `Solid` struct, and a `PartBox` for each part. */
interface Tables {
  readonly solid: GPUBuffer;
  readonly parts: GPUBuffer;
}

/** What the cuts of one mesh that have sections share. */
export class SectionStage implements ContourStage<CapBuffers> {
  readonly segmentBytes = SEGMENT_BYTES;
  readonly reading: SolidReading;
  readonly allocation: Allocation;
  /** As of the latest encode. */
  plannedRounds!: Rounds;
  /** By whether the CPU knows the positions. One submit may hold encodes from before and after that changes. */
  readonly #tables = new Map<boolean, Tables>();
  #box?: Extent['box'];

  constructor(
    readonly mesh: ClipMesh,
    readonly kernels: Kernels<typeof SECTION_SOURCES>,
  ) {
    const { patches, patchRuns } = (this.reading = readSolid(mesh.primitives, mesh.runs));
    if (patches.length && mesh.updater.positionsUnknown) {
      throw new Error(
        'createCut: an open mesh needs its first cut with sections before positions come from a GPU buffer',
      );
    }
    this.allocation = new Allocation(mesh.gpu.device, 'createCut');
    this.allocation.guard(() => {
      this.#plan();
      mesh.setHidden(patches, patchRuns, this.allocation);
    });
  }

  get rounds(): Rounds {
    this.#plan();
    return this.plannedRounds;
  }

  get tables(): Tables {
    this.#plan();
    return this.#tables.get(!!this.#box)!;
  }

  get parts(): GPUBuffer {
    return this.tables.parts;
  }

  get partSize(): number {
    return this.mesh.runs.length > 1 ? this.rounds.partSize : Infinity;
  }

  create(allocation: Allocation, params: GPUBuffer, contour: GPUBuffer, capacity: number): CapBuffers {
    return new CapBuffers(this, allocation, params, contour, capacity);
  }

  sections(cutter: Cutter): Promise<Section[]> {
    return withSnapshot(cutter, 'sections', contourSlices, async (snapshot) =>
      (await import('./measure.js')).sectionsOf(snapshot, this.reading),
    );
  }

  readCapped(cutter: Cutter & Cut): Promise<CappedGeometry> {
    return readCapped(cutter, this.reading);
  }

  /** Plans the rounds again if the positions have changed. */
  #plan(): void {
    const { mesh, allocation } = this;
    const { box } = mesh.extent;
    if (box === this.#box) return;
    const rounds = planRounds(mesh);
    const { solid, parts } = cached(this.#tables, !!box, () => ({
      solid: allocation.upload('solid', Usage.STORAGE, packSolid(this.reading)),
      parts: allocation.create('parts', Usage.STORAGE, rounds.parts.length),
    }));
    write(allocation.device, parts, rounds.parts);
    write(allocation.device, solid, Uint32Array.of(rounds.count), Solid.roundCount * 4);
    this.plannedRounds = rounds;
    this.#box = box;
  }
}

export type StageMaker = (mesh: ClipMesh) => SectionStage;

export async function prepareSections(device: GPUDevice): Promise<StageMaker> {
  const kernels = await compileAll(device, SECTION_SOURCES);
  return (mesh) => new SectionStage(mesh, kernels);
}
