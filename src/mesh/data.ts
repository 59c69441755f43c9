// Checks the values in the arrays of `createMesh`, and copies them in the order of drawing.
import { checkFinite } from '../base/check.js';
import { copying, interleaving, sequencing } from '../base/copying.js';
import { type Primitives, renumber } from '../base/primitives.js';
import { inBatches, inTurn, LIGHT_BATCH, stage, type Task } from '../base/task.js';
import type { MeshFormat, Run } from './input.js';
import { sortingByPlace } from './order.js';
import type { MeshInput } from './types.js';
import { type Column, unpacking } from './vertex-array.js';

export interface MeshData extends Primitives {
  /** With `reorder`, vertices lie in order of first use, which suits every cache. These are their given numbers. */
  readonly vertexOrder?: Uint32Array;
}

/** A call of `createMesh`, checked but for the values in its arrays. */
export interface MeshSource extends Pick<MeshInput, 'indices' | 'reorder'> {
  readonly format: MeshFormat;
  /** One for each field. */
  readonly columns: readonly Column[];
  readonly runs: readonly Run[];
  /** Whether the caller may run meanwhile. Values are then copied before they are checked, so that the checks hold. */
  readonly mayChange?: boolean;
}

function* readingPositions({ columns: [column], mayChange }: MeshSource): Task<Float32Array> {
  let positions = (yield* stage(0, 0.3, unpacking(column))) as Float32Array;
  if (mayChange && positions.buffer === column.data.buffer) {
    positions = yield* stage(0.3, 0.6, copying(positions, new Float32Array(positions.length)));
  }
  const check = (start: number, end: number): void => checkFinite('createMesh: positions', positions, start, end);
  yield* stage(0.6, 1, inBatches(positions.length, check, LIGHT_BATCH));
  return positions;
}

function checkIndices(indices: Uint32Array, vertexCount: number, start: number, end: number): void {
  for (let i = start; i < end; i++) {
    if (indices[i] >= vertexCount) {
      throw new RangeError(`createMesh: indices[${i}] is ${indices[i]}, out of range for ${vertexCount} vertices`);
    }
  }
}

/** They are a copy, unless sorting will make one. */
function* readingIndices({
  indices: given,
  format: { vertexCount },
  reorder,
  mayChange,
}: MeshSource): Task<Uint32Array> {
  if (!given) return yield* sequencing(vertexCount);
  const serves = given instanceof Uint32Array && reorder && !mayChange;
  const indices = serves ? given : yield* stage(0, 0.6, copying(given, new Uint32Array(given.length)));
  const check = (start: number, end: number): void => checkIndices(indices, vertexCount, start, end);
  yield* stage(0.6, 1, inBatches(indices.length, check, LIGHT_BATCH));
  return indices;
}

/** The indices with each part's primitives sorted by place. The parts stay where they are. */
function* sortingParts(primitives: Primitives, runs: readonly Run[]): Task<Uint32Array> {
  const { indices, arity } = primitives;
  const sorted = new Uint32Array(indices.length);
  const sorting = ({ first, count }: Run): Task<unknown> => {
    const [start, end] = [first * arity, (first + count) * arity];
    return sortingByPlace({ ...primitives, indices: indices.subarray(start, end) }, sorted.subarray(start, end));
  };
  yield* inTurn(runs, ({ count }) => count, sorting);
  return sorted;
}

/** Numbers the vertices by first use, in place. Returns their old numbers. */
function* renumbering(indices: Uint32Array, vertexCount: number): Task<Uint32Array> {
  const numbers = new Uint32Array(vertexCount);
  const used = new Uint32Array(Math.min(vertexCount, indices.length) + 1);
  let count = 0;
  const renumberBatch = (start: number, end: number): void => {
    const batch = indices.subarray(start, end);
    count = renumber(batch, batch, numbers, used, 0, count).length;
  };
  yield* inBatches(indices.length, renumberBatch, LIGHT_BATCH);
  return used.subarray(0, count);
}

export function* copyingData(source: MeshSource): Task<MeshData> {
  const { format, columns, runs, reorder } = source;
  const { arity, vertexCount, stride, fields } = format;
  const [checked, ordered] = reorder ? [0.1, 0.9] : [0.6, 0.6];
  const positions = yield* stage(0, checked / 2, readingPositions(source));
  let indices = yield* stage(checked / 2, checked, readingIndices(source));
  let vertexOrder: Uint32Array | undefined;
  if (reorder) {
    const given = { vertices: positions, stride: fields[0].size, indices, arity };
    indices = yield* stage(checked, 0.8, sortingParts(given, runs));
    vertexOrder = yield* stage(0.8, ordered, renumbering(indices, vertexCount));
  }

  const vertices = new Float32Array((vertexOrder?.length ?? vertexCount) * stride);
  const shareOf = (words: number): number => ordered + ((1 - ordered) * words) / stride;
  for (const [i, { offset, size }] of fields.entries()) {
    const [start, middle, end] = [offset, offset + size / 2, offset + size].map(shareOf);
    const words = i ? yield* stage(start, middle, unpacking(columns[i])) : positions;
    yield* stage(middle, end, interleaving(words, size, vertices.subarray(offset), stride, vertexOrder));
  }
  return { vertices, stride, indices, arity, vertexOrder };
}
