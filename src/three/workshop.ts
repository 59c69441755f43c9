import type { Clipper } from '../core/types.js';
import { keyOf, type Recipe, Source } from './source.js';

/** The compute side of one renderer: the shared meshes, and the work that must be submitted before its passes. */
export class Workshop {
  /** Whether three.js is recording passes, which may draw from any buffer until they are submitted. */
  #held = false;
  #encoder?: GPUCommandEncoder;
  readonly #sources = new Map<string, Source>();
  readonly #retired: (() => void)[] = [];

  constructor(readonly clipper: Clipper) {}

  get encoder(): GPUCommandEncoder {
    return (this.#encoder ??= this.clipper.device.createCommandEncoder({ label: 'webgpu-clip three' }));
  }

  submit(): void {
    if (this.#encoder) this.clipper.device.queue.submit([this.#encoder.finish()]);
    this.#encoder = undefined;
  }

  /** The up-to-date source for a recipe. It takes the place of `previous`, which is released. */
  acquire(recipe: Recipe, previous?: Source): Source {
    const key = keyOf(recipe);
    const source = this.#sources.get(key) ?? new Source(this.clipper, recipe, key);
    const { stale } = source;
    if (stale.length) {
      this.submit();
      source.update(stale);
    }
    this.#sources.set(key, source);
    source.users++;
    if (previous) this.release(previous);
    return source;
  }

  release(source: Source): void {
    if (--source.users) return;
    this.#sources.delete(source.key);
    this.retire(() => source.destroy());
  }

  /** Calls `free` as soon as no pass can be waiting to use what it frees. */
  retire(free: () => void): void {
    if (this.#held) this.#retired.push(free);
    else free();
  }

  /** Puts off `retire` until `frame` has returned. */
  hold(frame: () => void): void {
    this.#held = true;
    try {
      frame();
    } finally {
      this.submit();
      this.#held = false;
      for (const free of this.#retired.splice(0)) free();
    }
  }
}
