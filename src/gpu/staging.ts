// Keeps the large buffers of a read for the next one. A driver must map and zero new ones, which takes longer than the copy.
import { cached } from '../base/cached.js';
import { Allocation } from './allocation.js';

/** What is read again and again. Its spare buffers go when it does. */
export interface ReadSource {
  readonly allocation: Allocation;
  readonly dependents: Set<{ destroy(): void }>;
}

const LARGE_BYTES = 2 ** 20;
/** How long a buffer waits for another read. */
const PATIENCE_MS = 500;

/** A source's buffers that no read is using, each with the timer that will destroy it. */
class Spares {
  readonly #timers = new Map<GPUBuffer, ReturnType<typeof setTimeout>>();

  constructor(source: ReadSource) {
    source.dependents.add(this);
  }

  put(buffer: GPUBuffer): void {
    this.#timers.set(
      buffer,
      setTimeout(() => this.#remove(buffer).destroy(), PATIENCE_MS),
    );
  }

  take(bytes: number): GPUBuffer | undefined {
    const buffer = [...this.#timers.keys()].find(({ size }) => size === bytes);
    return buffer && this.#remove(buffer);
  }

  destroy(): void {
    for (const buffer of this.#timers.keys()) this.#remove(buffer).destroy();
  }

  #remove(buffer: GPUBuffer): GPUBuffer {
    clearTimeout(this.#timers.get(buffer));
    this.#timers.delete(buffer);
    return buffer;
  }
}

const spares = new WeakMap<ReadSource, Spares>();

/** The buffers of one read. They may hold what an earlier read left, so each must be overwritten whole. */
export class Staging extends Allocation {
  readonly #source: ReadSource;
  readonly #spares: Spares;
  readonly #taken: GPUBuffer[] = [];

  constructor(owner: string, source: ReadSource) {
    super(source.allocation.device, owner);
    this.#source = source;
    this.#spares = cached(spares, source, () => new Spares(source));
  }

  override create(name: string, usage: number, words: number): GPUBuffer {
    const spare = this.#spares.take(words * 4);
    if (spare) this.#taken.push(spare);
    return spare ?? super.create(name, usage, words);
  }

  override free(buffer: GPUBuffer): void {
    // One that was mapped has memory behind it, and no copy to wait for.
    const sound = buffer.mapState === 'mapped' && !this.failure && !this.#source.allocation.destroyed;
    if (!sound || buffer.size < LARGE_BYTES) return super.free(buffer);
    buffer.unmap();
    this.#spares.put(buffer);
  }

  override destroy(): void {
    super.destroy();
    for (const buffer of this.#taken) this.free(buffer);
  }
}
