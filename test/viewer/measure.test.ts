import { mat4 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import { mean, transform } from '../../demo/viewer/math/vec3.ts';
import { circleOf } from '../../demo/viewer/measure/circle.ts';
import { curvesOf, joinLines } from '../../demo/viewer/measure/curves.ts';
import { landmarksOf, snap, snapToCircle } from '../../demo/viewer/measure/snap.ts';
import { survey } from '../../demo/viewer/model/survey.ts';
import { runAtOnce } from '../../demo/viewer/ui/steps.ts';
import { seeded } from '../support/random.ts';
import { randomRotation } from '../support/shapes.ts';
import { boxPiece, modelOf, near, ring } from './models.ts';

/** With a point amid each side, as a cut leaves one at each diagonal. */
const withMidpoints = (loop) => loop.flatMap((point, index) => [mean([loop.at(index - 1), point]), point]);
const closedCurves = (loop) => curvesOf(withMidpoints(loop), { closed: true });

describe('a circle', () => {
  test('is found in any plane, at any scale, from a ring or an arc (seed 1)', () => {
    const random = seeded(1);
    for (const [sides, turns] of [10, 12, 64, 5000].flatMap((count) => [1, 0.5].map((turns) => [count, turns]))) {
      const size = 10 ** random(-4, 4);
      const matrix = mat4.scale([], randomRotation(random), [size, size, size]);
      const points = withMidpoints(ring(sides, 2, [5, 1], turns)).map((point) => transform(matrix, point));
      const circles = curvesOf(points, { closed: true }).flatMap((curve) => circleOf(curve) ?? []);
      expect(circles.map(({ radius }) => radius / size)).toEqual(near([2], 4));
      expect(circles[0].center.map((value) => value / size)).toEqual(
        near(
          transform(matrix, [5, 1, 0]).map((value) => value / size),
          4,
        ),
      );
    }
  });

  test.each([
    ['a hexagon', ring(6, 1)],
    ['an ellipse', ring(32, 1).map(([x, y]) => [1.1 * x, y, 0])],
    [
      'a square with rounded corners',
      ring(32, 0.01).map(([x, y]) => [x + Math.sign(x + 1e-9), y + Math.sign(y + 1e-9), 0]),
    ],
  ])('is not found in %s', (_, loop) => expect(closedCurves(loop).filter(circleOf)).toEqual([]));
});

describe('snapping', () => {
  const { creases } = runAtOnce(survey(modelOf(boxPiece([0, 0, 0], [4, 2, 2]))));
  const curves = [...joinLines(creases.positions, creases.indices), ...closedCurves(ring(24, 1, [9, 0]))];
  const edges = curves.map((curve) => ({ ...curve, node: 3 }));
  const at = (...point) => [{ point, direction: [0, 0, -1], reach: 0.2 }];

  test('takes a corner before an edge, and the front one', () => {
    expect(snap(edges, at(3.9, 1.99, 2))).toMatchObject({ kind: 'corner', point: [4, 2, 2], node: 3 });
    expect(snap(edges, at(3, 1.9, 2))).toMatchObject({ kind: 'edge', point: near([3, 2, 2]) });
    expect(snap(edges, at(3, 1, 2))).toBeUndefined();
  });

  test('leaves out what is cut away', () => {
    expect(snap(edges, at(3.9, 1.99, 2), { remains: ([x]) => x < 3.95 }).kind).toBe('edge');
  });

  test('goes square to an edge from the last point, as across a wall', () => {
    expect(snap(edges, at(3.1, 1.9, 2), { last: [3, 0, 2] })).toMatchObject({ kind: 'square', point: [3, 2, 2] });
  });

  test('finds no corner on a ring, but its centre and its size', () => {
    expect(snap(edges, at(10.01, 0, 0)).kind).toBe('edge');
    expect(snap(edges, at(9.1, 0, 0))).toMatchObject({ kind: 'centre', point: near([9, 0, 0]) });
    expect(snapToCircle(edges, at(10.1, 0, 0)).circle.radius).toBeCloseTo(1, 6);
    expect(snapToCircle(edges, at(4, 2, 2))).toBeUndefined();
  });

  test('by keyboard has each corner and centre once', () => {
    expect(landmarksOf(edges).map(({ kind }) => kind)).toEqual([...Array(8).fill('corner'), 'centre']);
  });
});
