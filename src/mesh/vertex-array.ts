// Reads a caller's array of vertex values, however it is laid out, as the packed 32-bit words that the passes take.
import { inBatches, type Task } from '../base/task.js';
import type { ArrayRange, VertexArray } from './types.js';

/** Named as in a `GPUVertexFormat`. */
export type WordType = 'float32' | 'uint32' | 'sint32';
export type Words = Float32Array | Uint32Array;

interface ArrayKind {
  /** What its elements become unless they are normalized. */
  readonly type: WordType;
  /** The element that stands for 1, if it can be normalized. */
  readonly one?: number;
}

/** By tag rather than class, as an array may come from another frame or realm. */
const KINDS: Record<string, ArrayKind | undefined> = {
  Float32Array: { type: 'float32' },
  Uint32Array: { type: 'uint32' },
  Int32Array: { type: 'sint32' },
  Uint16Array: { type: 'uint32', one: 65535 },
  Int16Array: { type: 'sint32', one: 32767 },
  Uint8Array: { type: 'uint32', one: 255 },
  Uint8ClampedArray: { type: 'uint32', one: 255 },
  Int8Array: { type: 'sint32', one: 127 },
};

/** A checked array with a row of `size` values for each vertex. `offset` and `stride` count its elements. */
export interface Column {
  readonly data: VertexArray;
  readonly size: number;
  readonly offset: number;
  readonly stride: number;
  /** Of rows. */
  readonly count: number;
  readonly type: WordType;
  /** The element that stands for 1, if it is normalized. */
  readonly one?: number;
}

export const rangeOfArray = (given: VertexArray | ArrayRange): ArrayRange =>
  ArrayBuffer.isView(given) || !given?.data ? { data: given as VertexArray } : given;

/** Checks all but the values. With `vertexCount`, the array must have just so many rows. */
export function columnOf(what: string, range: ArrayRange, size: number, vertexCount?: number): Column {
  const { data, normalized } = range;
  const kind = ArrayBuffer.isView(data) ? KINDS[data[Symbol.toStringTag]] : undefined;
  if (!kind) throw new TypeError(`${what} must be a Float32Array, or a typed array of 8-, 16- or 32-bit integers`);
  if (normalized && !kind.one && kind.type !== 'float32') {
    throw new TypeError(`${what} has 32-bit integers, which cannot be normalized`);
  }

  const bytes = data.BYTES_PER_ELEMENT;
  const { offset: byteOffset = 0, stride: byteStride = size * bytes } = range;
  const [offset, stride] = [byteOffset / bytes, byteStride / bytes];
  if (!(Number.isInteger(offset) && Number.isInteger(stride) && offset >= 0 && stride >= size)) {
    throw new RangeError(
      `${what} has offset ${byteOffset} and stride ${byteStride}, which in bytes do not suit ${size} values of ${bytes} bytes`,
    );
  }
  const isPacked = stride === size && !offset;
  const count = isPacked ? data.length / size : Math.max(0, Math.floor((data.length - offset - size) / stride) + 1);
  if (vertexCount !== undefined && count !== vertexCount) {
    throw new RangeError(
      isPacked
        ? `${what} has length ${data.length}, but the mesh's vertices need ${vertexCount * size}`
        : `${what} has ${count} vertices at offset ${byteOffset} and stride ${byteStride}, but the mesh has ${vertexCount}`,
    );
  }
  if (count % 1) throw new RangeError(`${what} has length ${data.length}, not a multiple of ${size}`);
  const one = normalized ? kind.one : undefined;
  return { data, size, offset, stride, count, type: one ? 'float32' : kind.type, one };
}

/** Integers of 8 and 16 bits count as floats here, as in a quantized glTF. */
export function positionColumnOf(what: string, range: ArrayRange, size: number, vertexCount?: number): Column {
  const column = columnOf(what, range, size, vertexCount);
  if (column.type !== 'float32' && column.data.BYTES_PER_ELEMENT === 4) {
    throw new TypeError(`${what} must be a Float32Array, or a typed array of 8- or 16-bit integers`);
  }
  return { ...column, type: 'float32' };
}

function unpackRows({ data, size, offset, stride, one }: Column, words: Words, start: number, end: number): void {
  for (let row = start, to = start * size; row < end; row++) {
    for (let from = offset + row * stride, rowEnd = from + size; from < rowEnd; from++) {
      // The least signed integer stands for −1, as the one above it does.
      words[to++] = one ? Math.max(data[from] / one, -1) : data[from];
    }
  }
}

/** Gives floats, or the bits of integers. They share the caller's memory if that has this form already. */
export function* unpacking(column: Column): Task<Words> {
  const { data, size, offset, stride, count, type } = column;
  const Words = type === 'float32' ? Float32Array : Uint32Array;
  const length = count * size;
  if (data.BYTES_PER_ELEMENT === 4 && stride === size && length) {
    return new Words(data.buffer as ArrayBuffer, data.byteOffset + offset * 4, length);
  }
  const words = new Words(length);
  yield* inBatches(count, (start, end) => unpackRows(column, words, start, end));
  return words;
}
