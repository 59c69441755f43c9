// OpenGL has no error for what a C compiler would refuse, so those mistakes throw.

/** Throws unless each named argument of `call` is a number. NaN and the infinities are numbers. */
export function checkScalars(call: string, named: Record<string, number>): void {
  for (const name in named) {
    const value: unknown = named[name];
    if (typeof value !== 'number') throw new TypeError(`${call}: ${name} is of type ${typeof value}, not a number`);
  }
}

/** A copy of `length` numbers. `what` names the call and the argument. */
export function copyNumbers(what: string, values: ArrayLike<number>, length: number): number[] {
  const copy = values?.length === length && Array.from(values);
  if (copy && copy.every((value) => typeof value === 'number')) return copy;
  throw new TypeError(`${what} must be an array of ${length} numbers`);
}

/** NaN gives `low`. */
export const clamp = (value: number, low: number, high: number): number => (value > low ? Math.min(value, high) : low);

export const saturate = (value: number): number => clamp(value, 0, 1);
