// Sorts primitives along one axis of a grid, by counting.
import { inBatches, LIGHT_BATCH, stage, type Task } from '../base/task.js';

/** A cell of the grid has this many bits each of x, y and z. An axis is named by the bit where it starts. */
export const AXIS_BITS = 10;
export const [X, Y, Z] = [0, AXIS_BITS, 2 * AXIS_BITS];
/** The last cell along an axis. */
export const LAST = 2 ** AXIS_BITS - 1;

export const along = (cell: number, axis: number): number => (cell >> axis) & LAST;

/** Primitives in some order: the cell of each, and its number. */
export type List = readonly [cells: Uint32Array, items: Uint32Array];

/** For each position along an axis: first how many primitives have it, and then where the next of them goes. */
class Buckets {
  readonly #places = new Uint32Array(LAST + 1);
  #low = LAST;
  #high = 0;

  count(start: number, end: number, cells: Uint32Array, axis: number): void {
    const places = this.#places;
    let low = this.#low;
    let high = this.#high;
    for (let i = start; i < end; i++) {
      const x = along(cells[i], axis);
      places[x]++;
      if (x < low) low = x;
      if (x > high) high = x;
    }
    this.#low = low;
    this.#high = high;
  }

  /** Lays the buckets out from `start` on, beginning at the end that is nearer to the position `near`. */
  arrange(start: number, near: number): void {
    const places = this.#places;
    const low = this.#low;
    const high = this.#high;
    for (let i = low, place = start; i <= high; i++) {
      const x = 2 * near > low + high ? low + high - i : i;
      const count = places[x];
      places[x] = place;
      place += count;
    }
  }

  move(start: number, end: number, from: List, to: List, axis: number): void {
    const places = this.#places;
    const [cells, items] = from;
    const [toCells, toItems] = to;
    for (let i = start; i < end; i++) {
      const cell = cells[i];
      const place = places[along(cell, axis)]++;
      toCells[place] = cell;
      toItems[place] = items[i];
    }
  }

  clear(): void {
    for (let x = this.#low; x <= this.#high; x++) this.#places[x] = 0;
    this.#low = LAST;
    this.#high = 0;
  }
}

/** For the sorts that nothing interrupts. A mesh may have a million parts to sort. */
const shared = new Buckets();

/** A stable sort of a range, from one list to the other. It begins at the end that is nearer to cell `near`. */
export function sortAlong(start: number, end: number, from: List, to: List, axis: number, near: number): void {
  shared.count(start, end, from[0], axis);
  shared.arrange(start, along(near, axis));
  shared.move(start, end, from, to, axis);
  shared.clear();
}

/** The same for a long range. */
export function* sortingAlong(
  start: number,
  end: number,
  from: List,
  to: List,
  axis: number,
  near: number,
): Task<void> {
  const buckets = new Buckets();
  const inRange = (work: (first: number, end: number) => void): Task<void> =>
    inBatches(end - start, (first, last) => work(start + first, start + last), LIGHT_BATCH);
  const counting = inRange((first, last) => buckets.count(first, last, from[0], axis));
  const moving = inRange((first, last) => buckets.move(first, last, from, to, axis));
  yield* stage(0, 0.4, counting);
  buckets.arrange(start, along(near, axis));
  yield* stage(0.4, 1, moving);
}
