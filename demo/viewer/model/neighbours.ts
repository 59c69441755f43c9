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
    const [first, last] = [box.min, box.max].map((corner) =>
      this.#cellsPerAxis.map((count, axis) => {
        const share = (corner[axis] - min[axis]) / (max[axis] - min[axis]) || 0;
        return Math.max(0, Math.min(count - 1, Math.floor(count * share)));
      }),
    );
    const [, rows, layers] = this.#cellsPerAxis;
    const keys: number[] = [];
    for (let x = first[0]; x <= last[0]; x++) {
      for (let y = first[1]; y <= last[1]; y++) {
        for (let z = first[2]; z <= last[2]; z++) keys.push((x * rows + y) * layers + z);
      }
    }
    return keys;
  }
}
