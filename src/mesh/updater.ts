// Moves a mesh's vertices on the GPU, and fits its boxes to them there.
import { CLUSTERS_PER_GROUP, LEAVES_PER_CLUSTER } from '../../wgsl/lib/sizes.wgsl?layout';
import fitClusters from '../../wgsl/mesh/fit_clusters.wgsl?kernel';
import fitGroups from '../../wgsl/mesh/fit_groups.wgsl?kernel';
import fitLeaves from '../../wgsl/mesh/fit_leaves.wgsl?kernel';
import { Format } from '../../wgsl/mesh/fit_leaves.wgsl?layout';
import gatherVertices from '../../wgsl/mesh/gather_vertices.wgsl?kernel';
import { Gather } from '../../wgsl/mesh/gather_vertices.wgsl?layout';
import { cached } from '../base/cached.js';
import { selectRows } from '../base/primitives.js';
import { type Allocation, submit, Usage, write } from '../gpu/allocation.js';
import { bindAll, computePass, type Kernels } from '../gpu/kernel.js';
import { pack } from '../gpu/struct.js';
import type { Chunk } from './chunk.js';
import type { Field, MeshFormat } from './input.js';
import type { BufferRange } from './types.js';
import type { CheckedUpdate } from './update-input.js';

export const MESH_PASSES = { gatherVertices, fitLeaves, fitClusters, fitGroups };
export type MeshKernels = Kernels<typeof MESH_PASSES>;

type Step = (pass: GPUComputePassEncoder) => void;

/** The GPU objects that updates of one chunk use again and again. */
interface ChunkObjects {
  readonly fitBoxes: Step;
  /** The caller's number of each of the chunk's vertices, unless they are the same. */
  readonly rows?: Uint32Array;
  vertexMap?: GPUBuffer;
  readonly staging: Map<Field, GPUBuffer>;
  /** By field, offset and stride. They never change, as an encoder may be waiting with them. */
  readonly uniforms: Map<string, GPUBuffer>;
  readonly gathers: WeakMap<GPUBuffer, Map<string, Step>>;
}

export class Updater {
  readonly #objects = new Map<Chunk, ChunkObjects>();

  constructor(
    readonly allocation: Allocation,
    readonly kernels: MeshKernels,
    readonly format: MeshFormat,
    /** The caller's number of each of the mesh's vertices, if it was reordered. */
    readonly vertexOrder?: Uint32Array,
  ) {}

  /** Uploads the arrays. Returns what submits the work that puts them in place. */
  prepareArrays(chunks: readonly Chunk[], arrays: CheckedUpdate['arrays']): () => void {
    const record = this.#prepare(chunks, arrays, (chunk, field, values) => {
      const { staging, rows } = this.#objectsOf(chunk);
      const words = chunk.vertexCount * field.size;
      const buffer = cached(staging, field, () => this.allocation.create('staging', Usage.STORAGE, words));
      write(this.allocation.device, buffer, rows ? selectRows(values, field.size, rows) : values);
      return this.#gather(chunk, field, { buffer, offset: 0, stride: field.size * 4 }, false);
    });
    return () => submit(this.allocation.device, 'update', record);
  }

  /** Returns what records the work that reads the buffers. */
  prepareBuffers(chunks: readonly Chunk[], buffers: CheckedUpdate['buffers']): (encoder: GPUCommandEncoder) => void {
    return this.#prepare(chunks, buffers, (chunk, field, range) =>
      this.#gather(chunk, field, range, !!this.#objectsOf(chunk).rows),
    );
  }

  #prepare<Source>(
    chunks: readonly Chunk[],
    sources: Map<Field, Source>,
    gather: (chunk: Chunk, field: Field, source: Source) => Step,
  ): (encoder: GPUCommandEncoder) => void {
    const steps = chunks.flatMap((chunk) => [
      ...[...sources].map(([field, source]) => gather(chunk, field, source)),
      ...(sources.has(this.format.fields[0]) ? [this.#objectsOf(chunk).fitBoxes] : []),
    ]);
    return (encoder) => computePass(encoder, 'update', (pass) => steps.forEach((step) => step(pass)));
  }

  #objectsOf(chunk: Chunk): ChunkObjects {
    return cached(this.#objects, chunk, () => {
      const { arity, stride } = this.format;
      const format = this.allocation.upload('format', Usage.UNIFORM, pack(Format, { arity, stride }));
      const resources = { ...chunk.buffers, format, vertices: chunk.movedVertices };
      const passes = bindAll(this.kernels, { fitLeaves, fitClusters, fitGroups }, resources);
      const fitBoxes: Step = (pass) => {
        passes.fitLeaves(pass, chunk.clusterCount * LEAVES_PER_CLUSTER);
        passes.fitClusters(pass, chunk.clusterCount);
        passes.fitGroups(pass, chunk.clusterCount / CLUSTERS_PER_GROUP);
      };
      const order = this.vertexOrder;
      const own = chunk.plan.own?.vertexMap;
      const rows = order && own ? selectRows(order, 1, own) : (order ?? own);
      return { fitBoxes, rows, staging: new Map(), uniforms: new Map(), gathers: new WeakMap() };
    });
  }

  /** With `usesMap`, the buffer has the caller's vertices. Without, it has the chunk's. */
  #gather(chunk: Chunk, field: Field, { buffer, offset, stride }: Required<BufferRange>, usesMap: boolean): Step {
    const { allocation, format } = this;
    const objects = this.#objectsOf(chunk);
    const key = [field.offset, offset, stride, usesMap].join();
    const steps = cached(objects.gathers, buffer, () => new Map<string, Step>());
    return cached(steps, key, () => {
      const uniform = pack(Gather, {
        vertexCount: chunk.vertexCount,
        usesMap: Number(usesMap),
        size: field.size,
        readOffset: offset / 4,
        readStride: stride / 4,
        writeOffset: field.offset,
        writeStride: format.stride,
      });
      if (usesMap) objects.vertexMap ??= allocation.upload('vertex map', Usage.STORAGE, objects.rows!);
      const dispatch = this.kernels.gatherVertices.bind({
        gather: cached(objects.uniforms, key, () => allocation.upload('gather', Usage.UNIFORM, uniform)),
        values: { buffer, size: offset + ((usesMap ? format : chunk).vertexCount - 1) * stride + field.size * 4 },
        // Something must be bound even when it is not read.
        vertexMap: objects.vertexMap ?? chunk.buffers.indices,
        vertices: chunk.movedVertices,
      });
      return (pass) => dispatch(pass, chunk.vertexCount);
    });
  }
}
