// Moves a mesh's vertices in place, from typed arrays or GPU buffers, and refits its clusters on the GPU.
import { cached } from '../base/cached.js';
import { checkBytes, checkFinite, checkFloats } from '../base/check.js';
import type { Chunk } from './chunk.js';
import { submit, Usage, write } from '../gpu/allocation.js';
import { groupsFor, runSteps, type Step } from '../clip/kernels.js';
import { Gather, GROUP_SIZE, pack, Shape } from '../clip/layout.js';
import type { Field } from './input.js';
import type { ClipMesh } from './mesh.js';
import { interleave, selectRows } from '../base/primitives.js';
import type { BufferRange, MeshUpdate, VertexSource } from '../clip/types.js';

type Range = Required<BufferRange>;

/** The GPU objects that updates of one chunk use again and again. */
interface Kept {
  refit: Step[];
  /** The caller's number of each of the chunk's vertices, unless they are the same. */
  rows?: Uint32Array;
  vertexMap?: GPUBuffer;
  staging: Map<Field, GPUBuffer>;
  /** By field, then by offset and stride. They never change, as an encoder may be waiting with them. */
  uniforms: Map<string, GPUBuffer>;
  gathers: WeakMap<GPUBuffer, Map<string, Step>>;
}

export class Updater {
  /** Counts updates. */
  meshVersion = 0;
  /** The fields whose latest values came from a GPU buffer, so that the CPU does not have them. */
  readonly onGpuOnly = new Set<Field>();
  readonly #kept = new Map<Chunk, Kept>();
  #fence?: GPUBuffer;

  constructor(readonly mesh: ClipMesh) {}

  get positionsUnknown(): boolean {
    return this.onGpuOnly.has(this.mesh.format.fields[0]);
  }

