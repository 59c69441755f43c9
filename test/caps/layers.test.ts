import { expect, test } from 'vitest';
import { stackBoxes } from '../../src/caps/layers.ts';
import { seeded } from '../support/random.ts';

const flat = (boxes) => new Float32Array(boxes.flatMap(([low, high]) => [...low, 0, ...high, 0]));
const meet = ([a, b], [c, d]) => a.every((_, k) => a[k] <= d[k] && c[k] <= b[k]);

test.each([0, 1, 2, 17, 300])('each of %i boxes lands just above the highest that it meets', (count) => {
  const random = seeded(count);
  // Whole numbers, so that many boxes only touch.
  const boxes = Array.from({ length: count }, () => {
    const low = [20, 20, 4].map((most) => Math.floor(random(0, most)));
    return [low, low.map((value) => value + Math.floor(random(0, 2) ** 3))];
  });
  const keys = boxes.map(() => random(0, 1));
  const turns = Uint32Array.from(boxes.keys()).sort((a, b) => keys[a] - keys[b]);
  const expected = boxes.map(() => -1);
  for (const i of turns) expected[i] = 1 + Math.max(...boxes.map((box, j) => (meet(box, boxes[i]) ? expected[j] : -1)));
  const grown = boxes.map(([low, high], i) => [low.map((value) => value - Number(i % 7 === 0)), high]);
  const isCrowded = (layer, i) => grown.some((box, j) => j !== i && expected[j] === layer && meet(box, grown[i]));
  const { layers, crowded } = stackBoxes(flat(boxes), turns, flat(grown));
  expect([...layers]).toEqual(expected);
  expect(crowded).toEqual(new Set(expected.filter(isCrowded)));
});

test('boxes that all meet take a layer each', () => {
  const boxes = Array.from({ length: 5000 }, (_, i) => [Array(3).fill(-i), Array(3).fill(i)]);
  expect([...stackBoxes(flat(boxes), Uint32Array.from(boxes.keys())).layers]).toEqual([...boxes.keys()]);
});
