import { LEAF_SIZE } from '../clip/layout.js';
import type { Tally } from '../clip/need.js';
import { BOX, emptyBoxes, fitBox, mergeBox, type Primitives } from '../base/primitives.js';

const BRANCHES = 4;

/**
 * A tree of boxes that tells how many primitives some planes can cross.
 * Its primitives are sorted by place whatever the order of drawing, so the bound is tight for any input.
 */
export class Census {
  /** From the root down to the leaves. */
  readonly #levels: Float32Array[];
  readonly #count: number;

  constructor(sorted: Primitives) {
    const count = (this.#count = sorted.indices.length / sorted.arity);
    let boxes: Float32Array = new Float32Array(Math.ceil(count / LEAF_SIZE) * BOX);
    for (let first = 0; first < count; first += LEAF_SIZE) {
      fitBox(sorted, first, Math.min(LEAF_SIZE, count - first), boxes, (first / LEAF_SIZE) * BOX);
    }
    this.#levels = [boxes];
    while (boxes.length > BOX) {
      const nodes = boxes.length / BOX;
      const parents = emptyBoxes(Math.ceil(nodes / BRANCHES));
      for (let node = 0; node < nodes; node++) mergeBox(parents, Math.floor(node / BRANCHES) * BOX, boxes, node * BOX);
      this.#levels.unshift((boxes = parents));
    }
  }

  get box(): Float32Array {
    return this.#levels[0];
  }

  /** The boxes of the leaves that hold `count` primitives from `first` on, which starts a leaf. */
  leafBoxes(first: number, count: number): Float32Array {
    return this.#levels.at(-1)!.subarray((first / LEAF_SIZE) * BOX, Math.ceil((first + count) / LEAF_SIZE) * BOX);
  }

  /** A `rough` count leaves out the leaves. That takes half the time, and gives up to twice the bound on a surface. */
  addTo(tally: Tally, rough: boolean, level = 0, node = 0): void {
    const bits = 2 * (this.#levels.length - level + 1);
    const count = Math.min(1 << bits, this.#count - (node << bits));
    if (count <= 0) return;
    const open = tally.enter(level + 1, this.#levels[level], node * BOX);
    if (!open || bits <= (rough ? 6 : 4)) return tally.add(level + 1, count);
    for (let child = 0; child < BRANCHES; child++) this.addTo(tally, rough, level + 1, node * BRANCHES + child);
  }
}
