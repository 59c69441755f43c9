import { vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { triangulate } from '../../demo/files/formats/shared/polygon.ts';
import { seeded } from '../support/random.ts';
import { randomRotation } from '../support/shapes.ts';
import { obj } from './samples.ts';
import { corners, edgeUses, measure, near } from './measure.ts';
import { meshOf } from './support.ts';

/** Columns of random heights on a common base: concave, and with many corners in line. */
function skyline(random) {
  const heights = Array.from({ length: Math.floor(random(1, 9)) }, () => Math.floor(random(1, 4)));
  const top = heights.flatMap((height, x) => [`${x} ${height}`, `${x + 1} ${height}`]);
  const base = Array.from({ length: heights.length + 1 }, (_, x) => `${x} 0`);
  const outline = [...new Set([...base, ...top.reverse()])].map((point) => `${point} 0`.split(' ').map(Number));
  const start = Math.floor(random(0, outline.length));
  return { outline: [...outline.slice(start), ...outline.slice(0, start)], area: heights.reduce((a, b) => a + b) };
}

test('a polygon keeps its area, its winding and every side (seeds 0 to 199)', () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = seeded(seed);
    const { outline, area } = skyline(random);
    const rotation = randomRotation(random);
    const placed = seed % 2 ? outline.map((point) => vec3.transformMat4([], point, rotation)) : outline;
    const triangles = triangulate(placed.flat(), [...outline.keys()]);
    const points = triangles.map((index) => outline[index]);

    expect(triangles, `seed ${seed}`).toHaveLength(3 * (outline.length - 2));
    expect(measure(points).area, `seed ${seed}`).toBeCloseTo(area, 9);
    expect(measure(points.map(([x, y]) => [x, y, 3])).volume, `seed ${seed}`).toBeCloseTo(area, 9);
    expect(edgeUses(points).filter((uses) => uses === 1)).toHaveLength(outline.length);
  }
});

test.each([0, 1, 2, 3])('a concave quad is split inside, starting from corner %i', (start) => {
  const dart = [0, 0, 0, 2, 1, 0, 4, 0, 0, 2, 3, 0];
  const vertices = [0, 1, 2, 3].map((i) => (start + i) % 4);
  const points = triangulate(dart, vertices).map((i) => dart.slice(3 * vertices[i], 3 * vertices[i] + 3));
  expect(measure(points).area).toBe(4);
});

function prism(sides) {
  const ring = [...Array(sides).keys()];
  const at = (z) => ring.map((i) => [Math.cos((2 * Math.PI * i) / sides), Math.sin((2 * Math.PI * i) / sides), z]);
  const walls = ring.map((i) => [i, (i + 1) % sides, sides + ((i + 1) % sides), sides + i]);
  return meshOf({ 'a.obj': obj([...at(0), ...at(1)], [...walls, ring.toReversed(), ring.map((i) => sides + i)]) });
}

test('computed normals are round on a cylinder, and sharp at its rims', async () => {
  const mesh = await prism(48);
  const points = corners(mesh);
  corners(mesh, 'normals').forEach((normal, i) => {
    const [x, y, z] = points[i];
    expect(normal).toEqual(near(i < 6 * 48 ? [x, y, 0] : [0, 0, 2 * z - 1], 1));
  });
  expect(mesh.positions).toHaveLength(3 * 4 * 48);
});

test('computed normals are flat on the sides of a hexagonal prism', async () => {
  expect(corners(await prism(6), 'normals').slice(0, 6)).toEqual(Array(6).fill(near([Math.sqrt(3) / 2, 0.5, 0])));
});
