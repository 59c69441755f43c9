import { transformBox } from '../base/affine.js';
import { BOX, clearBox, emptyBoxes, mergeBox } from '../base/boxes.js';
import { BoxTree, BRANCHES } from '../mesh/box-tree.js';
import type { InstanceState } from './instance.js';

/** Instances of one kind can be cut by the same planes, and drawn with the same indices. */
export interface Kind {
  readonly clipped: boolean;
  readonly mirrored: boolean;
}

export const KINDS: readonly Kind[] = [true, false].flatMap((clipped) =>
  [false, true].map((mirrored) => ({ clipped, mirrored })),
);

/** A kind's bit in `InstanceTree.kinds`. */
export const bitOf = ({ clipped, mirrored }: Kind): number => 1 << (2 * Number(clipped) + Number(mirrored));

/** The bit of instances that are hidden, or have no primitives. */
const ABSENT = 1 << KINDS.length;

/** Boxes around instances, in the assembly's space. It keeps its shape when they move. */
export class InstanceTree extends BoxTree {
  /** For each box in `levels`, the kinds of the instances in it. */
  readonly kinds: Uint8Array[];

  constructor(count: number) {
    super(emptyBoxes(Math.max(count, 1)), 1, count);
    this.kinds = this.levels.map(({ length }) => new Uint8Array(length / BOX));
  }

  /** Brings the given leaves up to date, and the nodes above them. `boxOf` gives a body's box in the mesh's space. */
  refit(leaves: Iterable<number>, instances: readonly InstanceState[], boxOf: (body: number) => Float32Array): void {
    let level = this.levels.length - 1;
    let parents = new Set<number>();
    for (const leaf of leaves) {
      const instance = instances[leaf];
      const box = boxOf(instance.body);
      const isEmpty = box[0] === Infinity;
      if (!isEmpty) transformBox(instance.matrix, box, this.leaves, leaf * BOX);
      this.kinds[level][leaf] = instance.visible && !isEmpty ? bitOf(instance) : ABSENT;
      parents.add(Math.floor(leaf / BRANCHES));
    }
    while (level--) {
      const nodes = parents;
      parents = new Set();
      for (const node of nodes) {
        this.#fitNode(level, node);
        parents.add(Math.floor(node / BRANCHES));
      }
    }
  }

  #fitNode(level: number, node: number): void {
    const childKinds = this.kinds[level + 1];
    clearBox(this.levels[level], node * BOX);
    this.kinds[level][node] = 0;
    for (let child = node * BRANCHES; child < Math.min((node + 1) * BRANCHES, childKinds.length); child++) {
      mergeBox(this.levels[level], node * BOX, this.levels[level + 1], child * BOX);
      this.kinds[level][node] |= childKinds[child];
    }
  }
}
