// Sorts primitives into a k-d tree whose nodes hold a power of two of them. Leaves, clusters and groups are then nodes of
// that tree, and their boxes hardly overlap. A run of a space-filling curve may leave a surface and meet it elsewhere.
import { LEAF_SIZE } from '../../wgsl/lib/sizes.wgsl?layout';
import { BOX, emptyBoxes, fitBox, longestSide, mergeBox } from '../base/boxes.js';
import { copying, interleaving, sequencing } from '../base/copying.js';
import { floatsOf, type Primitives, sequence } from '../base/primitives.js';
import { finish, inBatches, LIGHT_BATCH, stage, type Task } from '../base/task.js';
import { along, AXIS_BITS, LAST, type List, sortAlong, sortingAlong, X, Y, Z } from './cell-sort.js';

/** A node beyond this has splits enough ahead to make up for a long shape. */
const LARGE = 1024;
/** A cell with more primitives than this is worth a finer grid. */
const CROWDED = 64;
/** A node of this size is divided down to its leaves in a millisecond or so. */
const AT_ONCE = 2 ** 13;

/** Three times each centre, which orders them alike. */
function writeCentres(
  { vertices, stride, indices, arity }: Primitives,
  centres: Float32Array,
  start: number,
  end: number,
): void {
  for (let i = start * arity, at = start * 3; i < end * arity; i += arity) {
    const a = indices[i] * stride;
    const b = indices[i + Math.min(1, arity - 1)] * stride;
    const c = indices[i + arity - 1] * stride;
    centres[at++] = vertices[a] + vertices[b] + vertices[c];
    centres[at++] = vertices[a + 1] + vertices[b + 1] + vertices[c + 1];
    centres[at++] = vertices[a + 2] + vertices[b + 2] + vertices[c + 2];
  }
}

/** On a grid over `box`, where a cell of a surface holds about one centre. `cells` may lie where `centres` starts. */
function writeCells(centres: Float32Array, box: Float32Array, cells: Uint32Array, start: number, end: number): void {
  const [x, y, z] = box;
  const scale = Math.min(LAST, 2 * cells.length ** 0.5) / longestSide(box);
  for (let i = start; i < end; i++) {
    cells[i] =
      ((centres[3 * i] - x) * scale) |
      (((centres[3 * i + 1] - y) * scale) << Y) |
      (((centres[3 * i + 2] - z) * scale) << Z);
  }
}

/** The axis along which a sample varies most. The one that is `sorted` already is favoured, as it needs no sort. */
function widestAxis(start: number, end: number, cells: Uint32Array, sorted: number): number {
  const large = end - start > LARGE;
  const step = Math.floor((end - start) / (large ? 32 : 8));
  let widest = 0;
  let most = 0;
  for (let axis = X; axis <= Z; axis += AXIS_BITS) {
    let count = 0;
    let sum = 0;
    let squares = 0;
    for (let i = start + Math.floor(step / 2); i < end; i += step, count++) {
      const x = along(cells[i], axis);
      sum += x;
      squares += x * x;
    }
    const variance = (squares * count - sum * sum) * (axis !== sorted ? 1 : large ? 16 : 2);
    if (variance > most) {
      most = variance;
      widest = axis;
    }
  }
  return widest;
}

/** A power of two goes to the first half, and something is left for the second. */
const middleOf = (start: number, end: number): number => start + (1 << (31 - Math.clz32(end - start - 1)));

/** Whether a cell typically holds half a crowd. Among √n of n primitives, half that number repeat a cell. */
function isCrowded(cells: Uint32Array): boolean {
  const size = (cells.length ** 0.5) | 0;
  return size - new Set(sequence(size).map((i) => cells[i * size])).size > CROWDED / 4;
}

/** Writes each primitive's cell at the start of `room`, which has three words for each. `numbers` counts them. */
function* findingCells(primitives: Primitives, numbers: Uint32Array, room: Uint32Array): Task<void> {
  const count = numbers.length;
  const centres = floatsOf(room);
  const boxes = emptyBoxes(2);
  const measure = (start: number, end: number): void => {
    writeCentres(primitives, centres, start, end);
    fitBox({ vertices: centres, stride: 3, indices: numbers, arity: 1 }, start, end - start, boxes, BOX);
    mergeBox(boxes, 0, boxes, BOX);
  };
  yield* stage(0, 0.8, inBatches(count, measure));
  const cells = room.subarray(0, count);
  const place = (start: number, end: number): void => writeCells(centres, boxes, cells, start, end);
  yield* stage(0.8, 1, inBatches(count, place, LIGHT_BATCH));
}

