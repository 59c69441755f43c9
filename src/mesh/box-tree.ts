import { LEAF_SIZE } from '../../wgsl/lib/sizes.wgsl?layout';
import { BOX, fitBox, parentBoxes } from '../base/boxes.js';
import type { Primitives } from '../base/primitives.js';
import { inBatches, LIGHT_BATCH, type Task } from '../base/task.js';

/** The children of a node. */
export const BRANCHES = 4;

/** Boxes around consecutive items, for the CPU. It suits items that are sorted by place. */
export class BoxTree {
  /** From the root down to the leaves. The children of node n are the nodes from `n * BRANCHES` on. */
  readonly levels: Float32Array[];

  /** Each of the boxes in `leaves` holds `leafSize` of the `count` items, but for the last. `parents` are theirs. */
  constructor(
    leaves: Float32Array,
    readonly leafSize: number,
    readonly count: number,
    parents?: Float32Array,
  ) {
    this.levels = parents && leaves.length > BOX ? [parents, leaves] : [leaves];
    while (this.levels[0].length > BOX) this.levels.unshift(parentBoxes(this.levels[0], BRANCHES));
  }

  get box(): Float32Array {
    return this.levels[0];
  }

  get leaves(): Float32Array {
    return this.levels.at(-1)!;
  }

  /** The items under the root if it were full. */
  get capacity(): number {
    return this.leafSize * BRANCHES ** (this.levels.length - 1);
  }
}

export function* buildingTree(primitives: Primitives): Task<BoxTree> {
  const count = primitives.indices.length / primitives.arity;
  const leaves = new Float32Array(Math.ceil(count / LEAF_SIZE) * BOX);
  const parents = new Float32Array(Math.ceil(count / LEAF_SIZE / BRANCHES) * BOX);
  const fitLeaves = (start: number, end: number): void => {
    for (let first = start; first < end; first += LEAF_SIZE) {
      fitBox(primitives, first, Math.min(LEAF_SIZE, count - first), leaves, (first / LEAF_SIZE) * BOX);
    }
    const at = (start / LEAF_SIZE) * BOX;
    parents.set(parentBoxes(leaves.subarray(at, Math.ceil(end / LEAF_SIZE) * BOX), BRANCHES), at / BRANCHES);
  };
  yield* inBatches(count, fitLeaves, LIGHT_BATCH);
  return new BoxTree(leaves, LEAF_SIZE, count, parents);
}
