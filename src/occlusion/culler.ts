import { Choice, Choices, Items, PHASE_COUNT } from '../../wgsl/lib/culling.wgsl?layout';
import { IndexedDraw } from '../../wgsl/lib/dispatch.wgsl?layout';
import { CLUSTERS_PER_BLOCK } from '../../wgsl/lib/sizes.wgsl?layout';
import { DRAW_BYTES } from '../clip/draws.js';
import type { IndirectDraw } from '../clip/types.js';
import { type Allocation, Usage } from '../gpu/allocation.js';
import type { Dispatch, Resources } from '../gpu/kernel.js';
import type { Ring } from '../gpu/ring.js';
import { pack } from '../gpu/struct.js';
import type { CullingKernels } from './kernels.js';

/** How many items there are, and how many draws they make up. */
export interface ItemCounts {
  readonly count: number;
  readonly drawCount: number;
}

/** Culls a share of an encode's draws. */
export interface Culling {
  /** Records what must come before the compute pass, and returns its share of that pass. */
  prepare(encoder: GPUCommandEncoder, ring: Ring, phase: number): (pass: GPUComputePassEncoder) => void;
  /** What takes the place of one of the cut's draws in a phase. Nothing, if that is not of its share. */
  replace(draw: IndirectDraw, phase: number): IndirectDraw[];
}

/** The buffers and passes that choose among some items. wgsl/lib/culling.wgsl says how. */
export class Culler {
  readonly #buffers: Readonly<Record<'items' | 'choices' | 'chosenDraws', GPUBuffer>>;
  readonly #passes: Readonly<Record<keyof CullingKernels, Dispatch>>;

  constructor(allocation: Allocation, kernels: CullingKernels, capacity: ItemCounts, resources: Resources) {
    const { UNIFORM, STORAGE, INDIRECT } = Usage;
    const drawWords = capacity.drawCount * PHASE_COUNT * IndexedDraw.words;
    this.#buffers = {
      items: allocation.create('items', UNIFORM, Items.words),
      choices: allocation.create('choices', STORAGE, Choices.ofItems + capacity.count * Choice.words),
      chosenDraws: allocation.create('chosen draws', STORAGE | INDIRECT, drawWords),
    };
    const all = { ...resources, ...this.#buffers };
    const { choose, scan, copy, writeDraws } = kernels;
    this.#passes = {
      choose: choose.bind(all),
      scan: scan.bind(all),
      copy: copy.bind(all),
      writeDraws: writeDraws.bind(all),
    };
  }

  /** As `Culling.prepare`. `copies` bounds the things that the chosen items have to copy. */
  prepare(
    encoder: GPUCommandEncoder,
    ring: Ring,
    { count, drawCount }: ItemCounts,
    copies: number,
  ): (pass: GPUComputePassEncoder) => void {
    ring.copy(encoder, pack(Items, { count, drawCount }), this.#buffers.items);
    encoder.clearBuffer(this.#buffers.choices, 0, Choices.ofItems * 4);
    return (pass) => {
      this.#passes.choose(pass, count);
      this.#passes.scan(pass, count / CLUSTERS_PER_BLOCK);
      this.#passes.copy(pass, copies);
      this.#passes.writeDraws(pass, drawCount);
    };
  }

  argumentsOf(draw: number, phase: number): Pick<IndirectDraw, 'indirectBuffer' | 'indirectOffset'> {
    return { indirectBuffer: this.#buffers.chosenDraws, indirectOffset: (draw * PHASE_COUNT + phase) * DRAW_BYTES };
  }
}
