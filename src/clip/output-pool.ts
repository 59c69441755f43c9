import { ENCODERS_ACROSS_TASKS } from '../gpu/encoder-clock.js';
import type { ContourPasses } from './contour-stage.js';
import { type CutSetup, type EncodePlan, Output, type PlannedBatch } from './output.js';

/** After this many encodes in a row that use little of the buffers, they shrink. A rough bound that failed waits as long. */
const PATIENCE = 64;

/** Keeps a cut's buffers at the size that its encodes need, and frees old ones once no encoder can be waiting with them. */
export class OutputPool<Passes extends ContourPasses> {
  /** Those that are not freed yet, each with the number of the last encoder that used it. */
  readonly #lastUses = new Map<Output<Passes>, number>();
  #encoder?: GPUCommandEncoder;
  #encoderCount = 0;
  #wastefulEncodes = 0;
  #encodesUntilRough = 0;

  constructor(
    readonly setup: CutSetup<Passes>,
    readonly onFree: (output: Output) => void,
  ) {}

  /** Buffers for an encode: `current`, if they suit. A rough plan is tried first, as it is quicker to make. */
  choose(plan: (isRough: boolean) => EncodePlan, current?: Output<Passes>): [Output<Passes>, PlannedBatch[]] {
    let exact: EncodePlan | undefined;
    let planned: PlannedBatch[] | undefined;
    if (current && this.#encodesUntilRough-- <= 0) {
      planned = current.assign(plan(true));
      if (!planned) this.#encodesUntilRough = PATIENCE;
    }
    planned ??= current?.assign((exact = plan(false)));
    this.#wastefulEncodes = planned && current?.isWasteful(planned) ? this.#wastefulEncodes + 1 : 0;
    if (current && planned && this.#wastefulEncodes < PATIENCE) return [current, planned];

    exact ??= plan(false);
    const output = new Output(this.setup, exact, planned ? undefined : current);
    this.#lastUses.set(output, this.#encoderCount);
    return [output, output.assign(exact)!];
  }

  /** Notes that `encoder` may draw `used`. */
  age(encoder: GPUCommandEncoder, used: Output<Passes>): void {
    if (encoder !== this.#encoder) this.#encoderCount++;
    this.#encoder = encoder;
    this.#lastUses.set(used, this.#encoderCount);
    for (const [output, lastUse] of this.#lastUses) {
      if (this.#encoderCount - lastUse < ENCODERS_ACROSS_TASKS) continue;
      this.#lastUses.set(output, Infinity);
      setTimeout(() => this.#free(output));
    }
  }

  /** Gives up buffers that got no memory, and returns why. */
  takeFailure(): Error | undefined {
    const failed = [...this.#lastUses.keys()].find(({ allocation }) => allocation.failure);
    if (failed) this.#free(failed);
    return failed?.allocation.failure;
  }

  freeAllBut(kept?: Output<Passes>): void {
    for (const output of this.#lastUses.keys()) if (output !== kept) this.#free(output);
  }

  #free(output: Output<Passes>): void {
    output.allocation.destroy();
    this.#lastUses.delete(output);
    this.onFree(output);
  }
}
