// Long work as a generator, so that one body of code serves both a blocking call and one that lets the page breathe.

/** Work that yields its progress, a fraction that grows from 0 to 1, at least every few milliseconds. */
export type Task<T> = Generator<number, T>;

/** Items of about the cost of a hash lookup that take a few milliseconds, even if each touches a new page. */
const BATCH = 2 ** 11;
/** The same for items that take a few reads and writes. */
export const LIGHT_BATCH = 2 ** 15;
/** The same for items that make objects or search a tree. */
const OBJECT_BATCH = 2 ** 9;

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

/** Calls `work`, which must be quick, with each item. That includes those which are added meanwhile. */
export function* forEachOf<T>(items: readonly T[], work: (item: T, index: number) => void): Task<void> {
  for (let i = 0, progress = 0; i < items.length; i++) {
    if (i && i % OBJECT_BATCH === 0) yield (progress = Math.max(progress, i / items.length));
    work(items[i], i);
  }
}

/** Runs tasks one after the other, with equal shares of the progress. None starts before its turn. */
export const inSequence = (...tasks: Task<void>[]): Task<void> =>
  inTurn(
    tasks,
    () => 1,
    (task) => task,
  );

/** Runs a task for each item in turn. Their shares of the progress follow `sizeOf`, which must be positive. */
export function* inTurn<T>(
  items: readonly T[],
  sizeOf: (item: T) => number,
  run: (item: T, index: number) => Task<unknown>,
): Task<void> {
  // One item needs no shares, and thousands of small tasks each come here several times.
  if (items.length === 1) return void (yield* run(items[0], 0));
  const total = items.reduce((sum, item) => sum + sizeOf(item), 0);
  let done = 0;
  for (const [index, item] of items.entries()) {
    if (done) yield done / total;
    yield* stage(done / total, (done += sizeOf(item)) / total, run(item, index));
  }
}
