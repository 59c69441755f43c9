// Sorts primitives along a Hilbert curve. Unlike Morton order it never jumps, so every run of them has a tight box.
// The curve's states follow Hamilton, "Compact Hilbert Indices" (2006).
import { emptyBoxes, fitBox, type Primitives, selectRows, sequence } from './primitives.js';

const ENTRY = [0, 0, 0, 3, 3, 6, 6, 5];
const DIRECTION = [0, 1, 1, 2, 2, 1, 1, 0];
const GRAY_INVERSE = [0, 1, 3, 2, 7, 6, 4, 5];
/** A cell with more primitives than this is sorted again on a finer grid, so that one outlier cannot spoil the order. */
const CROWDED = 64;

let steps: Uint16Array | undefined;

/** Two levels of the curve at once: from a state and two bits each of x, y and z to the next state and six key bits. */
function buildSteps(): Uint16Array {
  const rotate = (bits: number, by: number): number => ((bits << by) | (bits >> (3 - by))) & 7;
  return new Uint16Array(24 * 64).map((_, index) => {
    let entry = (index >> 6) & 7;
    let direction = index >> 9;
    let key = 0;
    for (const bit of [1, 0]) {
      const octant = ((index >> (bit + 2)) & 4) | ((index >> (bit + 1)) & 2) | ((index >> bit) & 1);
      const digit = GRAY_INVERSE[rotate(octant ^ entry, 2 - direction)];
      entry ^= rotate(ENTRY[digit], direction + 1);
      direction = (direction + DIRECTION[digit] + 1) % 3;
      key = (key << 3) | digit;
    }
    return (direction << 9) | (entry << 6) | key;
  });
}

/** Writes the key of each primitive's centre, on a grid over `box` with 2 ** `levels` cells a side. */
function writeKeys(
  { vertices, stride, indices, arity }: Primitives,
  box: Float32Array,
  levels: number,
  keys: Uint32Array,
): void {
  const table = (steps ??= buildSteps());
  const scale = (2 ** levels - 0.5) / (3 * Math.max(box[4] - box[0], box[5] - box[1], box[6] - box[2]));
  const [lowX, lowY, lowZ] = [3 * box[0], 3 * box[1], 3 * box[2]];
  for (let i = 0; i < keys.length; i++) {
    const a = indices[i * arity] * stride;
    const b = indices[i * arity + (arity >> 1)] * stride;
    const c = indices[i * arity + arity - 1] * stride;
    const x = ((vertices[a] + vertices[b] + vertices[c] - lowX) * scale) | 0;
    const y = ((vertices[a + 1] + vertices[b + 1] + vertices[c + 1] - lowY) * scale) | 0;
    const z = ((vertices[a + 2] + vertices[b + 2] + vertices[c + 2] - lowZ) * scale) | 0;
    keys[i] = (x << 20) | (y << 10) | z;
  }
  // With this in a loop of its own, the scattered reads above overlap.
  for (let i = 0; i < keys.length; i++) {
    let key = 0;
    let step = 0;
    for (let shift = levels - 2; shift >= 0; shift -= 2) {
      const cell = keys[i] >> shift;
      step = table[(step & ~63) | ((cell >> 16) & 48) | ((cell >> 8) & 12) | (cell & 3)];
      key = (key << 6) | (step & 63);
    }
    keys[i] = key;
  }
}

/** One pass of a stable radix sort, by `bits` bits from `shift` on. Without `items`, they are 0, 1, 2 and so on. */
function sortByDigit(
  shift: number,
  bits: number,
  keys: Uint32Array,
  items: Uint32Array | null,
  toKeys: Uint32Array,
  to: Uint32Array,
): void {
  const mask = (1 << bits) - 1;
  const places = new Int32Array(mask + 2);
  for (let i = 0; i < keys.length; i++) places[((keys[i] >> shift) & mask) + 1]++;
  for (let i = 1; i <= mask; i++) places[i] += places[i - 1];
  for (let i = 0; i < keys.length; i++) {
    const place = places[(keys[i] >> shift) & mask]++;
    to[place] = items ? items[i] : i;
    toKeys[place] = keys[i];
  }
}

/**
 * The primitives' numbers, in an order that keeps neighbours together.
 * `scratch` needs three words a primitive. Fresh memory costs more than sorting, so a caller may lend what it has.
 */
export function orderByPlace(primitives: Primitives, scratch?: Uint32Array, refinements = 2): Uint32Array {
  const { indices, arity } = primitives;
  const count = indices.length / arity;
  const box = emptyBoxes(1);
  // The grid may as well span all vertices, where those are fewer to visit.
  const vertexCount = primitives.vertices.length / primitives.stride;
  if (vertexCount < count) fitBox({ ...primitives, indices: sequence(vertexCount), arity: 1 }, 0, vertexCount, box, 0);
  else fitBox(primitives, 0, count, box, 0);
  if (box[0] === box[4] && box[1] === box[5] && box[2] === box[6]) return sequence(count);

  const room = scratch?.length === count * 3 ? scratch : new Uint32Array(count * 3);
  const [spareKeys, keys, spare] = [0, 1, 2].map((i) => room.subarray(i * count, (i + 1) * count));
  const order = new Uint32Array(count);
  // Fine enough that a cell of a surface holds a few primitives.
  const levels = count > 1.5e6 ? 10 : count > 2e4 ? 8 : 6;
  const bits = levels * 1.5;
  writeKeys(primitives, box, levels, keys);
  sortByDigit(0, bits, keys, null, spareKeys, spare);
  sortByDigit(bits, bits, spareKeys, spare, keys, order);

  for (let start = 0, end = 1; refinements && start < count; start = end++) {
    while (end < count && keys[end] === keys[start]) end++;
    if (end - start <= CROWDED) continue;
    const crowd = order.subarray(start, end);
    const finer = orderByPlace(
      { ...primitives, indices: selectRows(indices, arity, crowd) },
      undefined,
      refinements - 1,
    );
    crowd.set(selectRows(crowd, 1, finer));
  }
  return order;
}