  /**
   * Ties an encoder to the positions of now. Its buffers were sized for them, so if a typed array replaces them before
   * it is submitted, the submit fails with this buffer's label instead of drawing too little.
   */
  fence(encoder: GPUCommandEncoder): void {
    this.#fence ??= this.mesh.allocation.create('positions that mesh.update() replaced before this submit', 0, 1);
    encoder.clearBuffer(this.#fence);
  }

  update(data: MeshUpdate, encoder?: GPUCommandEncoder): void {
    const { mesh } = this;
    const [arrays, ranges] = this.#check(data ?? {}, encoder);
    if (!arrays.size && !ranges.size) return;
    const { fields, stride } = mesh.format;
    const chunks = [...mesh.chunks, ...mesh.hiddenChunks];
    const stepsFor = <Source>(sources: Map<Field, Source>, step: (c: Chunk, f: Field, s: Source) => Step): Step[] =>
      chunks.flatMap((chunk) => [
        ...[...sources].map(([field, source]) => step(chunk, field, source)),
        ...(sources.has(fields[0]) ? this.#keptFor(chunk).refit : []),
      ]);
    const recorded = stepsFor(ranges, (chunk, field, range) =>
      this.#gather(chunk, field, range, !!this.#keptFor(chunk).rows),
    );
    const immediate = stepsFor(arrays, (chunk, field, values) => this.#upload(chunk, field, values));

    if (arrays.size) {
      // Reads that are under way count on the first vertices. Later ones take theirs from the GPU.
      const vertices = this.meshVersion ? mesh.primitives.vertices : mesh.primitives.vertices.slice();
      for (const [{ offset, size }, values] of arrays) {
        interleave(values, size, vertices.subarray(offset), stride, mesh.primitives.vertexOrder);
      }
      mesh.setVertices(vertices, arrays.has(fields[0]));
      submit(mesh.gpu.device, 'update', (own) => runSteps(own, 'update', immediate));
    } else if (!this.meshVersion) {
      mesh.setVertices(mesh.primitives.vertices.slice(), false);
    }
    if (arrays.has(fields[0])) {
      if (this.#fence) mesh.allocation.free(this.#fence);
      this.#fence = undefined;
    }
    if (encoder && ranges.size) {
      if (ranges.has(fields[0])) this.fence(encoder);
      runSteps(encoder, 'update', recorded);
    }
    for (const field of arrays.keys()) this.onGpuOnly.delete(field);
    for (const field of ranges.keys()) this.onGpuOnly.add(field);
    this.meshVersion++;
  }

  #check(data: MeshUpdate, encoder?: GPUCommandEncoder): [Map<Field, Float32Array>, Map<Field, Range>] {
    const { format, gpu } = this.mesh;
    const arrays = new Map<Field, Float32Array>();
    const ranges = new Map<Field, Range>();
    const add = (what: string, field: Field | undefined, source: VertexSource): void => {
      if (!field) throw new TypeError(`${what} is not an attribute of the mesh`);
      const range = source && typeof source === 'object' && 'usage' in source ? { buffer: source } : source;
      if (!(range as BufferRange | undefined)?.buffer || ArrayBuffer.isView(range)) {
        checkFloats(what, source as Float32Array, format.vertexCount * field.size);
        if (!field.offset) checkFinite(what, source as Float32Array);
        arrays.set(field, source as Float32Array);
        return;
      }
      const { buffer, offset = 0, stride = field.size * 4 } = range as BufferRange;
      if (!encoder) throw new TypeError(`${what} is a GPU buffer, so it needs an encoder`);
      if (!(buffer.usage & Usage.STORAGE)) throw new TypeError(`${what} lacks STORAGE usage`);
      if (!(offset >= 0 && offset % 4 === 0 && stride >= field.size * 4 && stride % 4 === 0)) {
        throw new RangeError(
          `${what} has offset ${offset} and stride ${stride}, which do not suit ${field.size} floats`,
        );
      }
      const end = offset + (format.vertexCount - 1) * stride + field.size * 4;
      checkBytes(what, end, buffer.size, 'the size of the buffer');
      checkBytes(what, end, gpu.device.limits.maxStorageBufferBindingSize, 'maxStorageBufferBindingSize');
      ranges.set(field, { buffer, offset, stride });
    };
    if (data.positions !== undefined) add('update: positions', format.fields[0], data.positions);
    for (const [name, source] of Object.entries(data.attributes ?? {})) {
      const field = format.fields.find((other) => other.offset && other.name === name);
      add(`update: attributes.${name}`, field, source);
    }
    return [arrays, ranges];
  }

  #keptFor(chunk: Chunk): Kept {
    return cached(this.#kept, chunk, () => {
      const { allocation, format, gpu, primitives } = this.mesh;
      const { clusterCount } = chunk;
      const shape = pack(Shape.words, { [Shape.arity]: format.arity, [Shape.stride]: format.stride });
      const resources = {
        shape: allocation.upload('shape', Usage.UNIFORM, shape),
        indices: chunk.indexBuffer,
        source: chunk.source,
        clusters: chunk.clusterBuffer,
        boxes: chunk.boxBuffer,
      };
      const groups = { ...resources, boxes: resources.clusters, clusters: chunk.groupBuffer };
      const refit = [
        gpu.kernels.refit(resources, () => clusterCount),
        gpu.kernels.merge(resources, () => groupsFor(clusterCount)),
        gpu.kernels.merge(groups, () => groupsFor(clusterCount, 64 * GROUP_SIZE)),
      ];
      const order = primitives.vertexOrder;
      const own = chunk.plan.own?.vertexMap;
      const rows = order && own ? selectRows(order, 1, own) : (order ?? own);
      return { refit, rows, staging: new Map(), uniforms: new Map(), gathers: new WeakMap() };
    });
  }

  #upload(chunk: Chunk, field: Field, values: Float32Array): Step {
    const { allocation } = this.mesh;
    const { staging, rows } = this.#keptFor(chunk);
    const create = (): GPUBuffer => allocation.create('staging', Usage.STORAGE, chunk.vertexCount * field.size);
    const buffer = cached(staging, field, create);
    write(allocation.device, buffer, rows ? selectRows(values, field.size, rows) : values);
    return this.#gather(chunk, field, { buffer, offset: 0, stride: field.size * 4 }, false);
  }

  #gather(chunk: Chunk, field: Field, { buffer, offset, stride }: Range, mapped: boolean): Step {
    const { allocation, format, gpu } = this.mesh;
    const kept = this.#keptFor(chunk);
    const key = [field.offset, offset, stride, mapped].join();
    const steps = cached(kept.gathers, buffer, () => new Map<string, Step>());
    return cached(steps, key, () => {
      const uniform = pack(Gather.words, {
        [Gather.vertexCount]: chunk.vertexCount,
        [Gather.mapped]: +mapped,
        [Gather.size]: field.size,
        [Gather.readOffset]: offset / 4,
        [Gather.readStride]: stride / 4,
        [Gather.writeOffset]: field.offset,
        [Gather.writeStride]: format.stride,
      });
      if (mapped) kept.vertexMap ??= allocation.upload('vertex map', Usage.STORAGE, kept.rows!);
      const resources = {
        gather: cached(kept.uniforms, key, () => allocation.upload('gather', Usage.UNIFORM, uniform)),
        values: { buffer, size: offset + ((mapped ? format : chunk).vertexCount - 1) * stride + field.size * 4 },
        // Something must be bound even when it is not read.
        vertexMap: kept.vertexMap ?? chunk.indexBuffer,
        source: chunk.source,
      };
      return gpu.kernels.gather(resources, () => groupsFor(chunk.vertexCount));
    });
  }
}
