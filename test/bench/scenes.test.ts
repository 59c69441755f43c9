import { expect, test } from 'vitest';
import { assembly, knot } from '../../demo/bench/meshes/generated.ts';
import { shuffled } from '../../demo/bench/meshes/geometry.ts';
import { BOX, HALF_SPACE, planesAround, planesKeeping, polyhedron } from '../../demo/bench/scene/planes.ts';
import { movingPlanes, stopAt, STOPS } from '../../demo/bench/scene/scene.ts';

const mesh = knot(20_000);

const trianglesOf = ({ indices }) =>
  Array.from({ length: indices.length / 3 }, (_, i) => indices.slice(3 * i, 3 * i + 3));

function shareKept({ positions: p, indices }, planes) {
  const kept = (i) => planes.every(([a, b, c, d]) => a * p[3 * i] + b * p[3 * i + 1] + c * p[3 * i + 2] + d >= 0);
  return indices.filter(kept).length / indices.length;
}

test.each([
  ['one plane', HALF_SPACE, 0.5],
  ['a box', BOX, 0.1],
  ['32 planes', polyhedron(32), 0.5],
])('the share that %s keeps is the one stated', (_, region, share) => {
  expect(shareKept(mesh, planesKeeping(mesh, region, share))).toBeCloseTo(share, 2);
});

test('a plane around the mesh misses it over its whole travel', () => {
  const { planesAt } = movingPlanes(mesh, planesAround(mesh, HALF_SPACE, 1.2));
  expect(planesAt(-1)).not.toEqual(planesAt(1));
  expect([-1, 1].map((phase) => shareKept(mesh, planesAt(phase)))).toEqual([1, 1]);
});

test('the stops stand for the travel: they have its mean and its mean square, and include its middle', () => {
  const stops = Array.from({ length: 1000 }, (_, i) => STOPS[stopAt(Math.cos(2.4 * i))]);
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  expect([mean(stops), mean(stops.map((stop) => stop ** 2))]).toEqual([expect.closeTo(0, 2), expect.closeTo(0.5, 2)]);
  expect([-1, 0, 1].map((phase) => STOPS[stopAt(phase)])).toEqual([expect.closeTo(-0.95), 0, expect.closeTo(0.95)]);
});

test.each([mesh, assembly(10)])('the $name is closed', (closed) => {
  const edges = trianglesOf(closed).flatMap((corners) => [0, 1, 2].map((k) => [corners[k], corners[(k + 1) % 3]]));
  expect(edges.map(([a, b]) => `${a} ${b}`).sort()).toEqual(edges.map(([a, b]) => `${b} ${a}`).sort());
});

test('shuffling keeps the triangles and moves nearly all', () => {
  const [before, after] = [mesh, shuffled(mesh)].map((each) => trianglesOf(each).map(String));
  expect(after.toSorted()).toEqual(before.toSorted());
  expect(after.filter((triangle, i) => triangle === before[i]).length).toBeLessThan(10);
});
