import { type Allocation, Usage, write } from './allocation.js';
import { PENDING_ENCODERS } from './encoder-clock.js';

/**
 * Gives each command its own copy of a few words. `queue.writeBuffer` runs before a whole submit, so two commands in
 * one submit cannot share a place. A place is kept while its encoder may be waiting.
 */
export class Ring {
  #buffer?: GPUBuffer;
  /** Words ever taken from the buffer, and what that was when each recent encoder first came. */
  #taken = 0;
  #starts: number[] = [];
  #encoder?: object;
  #encoderCount = 0;
  /** Outgrown buffers, each with the number of the last encoder that may use it. */
  readonly #outgrown = new Map<GPUBuffer, number>();

  constructor(
    readonly allocation: Allocation,
    /** The buffer's size, which doubles when it is too small, up to the largest that the device has. */
    private words: number,
    readonly alignment = 1,
  ) {}

  /** Records a copy of `data` to the start of `target`. */
  copy(encoder: GPUCommandEncoder, data: Uint32Array | Float32Array, target: GPUBuffer): void {
    if (data.length) encoder.copyBufferToBuffer(...this.push(encoder, data), target, 0, data.byteLength);
  }

  /** Returns the buffer and byte offset where commands of `encoder` will find `data`. */
  push(encoder: object, data: Uint32Array | Float32Array): [GPUBuffer, number] {
    const length = Math.ceil(data.length / this.alignment) * this.alignment;
    if (encoder !== this.#encoder) this.#begin(encoder);

    const left = this.words - (this.#taken % this.words);
    if (length > left) this.#taken += left;
    if (!this.#buffer || this.#taken + length - this.#starts[0] > this.words) {
      const wanted = Math.max(this.#buffer ? this.words * 2 : this.words, length * 2);
      const words = Math.min(wanted, this.allocation.device.limits.maxBufferSize / 4);
      const buffer = this.allocation.create('ring', Usage.UNIFORM, words);
      if (this.#buffer) this.#outgrown.set(this.#buffer, this.#encoderCount);
      this.#buffer = buffer;
      this.words = words;
      this.#taken = 0;
      this.#starts = [0];
    }
    const offset = (this.#taken % this.words) * 4;
    this.#taken += length;
    write(this.allocation.device, this.#buffer, data, offset);
    return [this.#buffer, offset];
  }

  #begin(encoder: object): void {
    this.#encoder = encoder;
    this.#encoderCount++;
    if (this.#starts.push(this.#taken) > PENDING_ENCODERS) this.#starts.shift();
    for (const [buffer, lastUse] of this.#outgrown) {
      if (this.#encoderCount - lastUse < PENDING_ENCODERS) continue;
      this.allocation.free(buffer);
      this.#outgrown.delete(buffer);
    }
  }
}
