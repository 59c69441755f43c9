// All the work of `createMesh`, as a task.
import { checkBytes } from '../base/check.js';
import { stage, type Task } from '../base/task.js';
import type { Allocation, Gpu } from '../gpu/allocation.js';
import { type Chunk, makingChunks } from './chunk.js';
import { copyingData, type MeshData, type MeshSource } from './data.js';
import { bodiesOf, formatOf, runsOf } from './input.js';
import type { MeshInput } from './types.js';

/** All that is taken from the options. Only the values in their typed arrays are read later. */
export interface MeshRequest extends MeshSource {
  /** For each part, the first part of its solid. */
  readonly bodies: Uint32Array;
  readonly wRange: readonly number[];
}

/** What a mesh is made of. It has none of the caller's arrays. */
export interface LoadedMesh extends Pick<MeshRequest, 'format' | 'runs' | 'bodies' | 'wRange'> {
  readonly allocation: Allocation;
  readonly primitives: MeshData;
  readonly chunks: readonly Chunk[];
}

export function requestOf(options: MeshInput, { maxBytes }: Gpu): MeshRequest {
  const [format, columns] = formatOf(options);
  const indexCount = format.primitiveCount * format.arity;
  const bytes = (format.vertexCount * format.stride + 2 * indexCount) * 4;
  checkBytes('createMesh: the mesh with one cut', bytes, maxBytes, 'maxBytes');
  const { indices, reorder, wRange = [1, 1] } = options;
  const parts = options.parts ?? [{ first: 0, count: indexCount }];
  return { format, columns, indices, reorder, runs: runsOf(parts, format), bodies: bodiesOf(parts), wRange };
}

/** Whoever leaves the task unfinished destroys `allocation`. */
export function* loading(request: MeshRequest, { bindingBytes }: Gpu, allocation: Allocation): Task<LoadedMesh> {
  const { format, runs, bodies, wRange, reorder: sorted = false } = request;
  // Sorting takes most of the time, and is done for the order of drawing or else for the chunks' trees.
  const copied = !sorted ? 0.15 : runs.length > 1 ? 0.45 : 0.8;
  const primitives = yield* stage(0, copied, copyingData(request));
  const chunks = yield* stage(copied, 1, makingChunks(allocation, primitives, { runs, bindingBytes, sorted }));
  return { format, runs, bodies, wRange, allocation, primitives, chunks };
}
