// The passes that turn a cut's contour segments into what caps and outlines draw.
import allot from '../../wgsl/allot.wgsl';
import box from '../../wgsl/box.wgsl';
import chords from '../../wgsl/chords.wgsl';
import classify from '../../wgsl/classify.wgsl';
import contour from '../../wgsl/contour.wgsl';
import corner from '../../wgsl/corner.wgsl';
import face from '../../wgsl/face.wgsl';
import fan from '../../wgsl/fan.wgsl';
import launch from '../../wgsl/launch.wgsl';
import line from '../../wgsl/line.wgsl';
import narrow from '../../wgsl/narrow.wgsl';
import plate from '../../wgsl/plate.wgsl';
import polygon from '../../wgsl/polygon.wgsl';
import section from '../../wgsl/section.wgsl';
import segment from '../../wgsl/segment.wgsl';
import sides from '../../wgsl/sides.wgsl';
import tally from '../../wgsl/tally.wgsl';
import { cached } from '../base/cached.js';
import { checkBytes } from '../base/check.js';
import { Chunk, planChunks } from '../mesh/chunk.js';
import type { Cutter } from '../clip/cutter.js';
import { Allocation, Usage, write } from '../gpu/allocation.js';
import { type ClipKernels, clipSources, compileAll, groupsFor, type Kernels, SPLIT_FILES } from '../clip/kernels.js';
import { MAX_GROUPS } from '../clip/layout.js';
import type { ClipMesh } from '../mesh/mesh.js';
import type { ContourStage, CutSetup } from '../clip/output.js';
import { needOfSpan, type PiecePlan } from '../clip/plan.js';
import { contourSlices, withSnapshot } from '../query/snapshot.js';
import type { Extent, View } from '../clip/view.js';
import type { Cut } from '../types.js';
import { CapBuffers, capBytes, segmentsOf } from './cap-buffers.js';
import { Solid } from './layout.js';
import { readCapped } from '../query/read-capped.js';
import { planRounds, type Rounds } from './layers.js';
import { readSolid, type SolidReading } from '../solid/reading.js';
import type { CappedGeometry, Section } from '../section/types.js';

const SECTION_SOURCES = {
  classify: [contour, narrow, sides, box, classify],
  split: [...SPLIT_FILES, contour, segment],
  launch: [contour, launch],
  tally: [contour, section, line, tally],
  allot: [section, allot],
  fan: [contour, section, fan],
  plate: [contour, section, plate],
  face: [sides, corner, polygon, section, line, face],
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
      // Patches are numbered after the mesh's own primitives.
      const { primitives, primitiveCount: firstPrimitive, gpu } = mesh;
      const division = {
        runs: patchRuns,
        bindingBytes: gpu.bindingBytes,
        sorted: false,
        compact: true,
        firstPrimitive,
      };
      const plans = planChunks({ ...primitives, indices: patches }, division);
      mesh.hiddenChunks = plans.map((plan) => new Chunk(this.allocation, plan, primitives));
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

  reserve(
    plans: PiecePlan[],
    view: View,
    { format, params }: CutSetup<CapBuffers>,
  ): [number, (allocation: Allocation) => CapBuffers] {
    const { draws, fixed, largest, segment } = capBytes(this);
    checkBytes(
      'encode: the list of cap draws',
      draws,
      this.mesh.gpu.device.limits.maxStorageBufferBindingSize,
      'one binding',
    );
    const needed = segmentsOf(plans.map((plan) => needOfSpan(plan, view, format)));
    const limit = Math.min(this.mesh.gpu.bindingBytes, MAX_GROUPS * 64 * largest);
    checkBytes('encode: the contour', needed * largest, limit, 'one binding and dispatch');
    const wanted = segmentsOf(plans.map(({ capacity }) => capacity));
    const capacity = Math.min(Math.max(wanted, 1), Math.floor(limit / largest));
    return [fixed + capacity * segment, (allocation) => new CapBuffers(this, allocation, params, capacity)];
  }

  sections(cutter: Cutter): Promise<Section[]> {
    return withSnapshot(cutter, 'sections', contourSlices, async (snapshot) =>
      (await import('../query/sections.js')).sectionsOf(snapshot, this.reading),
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

/** Compiles the passes that clip, so that they can record contours, and those that follow them. */
export async function prepareSections(device: GPUDevice): Promise<[ClipKernels, StageMaker]> {
  const [clipping, kernels] = await Promise.all([
    compileAll(device, clipSources(contour + segment + chords)),
    compileAll(device, SECTION_SOURCES),
  ]);
  return [clipping, (mesh) => new SectionStage(mesh, kernels)];
}
