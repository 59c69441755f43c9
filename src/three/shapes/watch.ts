/** Tells whether a series of values is as it was last time. three.js has no events for most changes, so we look. */
export class Watch {
  readonly #values: unknown[] = [];
  #count = 0;
  #changed = true;

  see(value: unknown): this {
    if (!Object.is(this.#values[this.#count], value)) this.#changed = true;
    this.#values[this.#count++] = value;
    return this;
  }

  /** Ends the series. */
  hasChanged(): boolean {
    const changed = this.#changed || this.#count !== this.#values.length;
    if (changed) this.#values.length = this.#count;
    this.#count = 0;
    this.#changed = false;
    return changed;
  }
}
