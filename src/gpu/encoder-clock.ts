// WebGPU does not tell when an encoder is submitted, so what it uses is kept by age. docs/embedding.md has these rules.

/** How many encoders may wait to be submitted within one task, and how many beyond its end. */
export const PENDING_ENCODERS = 32;
export const ENCODERS_ACROSS_TASKS = 3;

/** Numbers encoders as they come, and tells which of them can no longer be waiting. */
export class EncoderClock {
  #encoder?: GPUCommandEncoder;
  #count = 0;
  #countAtTaskEnd = 0;

  numberOf(encoder: GPUCommandEncoder): number {
    if (encoder === this.#encoder) return this.#count;
    if (this.#count === this.#countAtTaskEnd) setTimeout(() => (this.#countAtTaskEnd = this.#count));
    this.#encoder = encoder;
    return ++this.#count;
  }

  isPast(number: number): boolean {
    return this.#count - number >= PENDING_ENCODERS || this.#countAtTaskEnd - number >= ENCODERS_ACROSS_TASKS;
  }
}
