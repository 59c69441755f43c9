// The copies of primitives.ts as tasks, for arrays so long that a copy would hold up the page.
import { interleave } from './primitives.js';
import { inBatches, LIGHT_BATCH, type Task } from './task.js';

export function* sequencing(length: number): Task<Uint32Array> {
  const values = new Uint32Array(length);
  const count = (start: number, end: number): void => {
    for (let i = start; i < end; i++) values[i] = i;
  };
  yield* inBatches(length, count, LIGHT_BATCH);
  return values;
}

export function* copying<T extends Uint32Array | Float32Array>(values: T | Uint16Array, target: T): Task<T> {
  yield* inBatches(values.length, (start, end) => target.set(values.subarray(start, end), start), LIGHT_BATCH);
  return target;
}

export function* interleaving<T extends Uint32Array | Float32Array>(
  values: T,
  size: number,
  target: T,
  stride: number,
  rows?: Uint32Array,
): Task<T> {
  const count = rows?.length ?? values.length / size;
  yield* inBatches(count, (start, end) => interleave(values, size, target, stride, rows, start, end), LIGHT_BATCH);
  return target;
}
