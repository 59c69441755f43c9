// Culls the whole instances of an assembly, slice by slice.
import { DrawnInstance } from '../../wgsl/assembly/write_instances.wgsl?layout';
import { PREDICT, Slice } from '../../wgsl/lib/culling.wgsl?layout';
import type { PartClusters } from '../assembly/shapes.js';
import { checkBytes } from '../base/check.js';
import { DRAW_BYTES } from '../clip/draws.js';
import { DRAWS_PER_PART, type InstanceBuffers, type WholeDraw } from '../clip/instance-buffers.js';
import { type Allocation, Usage } from '../gpu/allocation.js';
import type { Resources } from '../gpu/kernel.js';
import type { Chunk } from '../mesh/chunk.js';
import { firstPrimitiveOf, primitivesIn } from '../mesh/clusters.js';
import { Culler, type Culling } from './culler.js';
import type { CullingKernels } from './kernels.js';
import type { SlicedPart } from './slices.js';

const INSTANCE_BYTES = DrawnInstance.words * 4;

/** The chosen instances for the parts in one chunk. It has room for any encode. */
export class InstanceCuller {
  readonly #parts: ReadonlyMap<PartClusters, SlicedPart>;
  readonly #slices: GPUBuffer;
  readonly #chosenInstances: GPUBuffer;
  readonly #culler: Culler;

  constructor(
    readonly instances: InstanceBuffers,
    readonly chunk: Chunk,
    parts: readonly SlicedPart[],
    allocation: Allocation,
    kernels: CullingKernels,
    shared: Resources,
  ) {
    const most = { count: 0, drawCount: 0 };
    for (const { sliceCount, instanceCount } of parts) {
      most.count += sliceCount * instanceCount;
      most.drawCount += sliceCount * Math.min(instanceCount, DRAWS_PER_PART);
    }
    const { bindingBytes } = instances.assembly.mesh.gpu;
    checkBytes(
      "createOcclusion: the list of the instances' parts",
      most.count * INSTANCE_BYTES,
      bindingBytes,
      'one binding',
    );

    const { STORAGE, VERTEX } = Usage;
    this.#parts = new Map(parts.map((part) => [part.clusters, part]));
    const slices = (this.#slices = allocation.create('slices', STORAGE, most.drawCount * Slice.words));
    const chosenInstances = allocation.create('chosen instances', STORAGE | VERTEX, most.count * DrawnInstance.words);
    this.#chosenInstances = chosenInstances;
    this.#culler = new Culler(allocation, kernels, most, { ...shared, ...chunk.buffers, slices, chosenInstances });
  }

  /** `draws` has those of all chunks. */
  cullingOf(draws: readonly WholeDraw[]): Culling {
    const { slices, starts, count } = this.#pack(draws);
    const culler = this.#culler;
    return {
      prepare: (encoder, ring, phase) => {
        if (phase === PREDICT) ring.copy(encoder, slices, this.#slices);
        return culler.prepare(encoder, ring, { count, drawCount: starts.at(-1)! }, count);
      },
      replace: ({ part, vertexBuffers: [vertices], indexBuffer, indirectBuffer, indirectOffset }, phase) => {
        if (indirectBuffer !== this.instances.wholeDraws) return [];
        const number = indirectOffset / DRAW_BYTES;
        return Array.from({ length: starts[number + 1] - starts[number] }, (_, i) => {
          const slice = starts[number] + i;
          const offset = slices[slice * Slice.words + Slice.firstItem] * INSTANCE_BYTES;
          const vertexBuffers = [vertices, { buffer: this.#chosenInstances, offset }];
          return { part, vertexBuffers, indexBuffer, ...culler.argumentsOf(slice, phase) };
        });
      },
    };
  }

  /** `Slice` structs; the first slice of each draw, and then the number of slices; and the number of items. */
  #pack(draws: readonly WholeDraw[]): { slices: Uint32Array; starts: number[]; count: number } {
    const { arity } = this.instances.assembly.mesh.format;
    const all = this.chunk.plan.clusters;
    const starts = [0];
    for (const { clusters } of draws) starts.push(starts.at(-1)! + (this.#parts.get(clusters)?.sliceCount ?? 0));
    const slices = new Uint32Array(starts.at(-1)! * Slice.words);
    let [at, count] = [0, 0];
    for (const { clusters, instances, firstDrawn } of draws) {
      const step = this.#parts.get(clusters)?.clustersPerSlice;
      for (let first = clusters.first; step && first < clusters.end; first += step, at += Slice.words) {
        const end = Math.min(first + step, clusters.end);
        slices[at + Slice.firstCluster] = first;
        slices[at + Slice.clusterCount] = end - first;
        slices[at + Slice.firstIndex] = firstPrimitiveOf(all, first) * arity;
        slices[at + Slice.indexCount] = primitivesIn(all, first, end) * arity;
        slices[at + Slice.firstInstance] = firstDrawn;
        slices[at + Slice.instanceCount] = instances.count;
        slices[at + Slice.firstItem] = count;
        count += instances.count;
      }
    }
    return { slices, starts, count };
  }
}
