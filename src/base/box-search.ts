// Finds the boxes that meet a given one, among many that do not change.
import { sequence } from './primitives.js';
import type { Task } from './task.js';

/** The least coordinates, then the greatest, in any number of dimensions. */
export type Bounds = readonly number[];

interface Node {
  /** Its range of `order`. */
  readonly start: number;
  readonly end: number;
  readonly bounds: number[];
  children?: [Node, Node];
}

/** Calls `visit` with the index of each box that meets or touches `bounds`. `mayHold` can rule out whole branches. */
export type BoxSearch = (bounds: Bounds, visit: (index: number) => void, mayHold?: (branch: Bounds) => boolean) => void;

const LEAF_SIZE = 8;
/** Boxes to look at between two yields. */
const BATCH = 2 ** 14;
/** Smaller nodes are built with no yield. */
const WORTH_A_YIELD = 2 ** 8;

function meet(a: Bounds, b: Bounds): boolean {
  const size = a.length / 2;
  for (let k = 0; k < size; k++) if (a[k] > b[k + size] || b[k] > a[k + size]) return false;
  return true;
}

const emptyBounds = (size: number): number[] => [
  ...Array<number>(size).fill(Infinity),
  ...Array<number>(size).fill(-Infinity),
];

/** Builds a tree by halving the range of the boxes' centres along its longest axis, again and again. */
export function* indexingBoxes(boxes: readonly Bounds[]): Task<BoxSearch> {
  const size = (boxes[0]?.length ?? 0) / 2;
  const order = sequence(boxes.length);
  const nothing = emptyBounds(size);
  const empty = (): number[] => nothing.slice();
  const measure = (start: number, end: number, bounds: number[], centres: number[]): void => {
    for (let low = 0, high = size; low < size; low++, high++) {
      for (let i = start; i < end; i++) {
        const box = boxes[order[i]];
        const centre = (box[low] + box[high]) / 2;
        if (box[low] < bounds[low]) bounds[low] = box[low];
        if (box[high] > bounds[high]) bounds[high] = box[high];
        if (centre < centres[low]) centres[low] = centre;
        if (centre > centres[high]) centres[high] = centre;
      }
    }
  };
  /** Moves the boxes whose centres are below `middle` to `split` and on. Returns where they then end. */
  const partition = (start: number, end: number, split: number, axis: number, middle: number): number => {
    for (let i = start; i < end; i++) {
      const index = order[i];
      if ((boxes[index][axis] + boxes[index][axis + size]) / 2 >= middle) continue;
      order[i] = order[split];
      order[split++] = index;
    }
    return split;
  };

  const root: Node = { start: 0, end: boxes.length, bounds: empty() };
  const pending = [root];
  for (let node; (node = pending.pop());) {
    const { start, end, bounds } = node;
    const centres = empty();
    for (let at = start; at < end; at += BATCH) {
      measure(at, Math.min(at + BATCH, end), bounds, centres);
      if (end - start > WORTH_A_YIELD) yield start / boxes.length;
    }
    if (end - start <= LEAF_SIZE) continue;

    let axis = 0;
    for (let k = 1; k < size; k++) if (centres[k + size] - centres[k] > centres[axis + size] - centres[axis]) axis = k;
    let split = start;
    for (let at = start; at < end; at += BATCH) {
      split = partition(at, Math.min(at + BATCH, end), split, axis, (centres[axis] + centres[axis + size]) / 2);
      if (end - start > BATCH) yield start / boxes.length;
    }
    if (split === start) continue;
    node.children = [
      { start, end: split, bounds: empty() },
      { start: split, end, bounds: empty() },
    ];
    pending.push(node.children[1], node.children[0]);
  }

  return (bounds, visit, mayHold) => {
    const unsearched = [root];
    for (let node; (node = unsearched.pop());) {
      if (!meet(node.bounds, bounds) || mayHold?.(node.bounds) === false) continue;
      if (node.children) unsearched.push(node.children[1], node.children[0]);
      else for (let i = node.start; i < node.end; i++) if (meet(boxes[order[i]], bounds)) visit(order[i]);
    }
  };
}
