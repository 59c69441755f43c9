import { expect, test } from 'vitest';
import { indexingBoxes } from '../../src/base/box-search.ts';
import { finish } from '../../src/base/task.ts';
import { seeded } from '../support/random.ts';

test.each([2, 3])('a search finds the boxes that meet or touch one, in %i dimensions', (size) => {
  const random = seeded(size);
  // On a grid, so that many touch or are the same.
  const randomBox = () => {
    const low = Array.from({ length: size }, () => Math.floor(random(0, 12)));
    return [...low, ...low.map((value) => value + Math.floor(random(0, 3)))];
  };
  for (const count of [0, 1, 2000]) {
    const boxes = Array.from({ length: count }, randomBox);
    const search = finish(indexingBoxes(boxes));
    for (const bounds of Array.from({ length: 20 }, randomBox)) {
      const found = [];
      search(bounds, (index) => found.push(index));
      const meets = (box) => box.slice(size).every((high, k) => high >= bounds[k] && box[k] <= bounds[k + size]);
      expect(found.sort((a, b) => a - b)).toEqual(boxes.flatMap((box, index) => (meets(box) ? [index] : [])));
    }
  }
});
