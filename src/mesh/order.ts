// Sorts primitives into a k-d tree whose nodes hold a power of two of them. Leaves, clusters and groups are then nodes of
// that tree, and their boxes hardly overlap. A run of a space-filling curve may leave a surface and meet it elsewhere.
import { LEAF_SIZE } from '../../wgsl/lib/sizes.wgsl?layout';
import { emptyBoxes, fitBox, longestSide } from '../base/boxes.js';
import { floatsOf, type Primitives, selectRows, sequence } from '../base/primitives.js';

/** A cell of the grid has this many bits each of x, y and z. An axis is named by the bit where it starts. */
const AXIS_BITS = 10;
const [X, Y, Z] = [0, AXIS_BITS, 2 * AXIS_BITS];
/** The last cell along an axis. */
const LAST = 2 ** AXIS_BITS - 1;

const along = (cell: number, axis: number): number => (cell >> axis) & LAST;

/** A node beyond this has splits enough ahead to make up for a long shape. */
const LARGE = 1024;
/** A cell with more primitives than this is worth a finer grid. */
const CROWDED = 64;

/** Primitives in some order: the cell of each, and its number. */
type List = readonly [cells: Uint32Array, items: Uint32Array];

/** Three times each centre, which orders them alike. */
function writeCentres({ vertices, stride, indices, arity }: Primitives, centres: Float32Array): void {
  for (let i = 0, at = 0; i < indices.length; i += arity) {
    const a = indices[i] * stride;
    const b = indices[i + Math.min(1, arity - 1)] * stride;
    const c = indices[i + arity - 1] * stride;
    centres[at++] = vertices[a] + vertices[b] + vertices[c];
    centres[at++] = vertices[a + 1] + vertices[b + 1] + vertices[c + 1];
    centres[at++] = vertices[a + 2] + vertices[b + 2] + vertices[c + 2];
  }
}

/** On a grid over `box`, where a cell of a surface holds about one centre. `cells` may lie where `centres` starts. */
function writeCells(centres: Float32Array, box: Float32Array, cells: Uint32Array): void {
  const [x, y, z] = box;
  const scale = Math.min(LAST, 2 * cells.length ** 0.5) / longestSide(box);
  for (let i = 0; i < cells.length; i++) {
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

/** For `sortAlong`, which leaves it all zeros. A mesh may have a million parts to sort. */
const places = new Uint32Array(LAST + 1);

/** A stable counting sort of a range, from one list to the other. It begins at the end that is nearer to cell `near`. */
function sortAlong(start: number, end: number, from: List, to: List, axis: number, near: number): void {
  const [cells, items] = from;
  const [toCells, toItems] = to;
  let low = LAST;
  let high = 0;
  for (let i = start; i < end; i++) {
    const x = along(cells[i], axis);
    places[x]++;
    if (x < low) low = x;
    if (x > high) high = x;
  }
  for (let i = low, place = start; i <= high; i++) {
    const x = 2 * along(near, axis) > low + high ? low + high - i : i;
    const count = places[x];
    places[x] = place;
    place += count;
  }
  for (let i = start; i < end; i++) {
    const cell = cells[i];
    const place = places[along(cell, axis)]++;
    toCells[place] = cell;
    toItems[place] = items[i];
  }
  for (let x = low; x <= high; x++) places[x] = 0;
}

const greatestPowerOfTwo = (limit: number): number => 1 << (31 - Math.clz32(limit));

/** Whether a cell typically holds half a crowd. Among √n of n primitives, half that number repeat a cell. */
function isCrowded(cells: Uint32Array): boolean {
  const size = (cells.length ** 0.5) | 0;
  return size - new Set(sequence(size).map((i) => cells[i * size])).size > CROWDED / 4;
}

/**
 * The primitives' numbers, in an order that keeps neighbours together.
 * `scratch` needs three words a primitive. Fresh memory costs more than sorting, so a caller may lend what it has.
 */
export function orderByPlace(primitives: Primitives, scratch?: Uint32Array, refinements = 2): Uint32Array {
  const { indices, arity } = primitives;
  const count = indices.length / arity;
  const order = sequence(count);
  if (count <= LEAF_SIZE) return order;
  const room = scratch?.length === count * 3 ? scratch : new Uint32Array(count * 3);
  const [cells, spareCells, spareItems] = [0, 1, 2].map((i) => room.subarray(i * count, (i + 1) * count));
  let list: List = [cells, order];
  let spare: List = [spareCells, spareItems];
  const centres = floatsOf(room);
  const box = emptyBoxes(1);
  writeCentres(primitives, centres);
  fitBox({ vertices: centres, stride: 3, indices: order, arity: 1 }, 0, count, box, 0);
  writeCells(centres, box, cells);

  // The tree cannot tell apart what shares a cell, but keeps its order. So each crowd is sorted first, on its own grid.
  if (refinements && isCrowded(cells)) {
    for (let axis = X; axis <= Z; axis += AXIS_BITS) {
      sortAlong(0, count, list, spare, axis, 0);
      [list, spare] = [spare, list];
    }
    for (let start = 0, end = 1; start < count; start = end++) {
      while (end < count && spareCells[end] === spareCells[start]) end++;
      if (end - start <= CROWDED) continue;
      const crowd = spareItems.subarray(start, end);
      const own = { ...primitives, indices: selectRows(indices, arity, crowd) };
      crowd.set(selectRows(crowd, 1, orderByPlace(own, undefined, refinements - 1)));
    }
  }

  // Each node begins near where the last leaf ended. Neighbours in the order then share more vertices, and draw faster.
  let last = 0;
  const divide = (start: number, end: number, from: List, to: List, sorted: number): void => {
    if (end - start <= LEAF_SIZE) {
      for (let i = start; i < end; i++) order[i] = from[1][i];
      last = from[0][end - 1];
      return;
    }
    const axis = widestAxis(start, end, from[0], sorted);
    if (axis !== sorted) {
      sortAlong(start, end, from, to, axis, last);
      [from, to] = [to, from];
    }
    // Something must be left for the second half.
    const middle = start + greatestPowerOfTwo(end - start - 1);
    divide(start, middle, from, to, axis);
    divide(middle, end, from, to, axis);
  };
  divide(0, count, list, spare, -1);
  return order;
}
