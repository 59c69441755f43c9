// Long work as a generator, so that one body of code serves both a blocking call and one that lets the page breathe.

/** Work that yields its progress, a fraction that grows from 0 to 1, at least every few milliseconds. */
export type Task<T> = Generator<number, T>;

/** Items of about the cost of a hash lookup that take a millisecond or two. */
const BATCH = 2 ** 13;

/** Does all the work at once. */
export function finish<T>(task: Task<T>): T {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

/** A task as one stage of a larger one, whose progress it takes from `start` to `end`. */
export function* stage<T>(start: number, end: number, task: Task<T>): Task<T> {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
    yield start + (end - start) * step.value;
  }
}

/** Covers 0 to `count` with calls of `work`, and yields between them. A loop runs faster there than in a generator. */
export function* inBatches(count: number, work: (start: number, end: number) => void, batch = BATCH): Task<void> {
  for (let start = 0; start < count; start += batch) {
    if (start) yield start / count;
    work(start, Math.min(start + batch, count));
  }
}
