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

function meet(a: Bounds, b: Bounds): boolean {
  const size = a.length / 2;
  for (let k = 0; k < size; k++) if (a[k] > b[k + size] || b[k] > a[k + size]) return false;
  return true;
}

/** Builds a tree by halving the range of the boxes' centres along its longest axis, again and again. */
export function* indexingBoxes(boxes: readonly Bounds[]): Task<BoxSearch> {
  const size = (boxes[0]?.length ?? 0) / 2;
  const order = sequence(boxes.length);
  const empty = (): number[] =>
    Array<number>(2 * size)
      .fill(Infinity)
      .fill(-Infinity, size);
  const root: Node = { start: 0, end: boxes.length, bounds: empty() };
  const pending = [root];
  let work = 0;
  for (let node; (node = pending.pop());) {
    const { start, end, bounds } = node;
    const centres = empty();
    for (let i = start; i < end; i++) {
      const box = boxes[order[i]];
      for (let low = 0, high = size; low < size; low++, high++) {
        bounds[low] = Math.min(bounds[low], box[low]);
        bounds[high] = Math.max(bounds[high], box[high]);
        centres[low] = Math.min(centres[low], (box[low] + box[high]) / 2);
        centres[high] = Math.max(centres[high], (box[low] + box[high]) / 2);
      }
      if (++work % BATCH === 0) yield start / boxes.length;
    }
    if (end - start <= LEAF_SIZE) continue;

    const extents = centres.slice(size).map((high, k) => high - centres[k]);
    const axis = extents.indexOf(Math.max(...extents));
    const middle = (centres[axis] + centres[axis + size]) / 2;
    let split = start;
    for (let i = start; i < end; i++) {
      const index = order[i];
      if ((boxes[index][axis] + boxes[index][axis + size]) / 2 < middle) {
        order[i] = order[split];
        order[split++] = index;
      }
      if (++work % BATCH === 0) yield start / boxes.length;
    }
    if (split === start) continue;
    node.children = [
      { start, end: split, bounds: empty() },
      { start: split, end, bounds: empty() },
    ];
    pending.push(node.children[1], node.children[0]);
  }

  return (bounds, visit, mayHold) => {
    const search = (node: Node): void => {
      if (!meet(node.bounds, bounds) || mayHold?.(node.bounds) === false) return;
      if (node.children) for (const child of node.children) search(child);
      else for (let i = node.start; i < node.end; i++) if (meet(boxes[order[i]], bounds)) visit(order[i]);
    };
    search(root);
  };
}
