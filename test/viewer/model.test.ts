import { describe, expect, test } from 'vitest';
import { overlap, union } from '../../demo/viewer/math/bounds.ts';
import { distance, pointIn } from '../../demo/viewer/math/vec3.ts';
import { capColorsOf, CLEAR_CONTRAST } from '../../demo/viewer/model/cap-colors.ts';
import { Neighbours } from '../../demo/viewer/model/neighbours.ts';
import { survey } from '../../demo/viewer/model/survey.ts';
import { likelyUnit } from '../../demo/viewer/model/units.ts';
import { runAtOnce, runInSlices } from '../../demo/viewer/ui/steps.ts';
import { seeded } from '../support/random.ts';
import { boxPiece, modelOf } from './models.ts';

const cubeAt = (...min) => ({ min, max: min.map((end) => end + 1) });

test('an unwelded cube has twelve creases, and none across its faces', () => {
  const { creases, boxes } = runAtOnce(survey(modelOf(boxPiece([0, 0, 0], [1, 1, 1]))));
  const ends = [...creases.indices].map((end) => pointIn(creases.positions, end));
  expect(ends.flatMap((end, index) => (index % 2 ? [distance(end, ends[index - 1])] : []))).toEqual(Array(12).fill(1));
  expect(boxes).toEqual([cubeAt(0, 0, 0)]);
});

test.each([1, 2, 3])('the grid finds the boxes that meet, flat and large ones too (seed %i)', (seed) => {
  const random = seeded(seed);
  const boxes = Array.from({ length: 300 }, (_, index) => {
    const min = [random(0, 30), random(0, 30), seed === 1 ? 0 : random(0, 30)];
    return { min, max: min.map((end, axis) => end + (seed === 1 && axis === 2 ? 0 : random(0, index % 40 ? 3 : 30))) };
  });
  const grid = new Neighbours(boxes, union(boxes));
  boxes.forEach((box, index) => {
    const expected = [...Array(index).keys()].filter((other) => overlap(box, boxes[other]));
    expect(grid.enter(index).sort((a, b) => a - b)).toEqual(expected);
  });
});

describe('cap colours', () => {
  const [red, green] = [
    [0.8, 0.2, 0.2],
    [0.2, 0.8, 0.2],
  ];

  test.each([
    ['of one colour', () => ({ color: red })],
    ['of nearly one colour', (index) => ({ color: index ? [0.8, 0.2 + index / 2000, 0.2] : green })],
    ['of one class', () => ({ color: [1, 1, 1], class: 'IfcWall' })],
  ])('differ wherever cubes %s touch, even at a corner', (_, look) => {
    const parts = Array.from({ length: 64 }, (_, index) => ({
      box: cubeAt(index % 4, Math.floor(index / 4) % 4, Math.floor(index / 16)),
      node: index,
      ...look(index),
    }));
    const colors = runAtOnce(capColorsOf(parts));
    const contrasts = parts.flatMap(({ box }, a) =>
      parts.slice(0, a).flatMap((other, b) => (overlap(box, other.box) ? [distance(colors[a], colors[b])] : [])),
    );
    expect(Math.min(...contrasts)).toBeGreaterThanOrEqual(CLEAR_CONTRAST);
  });

  test('stay alike for like parts that lie apart', () => {
    const parts = [red, green, red].map((color, index) => ({ box: cubeAt(2 * index, 0, 0), node: index, color }));
    const [first, , last] = runAtOnce(capColorsOf(parts));
    expect(last).toEqual(first);
    expect(first[0]).toBeGreaterThan(2 * first[1]);
  });
});

test.each([
  [741, 'm', 'mm'],
  [0.08, 'mm', 'm'],
  [26, 'm', undefined],
  [5080, 'mm', undefined],
  [4e6, 'm', undefined],
])('a size of %d %s suggests %s', (size, stated, likely) => expect(likelyUnit(size, stated)).toBe(likely));

test('work in slices lets other tasks run, and stops when it is aborted', async () => {
  const controller = new AbortController();
  function* endless() {
    for (;;) yield;
  }
  setTimeout(() => controller.abort('enough'), 20);
  await expect(runInSlices(endless(), controller.signal)).rejects.toBe('enough');
});
