import { expect, test } from 'vitest';
import { comparePictures } from '../../demo/bench/measure/pictures.ts';

/** 10,000 white pixels, of which the first `covered` are `grey`. */
function picture(covered, grey = 100) {
  const data = new Uint8ClampedArray(40_000).fill(255);
  for (let i = 0; i < covered; i++) data.fill(grey, 4 * i, 4 * i + 3);
  return { data };
}

test.each([
  ['equal pictures', picture(1000), picture(1000), 0, true],
  ['shading that is rounded apart', picture(1000), picture(1000, 102), 0, true],
  ['an edge that is rounded apart', picture(1000), picture(998), 0.002, true],
  ['other shading', picture(1000), picture(1000, 120), 1, false],
  ['a loss that is small only beside the background', picture(1000), picture(990), 0.01, false],
  ['an excess', picture(500), picture(1000), 0.5, false],
  ['two empty pictures', picture(0), picture(0), 1, false],
])('%s', (_, a, b, differing, same) => {
  expect(comparePictures(a, b)).toEqual({ differing, same });
});
