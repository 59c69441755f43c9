import { overlap, type Box } from '../math/bounds.js';

/** In a cell more crowded than this, a box is compared with the latest only, so that the work stays linear. */
const MOST_PER_CELL = 48;

/** Finds the boxes that meet, through a grid with about as many cells as boxes. */
export class Neighbours {
  readonly #boxes: readonly Box[];
  readonly #around: Box;
  readonly #cellsPerAxis: number[];
  readonly #cells = new Map<number, number[]>();

  constructor(boxes: readonly Box[], around: Box) {
    this.#boxes = boxes;
    this.#around = around;
    // No smaller than the mean box, or each box would lie in many.
    this.#cellsPerAxis = [0, 1, 2].map((axis) => {
      const meanSide = boxes.reduce((sum, { min, max }) => sum + max[axis] - min[axis], 0) / boxes.length;
      return Math.ceil(Math.min((around.max[axis] - around.min[axis]) / meanSide, Math.sqrt(boxes.length))) || 1;
    });
    while (this.#cellsPerAxis.reduce((a, b) => a * b) > 8 * boxes.length) {
      this.#cellsPerAxis = this.#cellsPerAxis.map((count) => Math.ceil(count / 2));
    }
  }

  /** Enters a box into the grid, and gives those entered before it that it meets. */
  enter(index: number): number[] {
    const box = this.#boxes[index];
    const near = new Set<number>();
    for (const key of this.#cellsOf(box)) {
      const cell = this.#cells.get(key) ?? [];
      for (const other of cell.slice(-MOST_PER_CELL)) near.add(other);
      cell.push(index);
      this.#cells.set(key, cell);
    }
    return [...near].filter((other) => overlap(box, this.#boxes[other]));
  }

  #cellsOf(box: Box): number[] {
    const { min, max } = this.#around;
    return this.#cellsPerAxis.reduce(
      (keys, count, axis) => {
        const cellAt = (value: number): number =>
          Math.max(0, Math.min(count - 1, Math.floor((count * (value - min[axis])) / (max[axis] - min[axis]) || 0)));
        const [first, last] = [cellAt(box.min[axis]), cellAt(box.max[axis])];
        return keys.flatMap((key) => Array.from({ length: last - first + 1 }, (_, step) => key * count + first + step));
      },
      [0],
    );
  }
}
