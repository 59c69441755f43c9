// Argument checks. `what` names the operation and the argument, as in 'encode: planes[2]'.

export function checkNumbers(what: string, values: ArrayLike<number>, length: number): void {
  if (values?.length !== length) {
    throw new TypeError(`${what} must have ${length} numbers, but has ${values?.length ?? 'none'}`);
  }
  checkFinite(what, values);
}

export function checkFinite(what: string, values: ArrayLike<number>, start = 0, end = values.length): void {
  for (let i = start; i < end; i++) {
    if (!Number.isFinite(values[i])) throw new RangeError(`${what}[${i}] is ${String(values[i])}, not a finite number`);
  }
}

export function checkChoice<T>(what: string, value: T, choices: readonly T[]): void {
  if (!choices.includes(value)) throw new TypeError(`${what} is ${String(value)}, not one of ${choices.join(', ')}`);
}

/** By tag rather than `instanceof`, which fails for an array from another frame or realm. */
export const isArrayOf = (value: unknown, type: string): boolean =>
  ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === type;

export function checkBytes(what: string, bytes: number, limit: number, name: string): void {
  if (bytes > limit) throw new RangeError(`${what} needs ${bytes} bytes, but the limit (${name}) is ${limit}`);
}
