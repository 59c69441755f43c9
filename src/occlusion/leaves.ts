// Culls what a cut wrote, leaf by leaf: all of a mesh, or the crossed instances of an assembly.
import { cached } from '../base/cached.js';
import type { Batch } from '../clip/batch.js';
import { DRAW_BYTES } from '../clip/draws.js';
import type { Output, PlannedBatch } from '../clip/output.js';
import { Allocation, Usage } from '../gpu/allocation.js';
import type { Resources } from '../gpu/kernel.js';
import { Culler, type Culling } from './culler.js';
import type { CullingKernels } from './kernels.js';

/** The chosen indices for each batch of one `Output`, which last as long as that does. */
export class LeafCullers {
  readonly allocation: Allocation;
  readonly #ofBatches = new Map<Batch, { culler: Culler; chosenIndices: GPUBuffer }>();

  constructor(
    readonly output: Output,
    readonly kernels: CullingKernels,
    readonly shared: Resources,
  ) {
    this.allocation = new Allocation(output.allocation.device, 'predict');
  }

  cullingOf({ batch, sizes }: PlannedBatch): Culling {
    const { culler, chosenIndices } = cached(this.#ofBatches, batch, () => this.#create(batch));
    const counts = { count: sizes.clusters, drawCount: 1 + sizes.parts };
    return {
      prepare: (encoder, ring) => culler.prepare(encoder, ring, counts, sizes.primitives),
      replace: ({ part, vertexBuffers, indirectBuffer, indirectOffset }, phase) => {
        if (indirectBuffer !== batch.buffers.draws) return [];
        const chosen = culler.argumentsOf(indirectOffset / DRAW_BYTES, phase);
        return [{ part, vertexBuffers, indexBuffer: chosenIndices, ...chosen }];
      },
    };
  }

  #create({ buffers, chunk, capacity }: Batch): { culler: Culler; chosenIndices: GPUBuffer } {
    const { allocation } = this;
    const chosenIndices = allocation.create('chosen indices', Usage.STORAGE | Usage.INDEX, buffers.output.size / 4);
    const resources = { ...this.shared, ...chunk.buffers, ...buffers, chosenIndices };
    const most = { count: capacity.clusters, drawCount: 1 + capacity.parts };
    return { culler: new Culler(allocation, this.kernels, most, resources), chosenIndices };
  }
}
