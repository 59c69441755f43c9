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

export const floatsOf = (words: Uint32Array): Float32Array =>
  new Float32Array(words.buffer, words.byteOffset, words.length);

/** Copy through this to keep every bit: a float that is read and written again may become another NaN. */
export const bitsOf = (values: Uint32Array | Int32Array | Float32Array): Int32Array =>
  new Int32Array(values.buffer, values.byteOffset, values.length);

/** Writes packed rows of `size` words into `target`, `stride` apart: all of them, or those that `rows` names. */
export function interleave<T extends Uint32Array | Float32Array>(
  values: T,
  size: number,
  target: T,
  stride: number,
  rows?: Uint32Array,
  start = 0,
  end = rows?.length ?? values.length / size,
): T {
  // One kind of array, and no inner loop for the usual sizes, make this several times faster.
  const from = bitsOf(values);
  const to = bitsOf(target);
  for (let i = start; i < end; i++) {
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
 * `used`. Either `to` or `used` may be `from`. `numbers` is scratch: a zero for each vertex. To go on where an
 * earlier call ended, give its `numbers` and `used`, and the `count` that it listed.
 */
export function renumber(
  from: Uint32Array,
  to: Uint32Array,
  numbers: Uint32Array,
  used: Uint32Array = new Uint32Array(Math.min(numbers.length, to.length) + 1),
  base = 0,
  count = 0,
): Uint32Array {
  // No branch, as none can be foreseen. So `used` needs a spare place, unless it is as long as `to`.
  for (let i = 0; i < to.length; i++) {
    const vertex = (used[count] = from[i]);
    // All ones for a new vertex, and otherwise zero.
    const isNew = -Number(numbers[vertex] === 0);
    count -= isNew;
    to[i] = (numbers[vertex] |= count & isNew) + base - 1;
  }
  return used.subarray(0, count);
}
