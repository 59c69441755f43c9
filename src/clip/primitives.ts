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
export function selectRows<T extends Uint32Array | Float32Array>(
  values: T,
  width: number,
  rows: Uint32Array,
  selected = new (values.constructor as new (length: number) => T)(rows.length * width),
): T {
  for (let i = 0, at = 0; i < rows.length; i++) {
    for (let k = rows[i] * width, end = k + width; k < end; k++) selected[at++] = values[k];
  }
  return selected;
}

/** Writes packed rows of `size` floats into `to`, `stride` apart: all of them, or those that `rows` names. */
export function interleave(
  from: Float32Array,
  size: number,
  to: Float32Array,
  stride: number,
  rows?: Uint32Array,
): void {
  for (let i = 0, count = rows?.length ?? from.length / size; i < count; i++) {
    const at = (rows ? rows[i] : i) * size;
    for (let k = 0; k < size; k++) to[i * stride + k] = from[at + k];
  }
}

/** Writes `from` to `to` with vertices numbered by first use, from `base`. Returns their old numbers. */
export function renumber(from: Uint32Array, to: Uint32Array, vertexLimit: number, base = 0): Uint32Array {
  const numbers = new Int32Array(vertexLimit);
  const used = new Uint32Array(Math.min(vertexLimit, to.length));
  let usedCount = 0;
  for (let i = 0; i < to.length; i++) {
    const vertex = from[i];
    let number = numbers[vertex];
    if (number === 0) {
      used[usedCount] = vertex;
      numbers[vertex] = number = ++usedCount;
    }
    to[i] = number + base - 1;
  }
  return used.subarray(0, usedCount);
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
  const boxes = new Float32Array(count * BOX);
  for (let i = 0; i < boxes.length; i++) boxes[i] = i & 4 ? -Infinity : Infinity;
  return boxes;
}

/** Grows the box at `boxes[at]` to hold the one at `other[otherAt]`. */
export function mergeBox(boxes: Float32Array, at: number, other: Float32Array, otherAt: number): void {
  for (let k = 0; k < 3; k++) {
    boxes[at + k] = Math.min(boxes[at + k], other[otherAt + k]);
    boxes[at + k + 4] = Math.max(boxes[at + k + 4], other[otherAt + k + 4]);
  }
}
