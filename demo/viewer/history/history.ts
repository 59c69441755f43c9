import { batch, computed, effect, signal, type ReadonlySignal, type Signal } from '@preact/signals-core';

const MOST_STEPS = 100;

type Snapshot = unknown[];

/** Undo and redo for some signals. Their values must be replaced, never changed in place. */
export class History {
  readonly #signals: Signal<unknown>[];
  readonly #timeline = signal<{ snapshots: Snapshot[]; now: number }>({ snapshots: [], now: 0 });
  readonly canUndo = computed(() => this.#timeline.value.now > 0);
  readonly canRedo = computed(() => this.#timeline.value.now < this.#timeline.value.snapshots.length - 1);

  /** All that changes while `isBusy` holds, as during a drag, becomes one step. */
  constructor(signals: Signal<unknown>[], isBusy: ReadonlySignal<boolean>) {
    this.#signals = signals;
    this.clear();
    effect(() => {
      if (!isBusy.value) this.#record(signals.map(({ value }) => value));
    });
  }

  /** Forgets all steps, and starts from the values as they are. */
  clear(): void {
    this.#timeline.value = { snapshots: [this.#present()], now: 0 };
  }

  undo(): void {
    this.#go(-1);
  }

  redo(): void {
    this.#go(1);
  }

  #present(): Snapshot {
    return this.#signals.map((one) => one.peek());
  }

  #record(snapshot: Snapshot): void {
    const { snapshots, now } = this.#timeline.peek();
    if (snapshot.every((value, index) => value === snapshots[now][index])) return;
    const past = snapshots.slice(0, now + 1).slice(-MOST_STEPS);
    this.#timeline.value = { snapshots: [...past, snapshot], now: past.length };
  }

  #go(steps: number): void {
    this.#record(this.#present());
    const { snapshots, now } = this.#timeline.peek();
    batch(() => {
      if (!snapshots[now + steps]) return;
      this.#timeline.value = { snapshots, now: now + steps };
      snapshots[now + steps].forEach((value, index) => (this.#signals[index].value = value));
    });
  }
}
