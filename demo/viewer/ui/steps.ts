/** Long work, written as a generator that yields wherever it may pause. */
export type Steps<T> = Generator<void, T, void>;

/** The milliseconds of work between two chances for the page to respond. */
const SLICE = 12;

export function runAtOnce<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** By a message, since timers are slowed to one a second in a tab that is not in front. */
function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resolve) => (port1.onmessage = resolve)).finally(() => port1.close());
}

/** Runs the steps while the page stays responsive. Rejects with the signal's reason once that is aborted. */
export async function runInSlices<T>(steps: Steps<T>, signal?: AbortSignal): Promise<T> {
  for (;;) {
    await nextTask();
    signal?.throwIfAborted();
    for (const end = performance.now() + SLICE; performance.now() < end;) {
      const step = steps.next();
      if (step.done) return step.value;
    }
  }
}
