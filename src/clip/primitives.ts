import { sortByPlace } from './hilbert.js';

/** Indexed primitives on the CPU. Each vertex is `stride` floats and starts with xyz. */
export interface Primitives {
  readonly vertices: Float32Array;
  readonly stride: number;
  readonly indices: Uint32Array;
  /** Indices a primitive. */
  readonly arity: number;
}

export function sequence(length: number): Uint32Array {
  const values = new Uint32Array(length);
  for (let i = 0; i < length; i++) values[i] = i;
  return values;
}

/** The rows of `values`, each `width` long, that `rows` names. */
export function selectRows<T extends Uint32Array | Float32Array>(values: T, width: number, rows: Uint32Array): T {
  const selected = new (values.constructor as new (length: number) => T)(rows.length * width);
  for (let i = 0, at = 0; i < rows.length; i++) {
    for (let k = rows[i] * width, end = k + width; k < end; k++) selected[at++] = values[k];
  }
  return selected;
}

/** Copies `count` rows of `size` floats between arrays with strides of their own. */
export function copyRows(
  from: Float32Array,
  fromStride: number,
  to: Float32Array,
  toStride: number,
  size: number,
  count: number,
): void {
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < size; k++) to[i * toStride + k] = from[i * fromStride + k];
  }
}

/** The primitives' numbers, in an order that keeps neighbours together. */
export function orderByPlace({ vertices, stride, indices, arity }: Primitives): Uint32Array {
  const count = indices.length / arity;
  const centres = new Float32Array(count * 3);
  const [second, last] = [arity >> 1, arity - 1];
  for (let i = 0; i < count; i++) {
    const a = indices[i * arity] * stride;
    const b = indices[i * arity + second] * stride;
    const c = indices[i * arity + last] * stride;
    for (let k = 0; k < 3; k++) centres[i * 3 + k] = (vertices[a + k] + vertices[b + k] + vertices[c + k]) / 3;
  }
  const order = sequence(count);
  sortByPlace(centres, order);
  return order;
}

/** Boxes are 8 floats, as in a `Cluster`: the least xyz at 0 and the greatest at 4. */
export const BOX = 8;

/** Writes the box of `count` primitives, from `first` on, at `boxes[at]`. */
export function fitBox(primitives: Primitives, first: number, count: number, boxes: Float32Array, at: number): void {
  const { vertices, stride, indices, arity } = primitives;
  let [x0, y0, z0, x1, y1, z1] = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (let i = first * arity, end = i + count * arity; i < end; i++) {
    const vertex = indices[i] * stride;
    const x = vertices[vertex];
    const y = vertices[vertex + 1];
    const z = vertices[vertex + 2];
    if (x < x0) x0 = x;
    if (x > x1) x1 = x;
    if (y < y0) y0 = y;
    if (y > y1) y1 = y;
    if (z < z0) z0 = z;
    if (z > z1) z1 = z;
  }
  boxes[at] = x0;
  boxes[at + 1] = y0;
  boxes[at + 2] = z0;
  boxes[at + 4] = x1;
  boxes[at + 5] = y1;
  boxes[at + 6] = z1;
}

export function emptyBoxes(count: number): Float32Array {
  return new Float32Array(count * BOX).map((_, i) => (i & 4 ? -Infinity : Infinity));
}

/** Grows the box at `boxes[at]` to hold the one at `other[otherAt]`. */
export function mergeBox(boxes: Float32Array, at: number, other: Float32Array, otherAt: number): void {
  for (let k = 0; k < 3; k++) {
    boxes[at + k] = Math.min(boxes[at + k], other[otherAt + k]);
    boxes[at + k + 4] = Math.max(boxes[at + k + 4], other[otherAt + k + 4]);
  }
}
