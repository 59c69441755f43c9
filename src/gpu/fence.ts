import type { Allocation } from './allocation.js';

/**
 * Ties encoders to some data as it is now. If the data is replaced before one of them is submitted, that submit fails
 * with `label` in its message, instead of drawing the wrong thing.
 */
export class Fence {
  #buffer?: GPUBuffer;

  constructor(
    readonly allocation: Allocation,
    readonly label: string,
  ) {}

  hold(encoder: GPUCommandEncoder): void {
    encoder.clearBuffer((this.#buffer ??= this.allocation.create(this.label, 0, 1)));
  }

  /** Call it when the data is replaced. */
  break(): void {
    if (this.#buffer) this.allocation.free(this.#buffer);
    this.#buffer = undefined;
  }
}
