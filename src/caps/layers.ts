// One stencil cannot tell bodies apart, so bodies whose boxes meet are capped in different layers, one after the other.
import { BOX, HIGH } from '../base/boxes.js';
import { selectRows, sequence } from '../base/primitives.js';
import { BoxTree, BRANCHES } from '../mesh/box-tree.js';
import { orderByPlace } from '../mesh/order.js';

const meet = (a: Float32Array, i: number, b: Float32Array, j: number): boolean =>
  a[i] <= b[j + HIGH] &&
  b[j] <= a[i + HIGH] &&
  a[i + 1] <= b[j + HIGH + 1] &&
  b[j + 1] <= a[i + HIGH + 1] &&
  a[i + 2] <= b[j + HIGH + 2] &&
  b[j + 2] <= a[i + HIGH + 2];

/** The boxes' numbers, with neighbours together. */
function orderOf(boxes: Float32Array): Uint32Array {
  // A box's two corners pass for a line, whose middle is the box's.
  return orderByPlace({ vertices: boxes, stride: HIGH, indices: sequence(boxes.length / HIGH), arity: 2 });
}

export interface Stack {
  /** The layer of each box. */
  readonly layers: Uint32Array;
  /** The layers in which two boxes meet once they are grown. */
  readonly crowded: ReadonlySet<number>;
}

/**
 * Drops the boxes in the order of `turns`: each lands one layer above the highest that it meets. No fewer layers keep
 * that order among boxes that meet. Each box of `grown` holds the same one of `boxes`.
 */
export function stackBoxes(boxes: Float32Array, turns: Uint32Array, grown = boxes): Stack {
  const layers = new Uint32Array(turns.length);
  const crowded = new Set<number>();
  if (turns.length < 2) return { layers, crowded };
  const order = orderOf(boxes);
  const leafOf = new Uint32Array(order.length);
  order.forEach((box, leaf) => (leafOf[box] = leaf));
  const { levels } = new BoxTree(selectRows(grown, BOX, order), 1, order.length);
  const leafLevel = levels.length - 1;
  /** For each node, how many layers the boxes in it reach up to so far. */
  const heights = levels.map(({ length }) => new Uint32Array(length / BOX));
  /** Of the boxes that only come near the one being dropped. It has all that are as high as that one will be. */
  const nearLayers: number[] = [];

  /** The greater of `known` and the height of what the box at `at` meets within a node. */
  const heightUnder = (at: number, level: number, node: number, known: number): number => {
    if (heights[level][node] <= known || !meet(grown, at, levels[level], node * BOX)) return known;
    if (level === leafLevel) {
      if (meet(boxes, at, boxes, order[node] * BOX)) return heights[level][node];
      nearLayers.push(layers[order[node]]);
      return known;
    }
    // With the highest child first, the others are seldom entered, even if all boxes meet.
    const children = heights[level + 1];
    const [first, end] = [node * BRANCHES, Math.min((node + 1) * BRANCHES, children.length)];
    let highest = first;
    while (children[highest] < heights[level][node]) highest++;
    let height = heightUnder(at, level + 1, highest, known);
    for (let child = first; child < end; child++) {
      if (child !== highest && children[child] > height) height = heightUnder(at, level + 1, child, height);
    }
    return height;
  };

  for (const box of turns) {
    const layer = (layers[box] = heightUnder(box * BOX, 0, 0, 0));
    while (nearLayers.length) if (nearLayers.pop() === layer) crowded.add(layer);
    for (let level = leafLevel, node = leafOf[box]; level >= 0; level--, node = Math.floor(node / BRANCHES)) {
      heights[level][node] = Math.max(heights[level][node], layer + 1);
    }
  }
  return { layers, crowded };
}
