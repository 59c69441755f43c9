import { describe, expect, test } from 'vitest';
import { finish } from '../../src/base/task.ts';
import { copyingData } from '../../src/mesh/data.ts';
import { requestOf } from '../../src/mesh/load.ts';
import { orderByPlace } from '../../src/mesh/order.ts';
import { fitBox } from '../../src/base/boxes.ts';
import { sequence } from '../../src/base/primitives.ts';
import { seeded } from '../support/random.ts';
import { join, meshOf, randomRotation, shuffled, transformed, translation } from '../support/shapes.ts';

const SPREADS = {
  'spread evenly': (random) => random(),
  'in one place': () => 7,
  'on a lattice of 27': (random) => Math.floor(random(0, 3)),
  'at all scales': (random) => random(-1, 1) * 2 ** random(-140, 100),
  'near the largest float': (random) => random(-3.4e38, 3.4e38),
};

describe.each(Object.keys(SPREADS))('primitives %s', (spread) => {
  test.each([0, 1, 16, 17, 33, 1024, 1025, 20_000])('%d of them each come once, and alike on every run', (count) => {
    for (const arity of [1, 2, 3]) {
      const random = seeded(count + arity);
      const vertices = Float32Array.from({ length: count * arity * 4 }, () => SPREADS[spread](random));
      const primitives = { vertices, stride: 4, indices: sequence(count * arity), arity };
      const order = orderByPlace(primitives);
      expect(order.toSorted().findIndex((primitive, i) => primitive !== i)).toBe(-1);
      expect(order).toHaveLength(count);
      const again = orderByPlace(primitives, new Uint32Array(count * arity).fill(0xffffffff));
      expect(again.join()).toBe(order.join());
    }
  });
});

/** `side` by `side` unit squares of two triangles each, turned off the axes and shuffled. */
function sheet(side) {
  const positions = [];
  const indices = [];
  for (let i = 0; i < (side + 1) ** 2; i++) {
    const [x, y] = [i % (side + 1), Math.floor(i / (side + 1))];
    positions.push(x, y, 0);
    if (x < side && y < side) indices.push(i, i + 1, i + side + 2, i, i + side + 2, i + side + 1);
  }
  return shuffled(transformed(meshOf(positions, indices), randomRotation(seeded(1))), seeded(2));
}

/** The mesh as `reorder` leaves it, and the runs of its parts. */
function reordered(mesh) {
  const request = requestOf({ ...mesh, reorder: true }, { maxBytes: Infinity });
  return { data: finish(copyingData(request)), runs: request.runs };
}

/** The median diagonal of the boxes of runs of `size` triangles, over the side of a square of their area. */
function looseness(mesh, size) {
  const { data, runs } = reordered(mesh);
  const diagonals = [];
  for (const run of runs) {
    for (let first = run.first; first + size <= run.first + run.count; first += size) {
      const box = new Float32Array(8);
      fitBox(data, first, size, box, 0);
      diagonals.push(Math.hypot(box[4] - box[0], box[5] - box[1], box[6] - box[2]));
    }
  }
  return diagonals.sort((a, b) => a - b)[diagonals.length >> 1] / Math.sqrt(size / 2);
}

const SHEET = sheet(150);
const stray = (far) => meshOf([far, 0, 0, far, 1, 0, far, 0, 1], [0, 1, 2]);
const copies = (apart) => [0, 1, 2].map((i) => transformed(SHEET, translation([i * apart, i * i * apart, 0])));

test.each([
  ['alone', () => SHEET],
  // The sheet is then some 20 cells of the grid across, which is the hardest case.
  ['with a triangle 3000 away', () => join([SHEET, stray(3e3)]), 2.2],
  ...[3e4, 1e6, 1e30].map((far) => [`with a triangle ${far} away`, () => join([SHEET, stray(far)])]),
  ['with strays at two scales', () => join([stray(1e6), SHEET, stray(1e12)])],
  ['with a vertex far away that nothing uses', () => join([SHEET, { ...stray(1e9), indices: new Uint32Array() }])],
  ['on a huge triangle', () => join([SHEET, meshOf([-1e7, -1e7, 0, 2e7, -1e7, 0, -1e7, 2e7, 0], [0, 1, 2])])],
  ['far from its copies', () => shuffled(join(copies(1e5)), seeded(3))],
  ['far from its copies, which are parts', () => join(copies(1e5), { parts: true })],
  ['on top of its copies, which are parts', () => join(copies(0), { parts: true })],
])('a shuffled sheet %s gets tight leaves and clusters', (_, make, limit = 2) => {
  const mesh = make();
  // Squares would come to 1.4, and runs of a Hilbert curve to 2.1.
  expect(looseness(mesh, 16)).toBeLessThan(limit);
  expect(looseness(mesh, 256)).toBeLessThan(limit);
});

test.each([16, 256])('a run of %d triangles mostly touches the run before it', (size) => {
  const { indices } = reordered(SHEET).data;
  const runAt = (i) => indices.subarray(i * size * 3, (i + 1) * size * 3);
  const later = sequence(Math.floor(indices.length / 3 / size)).subarray(1);
  const touching = later.filter((i) => runAt(i).some((vertex) => runAt(i - 1).includes(vertex)));
  // Nodes that all ran the same way would come to 0.8.
  expect(touching.length / later.length).toBeGreaterThan(0.9);
});
