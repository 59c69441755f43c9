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

const bitsOf = (values: Uint32Array | Float32Array): Int32Array =>
  new Int32Array(values.buffer, values.byteOffset, values.length);

/** Writes packed rows of `size` words into `target`, `stride` apart: all of them, or those that `rows` names. */
export function interleave<T extends Uint32Array | Float32Array>(
  values: T,
  size: number,
  target: T,
  stride: number,
  rows?: Uint32Array,
): T {
  // One kind of array, and no inner loop for the usual sizes, make this several times faster.
  const from = bitsOf(values);
  const to = bitsOf(target);
  for (let i = 0, count = rows?.length ?? from.length / size; i < count; i++) {
    const at = (rows ? rows[i] : i) * size;
    const place = i * stride;
    to[place] = from[at];
    if (size > 1) to[place + 1] = from[at + 1];
    if (size > 2) to[place + 2] = from[at + 2];
    for (let k = 3; k < size; k++) to[place + k] = from[at + k];
  }
  return target;
}

/** The rows of `values`, each `width` long, that `rows` names. */
export function selectRows<T extends Uint32Array | Float32Array>(
  values: T,
  width: number,
  rows: Uint32Array,
  selected = new (values.constructor as new (length: number) => T)(rows.length * width),
): T {
  return interleave(values, width, selected, width, rows);
}

/**
 * Writes `from` to `to` with vertices numbered by first use, from `base`. Returns their old numbers, which it lists in
 * `used`. Either `to` or `used` may be `from`. `numbers` is scratch: a zero for each vertex.
 */
export function renumber(
  from: Uint32Array,
  to: Uint32Array,
  numbers: Uint32Array,
  used: Uint32Array = new Uint32Array(Math.min(numbers.length, to.length) + 1),
  base = 0,
): Uint32Array {
  let count = 0;
  // No branch, as none can be foreseen. So `used` needs a spare place, unless it is as long as `to`.
  for (let i = 0; i < to.length; i++) {
    const vertex = (used[count] = from[i]);
    const isNew = (numbers[vertex] - 1) >> 31;
    count -= isNew;
    to[i] = (numbers[vertex] |= count & isNew) + base - 1;
  }
  return used.subarray(0, count);
}

/** Boxes are 8 floats, as in a `Cluster`: the least xyz at 0 and the greatest at 4. */
export const BOX = 8;

/** Writes the box of `count` primitives, from `first` on, at `boxes[at]`. */
export function fitBox(primitives: Primitives, first: number, count: number, boxes: Float32Array, at: number): void {
  const { vertices, stride, indices, arity } = primitives;
  let x0 = Infinity;
  let y0 = Infinity;
  let z0 = Infinity;
  let x1 = -Infinity;
  let y1 = -Infinity;
  let z1 = -Infinity;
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