/** Sorts `from` into `to` by cell, and within each crowded cell on a grid of its own. */
function* sortingCrowds({ indices, ...primitives }: Primitives, from: List, to: List, refinements: number): Task<void> {
  const { arity } = primitives;
  const [cells, items] = to;
  const count = cells.length;
  yield* stage(0, 0.1, sortingAlong(0, count, from, to, X, 0));
  yield* stage(0.1, 0.2, sortingAlong(0, count, to, from, Y, 0));
  yield* stage(0.2, 0.3, sortingAlong(0, count, from, to, Z, 0));

  function* refining(crowd: Uint32Array): Task<void> {
    const own = yield* interleaving(indices, arity, new Uint32Array(crowd.length * arity), arity, crowd);
    const order = yield* ordering({ ...primitives, indices: own }, undefined, refinements - 1);
    yield* copying(yield* interleaving(crowd, 1, order, 1, order), crowd);
  }
  for (let start = 0, end = 1, due = 0; start < count; start = end++) {
    while (end < count && cells[end] === cells[start]) end++;
    const progress = 0.3 + (0.7 * start) / count;
    if (end - start > CROWDED) yield* stage(progress, progress, refining(items.subarray(start, end)));
    if (end < due) continue;
    due = end + AT_ONCE;
    yield progress;
  }
}

/** Divides a range of a list down to its leaves, and writes their primitives' numbers to `order`, which may be a list's. */
class Divider {
  /** Each node begins near where the last leaf ended. Neighbours in the order then share more vertices, and draw faster. */
  #lastCell = 0;

  constructor(readonly order: Uint32Array) {}

  /** `sorted` is the axis along which the range is sorted already. */
  *dividing(start: number, end: number, from: List, to: List, sorted = -1): Task<void> {
    if (end - start <= AT_ONCE) return this.#divide(start, end, from, to, sorted);
    const { length } = this.order;
    const axis = widestAxis(start, end, from[0], sorted);
    if (axis !== sorted) {
      yield* stage(start / length, start / length, sortingAlong(start, end, from, to, axis, this.#lastCell));
      [from, to] = [to, from];
    }
    const middle = middleOf(start, end);
    yield* this.dividing(start, middle, from, to, axis);
    yield middle / length;
    yield* this.dividing(middle, end, from, to, axis);
  }

  #divide(start: number, end: number, from: List, to: List, sorted: number): void {
    if (end - start <= LEAF_SIZE) {
      for (let i = start; i < end; i++) this.order[i] = from[1][i];
      this.#lastCell = from[0][end - 1];
      return;
    }
    const axis = widestAxis(start, end, from[0], sorted);
    if (axis !== sorted) {
      sortAlong(start, end, from, to, axis, this.#lastCell);
      [from, to] = [to, from];
    }
    const middle = middleOf(start, end);
    this.#divide(start, middle, from, to, axis);
    this.#divide(middle, end, from, to, axis);
  }
}

function* ordering(primitives: Primitives, scratch?: Uint32Array, refinements = 2): Task<Uint32Array> {
  const count = primitives.indices.length / primitives.arity;
  const order = yield* stage(0, 0.02, sequencing(count));
  if (count <= LEAF_SIZE) return order;
  const room = scratch?.length === count * 3 ? scratch : new Uint32Array(count * 3);
  let list: List = [room.subarray(0, count), order];
  let spare: List = [room.subarray(count, 2 * count), room.subarray(2 * count)];
  yield* stage(0.02, 0.25, findingCells(primitives, order, room));

  // The tree cannot tell apart what shares a cell, but keeps its order. So each crowd is sorted first.
  const hasCrowds = refinements > 0 && isCrowded(list[0]);
  if (hasCrowds) {
    yield* stage(0.25, 0.6, sortingCrowds(primitives, list, spare, refinements));
    [list, spare] = [spare, list];
  }
  yield* stage(hasCrowds ? 0.6 : 0.25, 1, new Divider(order).dividing(0, count, list, spare));
  return order;
}

/**
 * The primitives' numbers, in an order that keeps neighbours together.
 * `scratch` needs three words a primitive. Fresh memory costs more than sorting, so a caller may lend what it has.
 */
export const orderByPlace = (primitives: Primitives, scratch?: Uint32Array): Uint32Array =>
  finish(ordering(primitives, scratch));

/** Writes the primitives' indices to `sorted` in that order, and returns it. */
export function* sortingByPlace(
  primitives: Primitives,
  sorted: Uint32Array = new Uint32Array(primitives.indices.length),
): Task<Uint32Array> {
  const { indices, arity } = primitives;
  const order = yield* stage(0, 0.9, ordering(primitives, sorted));
  return yield* stage(0.9, 1, interleaving(indices, arity, sorted, arity, order));
}
