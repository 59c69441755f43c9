export type Values = readonly number[];

export interface Definition {
  /** A function is asked at each read, until the variable is set. */
  readonly initial: Values | (() => Values);
  /** The `pushAttrib` bits that save it. */
  readonly groups?: number;
  /** A switch belongs to `enable` and `disable`. `getIntegerv` spreads a fraction over the range of an integer. */
  readonly kind?: 'switch' | 'fraction';
}

/** OpenGL's state tables: variables by the name that queries them, and the stack that saves them by group. */
export class Variables {
  readonly definitions = new Map<number, Definition>();
  readonly stack: { mask: number; values: Map<number, Values> }[] = [];
  /** Grows with each change, so that what is derived from the state can be kept until then. */
  version = 0;
  readonly #values = new Map<number, Values>();

  define(name: number, initial: Definition['initial'], groups?: number, kind?: Definition['kind']): void {
    this.definitions.set(name, { initial, groups, kind });
  }

  /** A name that is not defined reads as one zero. */
  get(name: number): Values {
    const values = this.#values.get(name) ?? this.definitions.get(name)?.initial ?? [0];
    return typeof values === 'function' ? values() : values;
  }

  /** Whether a variable of one number has this value. By default, whether a switch is on. */
  is(name: number, value = 1): boolean {
    return this.get(name)[0] === value;
  }

  /** Keeps `values` itself, which must not change afterwards. */
  set(name: number, values: Values): void {
    this.#values.set(name, values);
    this.version++;
  }

  /** Like `set`, for a variable that changes often and from which nothing is derived. */
  setUntracked(name: number, values: Values): void {
    this.#values.set(name, values);
  }

  push(mask: number): void {
    this.stack.push({ mask, values: new Map(this.#values) });
  }

  /** Returns false if the stack is empty. */
  pop(): boolean {
    const saved = this.stack.pop();
    if (!saved) return false;
    for (const [name, { groups = 0 }] of this.definitions) {
      if (!(groups & saved.mask)) continue;
      const values = saved.values.get(name);
      if (values) this.#values.set(name, values);
      else this.#values.delete(name);
    }
    this.version++;
    return true;
  }
}
