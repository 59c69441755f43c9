import { describe, expect, test } from 'vitest';
import { Projection } from '../../src/section/projection.ts';
import { unionOf } from '../../src/section/union.ts';
import { seeded } from '../support/random.ts';
import { sum } from '../support/reference.ts';

const projection = new Projection([0, 0, -1, 0]);
const range = (count) => Array.from({ length: count }, (_, i) => i);
const areasOf = (loops) => loops.map((loop) => projection.areaOf(loop));

function unite(loops) {
  const points = [];
  const numbered = loops.map((loop) => loop.map((point) => points.push(point) - 1));
  return unionOf(numbered, points, projection).map((loop) => loop.map((point) => points[point]));
}

/** Counter-clockwise, with each side in `steps` edges. */
function rectangle([x0, y0, x1, y1], steps = 1) {
  const corners = [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ];
  return corners.flatMap(([x, y], i) => {
    const [toX, toY] = corners[(i + 1) % 4];
    return range(steps).map((step) => [x + ((toX - x) * step) / steps, y + ((toY - y) * step) / steps, 0]);
  });
}

describe('the union of loops', () => {
  test.each(range(200))('of rectangles on a grid has the area of the cells they cover, seed %i', (seed) => {
    const random = seeded(seed);
    const whole = (least, most) => Math.floor(random(least, most + 1));
    const boxes = range(whole(1, 12)).map(() => {
      const [x, y] = [whole(0, 6), whole(0, 6)];
      return { bounds: [x, y, whole(x + 1, 8), whole(y + 1, 8)], sign: random() < 0.2 ? -1 : 1 };
    });
    const winding = (x, y) =>
      sum(boxes.map(({ bounds: [x0, y0, x1, y1], sign }) => (x >= x0 && x < x1 && y >= y0 && y < y1 ? sign : 0)));
    const loops = boxes.map(({ bounds, sign }) => {
      const loop = rectangle(bounds, 2 ** whole(0, 2));
      return sign > 0 ? loop : loop.reverse();
    });
    const covered = range(64).filter((cell) => winding(cell & 7, cell >> 3));
    expect(sum(areasOf(unite(loops)))).toBeCloseTo(covered.length, 9);
  });

  test('keeps a hole and an island in it, and drops a body within another', () => {
    const hole = rectangle([2, 2, 8, 8]).reverse();
    const loops = [rectangle([0, 0, 10, 10]), hole, rectangle([4, 4, 6, 6]), rectangle([0.5, 0.5, 1.5, 1.5])];
    expect(areasOf(unite(loops)).sort((a, b) => a - b)).toEqual([-36, 4, 100]);
  });

  test('keeps every point of straight sides with thousands of them', () => {
    const steps = 2 ** 14;
    const loops = unite([rectangle([0, 0, 2, 2], steps), rectangle([1, 1, 3, 3], steps)]);
    expect(areasOf(loops)).toEqual([7]);
    expect(loops[0]).toHaveLength(6 * steps);
  });
});
