type NumberArray = Float32Array | Float64Array | Uint8Array | Uint32Array;

/** A typed array that grows. Plain arrays take more memory, and end near a hundred million entries. */
export class List<T extends NumberArray> {
  length = 0;
  /** Valid up to `length`, and until the next `push`. */
  data: T;

  constructor(
    private readonly Type: new (length: number) => T,
    capacity = 16,
  ) {
    this.data = new Type(Math.max(capacity, 1));
  }

  push(value: number): void {
    if (this.length === this.data.length) {
      const grown = new this.Type(2 * this.length);
      grown.set(this.data);
      this.data = grown;
    }
    this.data[this.length++] = value;
  }

  view(): T {
    return this.data.subarray(0, this.length) as T;
  }
}

export function concat<T extends NumberArray>(Type: new (length: number) => T, arrays: ArrayLike<number>[]): T {
  const result = new Type(arrays.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const array of arrays) {
    result.set(array, offset);
    offset += array.length;
  }
  return result;
}

/** 0, 1, …, `count` − 1. */
export function sequence(count: number): Uint32Array {
  const indices = new Uint32Array(count);
  for (let i = 0; i < count; i++) indices[i] = i;
  return indices;
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** The value for a key, which is made and stored if there is none. */
export function ensure<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}

/** The items that share each key, in the order in which the keys first come. */
export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) ensure(groups, keyOf(item), () => []).push(item);
  return [...groups.values()];
}
