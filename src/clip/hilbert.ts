// Sorts points along a Hilbert curve. Unlike Morton order it never jumps, so every run of points has a tight box.
// The curve's states follow Hamilton, "Compact Hilbert Indices" (2006).

const ENTRY = [0, 0, 0, 3, 3, 6, 6, 5];
const DIRECTION = [0, 1, 1, 2, 2, 1, 1, 0];
const GRAY_INVERSE = [0, 1, 3, 2, 7, 6, 4, 5];
const CELLS = 1024;
/** A cell with more points than this is sorted again on a finer grid, so that one outlier cannot spoil the order. */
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

/** Null if all the points coincide. */
function keysOf(points: Float32Array, order: Uint32Array): Uint32Array | null {
  const table = (steps ??= buildSteps());
  const low = [0, 0, 0];
  let extent = 0;
  for (let axis = 0; axis < 3; axis++) {
    let least = Infinity;
    let most = -Infinity;
    for (let i = 0; i < order.length; i++) {
      const value = points[order[i] * 3 + axis];
      if (value < least) least = value;
      if (value > most) most = value;
    }
    low[axis] = least;
    extent = Math.max(extent, most - least);
  }
  if (!extent) return null;

  const scale = (CELLS - 0.5) / extent;
  const [lowX, lowY, lowZ] = low;
  const keys = new Uint32Array(order.length);
  for (let i = 0; i < order.length; i++) {
    const at = order[i] * 3;
    const x = ((points[at] - lowX) * scale) | 0;
    const y = ((points[at + 1] - lowY) * scale) | 0;
    const z = ((points[at + 2] - lowZ) * scale) | 0;
    let key = 0;
    let step = 0;
    for (let shift = 8; shift >= 0; shift -= 2) {
      step = table[(step & ~63) | (((x >> shift) & 3) << 4) | (((y >> shift) & 3) << 2) | ((z >> shift) & 3)];
      key = (key << 6) | (step & 63);
    }
    keys[i] = key;
  }
  return keys;
}

/** A stable radix sort of `order` by its 30-bit `keys`, in place. Returns the keys, sorted. */
function sortByKeys(order: Uint32Array, keys: Uint32Array): Uint32Array {
  let items = order;
  let nextItems: Uint32Array = new Uint32Array(order.length);
  let nextKeys: Uint32Array = new Uint32Array(order.length);
  for (let shift = 0; shift < 30; shift += 10) {
    const places = new Uint32Array(CELLS + 1);
    for (let i = 0; i < keys.length; i++) places[((keys[i] >> shift) & (CELLS - 1)) + 1]++;
    for (let i = 1; i < CELLS; i++) places[i] += places[i - 1];
    for (let i = 0; i < keys.length; i++) {
      const place = places[(keys[i] >> shift) & (CELLS - 1)]++;
      nextItems[place] = items[i];
      nextKeys[place] = keys[i];
    }
    [items, nextItems, keys, nextKeys] = [nextItems, items, nextKeys, keys];
  }
  order.set(items);
  return keys;
}

/** Sorts `order`, which holds numbers of xyz `points`, in place. */
export function sortByPlace(points: Float32Array, order: Uint32Array): void {
  const unsorted = keysOf(points, order);
  if (!unsorted) return;
  const keys = sortByKeys(order, unsorted);
  for (let start = 0, end = 1; start < keys.length; start = end++) {
    while (end < keys.length && keys[end] === keys[start]) end++;
    if (end - start > CROWDED) sortByPlace(points, order.subarray(start, end));
  }
}
