import { describe, expect, test } from 'vitest';
import { fillContour } from '../../src/section/fill.ts';
import { measureContour } from '../../src/section/measure.ts';
import { seeded } from '../support/random.ts';
import { primitivesOf, sum, vectorArea } from '../support/reference.ts';

const range = (count) => Array.from({ length: count }, (_, i) => i);
const rectangle = (x0, y0, x1, y1) => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];
const circle = (sides, radiusAt = () => 1, [x, y] = [0, 0]) =>
  range(sides).map((i) => {
    const [angle, radius] = [(2 * Math.PI * i) / sides, radiusAt(i)];
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
const edgesOf = (loop) => loop.map((from, i) => [from, loop[(i + 1) % loop.length]]);

/** Loops in the plane z = 0, which keeps what is below. */
function contourOf(loops) {
  const points = [];
  const numbers = new Map();
  const numberOf = (flat) => {
    const point = [...flat.map(Math.fround), 0];
    if (!numbers.has(String(point))) numbers.set(String(point), points.push(point) - 1);
    return numbers.get(String(point));
  };
  const segments = loops
    .flatMap((loop) => edgesOf(loop.map(numberOf)))
    .map((ends) => ({ whole: ends, trimmed: ends, kind: 'solid' }));
  const noiseAt = (point) => Array(3).fill(Math.hypot(...point) * 2 ** -20);
  return { points, contours: [{ part: 0, plane: 0, segments }], planes: [[0, 0, -1, 0]], noiseAt };
}

/** Checks that the caps' boundary is the contour. */
function fill(loops) {
  const contour = contourOf(loops);
  const { positions, indices } = fillContour(contour, false);
  const triangles = primitivesOf({
    positions: Float32Array.from(positions),
    indices: Uint32Array.from(indices.get(0)),
  });
  const balance = new Map();
  const add = (ends, sign) => {
    const [a, b] = ends.map(String);
    const key = a < b ? `${a} ${b}` : `${b} ${a}`;
    balance.set(key, (balance.get(key) ?? 0) + (a === b ? 0 : a < b ? sign : -sign));
  };
  for (const ends of triangles.flatMap(edgesOf)) add(ends, 1);
  for (const { whole } of contour.contours[0].segments)
    add(
      whole.map((point) => contour.points[point]),
      -1,
    );
  expect([...balance].filter(([, count]) => count)).toEqual([]);
  const areas = triangles.map((corners) => vectorArea(corners)[2]);
  const [{ area }] = measureContour(contour);
  return { area, covered: sum(areas.map(Math.abs)), count: areas.length, flat: areas.filter((own) => own <= 0).length };
}

describe('filling a contour', () => {
  test('leaves a hole that touches the outline', () => {
    const diamond = [
      [1, 0],
      [0.5, 0.5],
      [1, 1],
      [1.5, 0.5],
    ];
    const outline = [
      [0, 0],
      [1, 0],
      [4, 0],
      [4, 2],
      [0, 2],
    ];
    expect(fill([outline, diamond])).toMatchObject({ area: 7.5, covered: 7.5, flat: 0 });
    expect(fill([rectangle(0, 0, 4, 2), diamond])).toMatchObject({ area: 7.5, covered: 7.5 });
  });

  test('gives each of two shells that overlap its own cap', () => {
    const loops = [rectangle(0, 0, 4, 4), rectangle(1, 1, 2, 2).reverse(), rectangle(3, 3, 5, 5)];
    expect(fill(loops)).toEqual({ area: 18, covered: 19, count: 10, flat: 0 });
  });

  test('covers both halves of a loop that crosses itself', () => {
    expect(
      fill([
        [
          [0, 0],
          [3, 3],
          [3, -1],
          [0, 1],
        ],
      ]),
    ).toMatchObject({ area: expect.closeTo(5.1), covered: expect.closeTo(5.1) });
  });

  test('keeps a foil beside a block', () => {
    const loops = [rectangle(0, 0, 1000, 1000), rectangle(0, 1001, 1000, 1001 + 2 ** -12)];
    expect(fill(loops)).toEqual({ area: 1e6 + 1000 * 2 ** -12, covered: 1e6 + 1000 * 2 ** -12, count: 4, flat: 0 });
  });

  test('uses every point of a round outline', () => {
    expect(fill([circle(20_000)])).toEqual({
      area: expect.closeTo(Math.PI, 5),
      covered: expect.closeTo(Math.PI, 5),
      count: 19_998,
      flat: 0,
    });
  });

  test('leaves thousands of holes', () => {
    const holes = range(2500)
      .map((i) => [(i % 50) * 2 + 1, Math.floor(i / 50) * 2 + 1])
      .map(([x, y]) => rectangle(x, y, x + 1, y + 1).reverse());
    expect(fill([rectangle(0, 0, 101, 101), ...holes])).toMatchObject({ area: 7701, covered: 7701, flat: 0 });
  });

  test.each(range(50))('covers jagged rings once, seed %i', (seed) => {
    const random = seeded(seed);
    const ring = (size) => circle(Math.floor(random(8, 60)), () => size * random(0.6, 1));
    const { area, covered, flat } = fill([ring(8), ring(4).reverse(), ring(2), ring(1).reverse()]);
    expect([covered, flat]).toEqual([expect.closeTo(area, 9), 0]);
  });

  test.each(range(50))('covers the cells of a grid, which touch at corners, seed %i', (seed) => {
    const random = seeded(seed);
    const cells = range(64)
      .filter(() => random() < 0.6)
      .map((i) => [i % 8, Math.floor(i / 8)]);
    const loops = cells.map(([x, y]) => rectangle(x, y, x + 1, y + 1));
    expect(fill(loops)).toMatchObject({ area: cells.length, covered: cells.length, flat: 0 });
  });
});
