import { signal } from '@preact/signals-core';

/** Work that is asked for more often than it can be done. It runs once at a time, and always after the last request. */
export class Job {
  /** From a request until the run that answers it has ended. */
  readonly pending = signal(false);
  readonly #task: () => Promise<void>;
  readonly #onError: (error: unknown) => void;
  #requested = false;

  constructor(task: () => Promise<void>, onError: (error: unknown) => void) {
    this.#task = task;
    this.#onError = onError;
  }

  request(): void {
    this.#requested = true;
    if (!this.pending.peek()) void this.#run();
  }

  async #run(): Promise<void> {
    this.pending.value = true;
    // Leaves the effect that asked, which would otherwise subscribe to all that the task reads.
    await Promise.resolve();
    while (this.#requested) {
      this.#requested = false;
      await this.#task().catch(this.#onError);
    }
    this.pending.value = false;
  }
}
