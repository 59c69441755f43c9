import { List } from '../arrays.js';

/** Most pieces are small, and growing an array would cost them more than filling it. */
const FIRST_ROWS = 2 ** 10;

/** Numbers the distinct rows of 32-bit floats in the order in which they first come. */
export class DistinctRows {
  /** Fill this, then call `add`. */
  readonly row: Float32Array;
  private readonly bits: Uint32Array;
  private readonly stored: List<Uint32Array>;
  /** Open addressing: a row's number plus one, or 0 for a free slot. At most two thirds full. */
  private readonly slots: Uint32Array;

  /** @param capacity The most rows that will be added. */
  constructor(width: number, capacity: number) {
    this.row = new Float32Array(width);
    this.stored = new List(Uint32Array, width * Math.min(capacity, FIRST_ROWS));
    this.bits = new Uint32Array(this.row.buffer);
    this.slots = new Uint32Array(2 ** Math.ceil(Math.log2(1.5 * capacity + 1)));
  }

  get count(): number {
    return this.stored.length / this.bits.length;
  }

  /** The number of `row`. */
  add(): number {
    const { bits, slots, stored } = this;
    const width = bits.length;
    let hash = 0;
    for (let i = 0; i < width; i++) {
      if (bits[i] === 0x80000000) bits[i] = 0; // −0 equals 0
      hash = Math.imul(hash ^ bits[i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const start = width * (slots[slot] - 1);
      let i = 0;
      while (i < width && stored.data[start + i] === bits[i]) i++;
      if (i === width) return slots[slot] - 1;
    }
    for (let i = 0; i < width; i++) stored.push(bits[i]);
    slots[slot] = this.count;
    return this.count - 1;
  }

  /** The distinct rows, cut down to the columns from `start` up to `end`. */
  columns(start: number, end: number): Float32Array {
    const [rows, width] = [this.values(), this.row.length];
    const result = new Float32Array((end - start) * this.count);
    for (let row = 0, next = 0; row < rows.length; row += width)
      for (let column = start; column < end; column++) result[next++] = rows[row + column];
    return result;
  }

  /** The distinct rows, one after another. */
  values(): Float32Array {
    return new Float32Array(this.stored.data.buffer, 0, this.stored.length);
  }
}
