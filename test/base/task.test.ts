import { expect, test } from 'vitest';
import { finish, inBatches, stage } from '../../src/base/task.ts';

test('batches cover the range once, and stages share the progress', () => {
  const ranges = [];
  function* task() {
    const note = (start, end) => ranges.push([start, end]);
    yield* stage(0, 0.5, inBatches(8, note, 4));
    yield* stage(0.5, 1, inBatches(5, note, 4));
    return 'done';
  }
  expect([...task()]).toEqual([0.25, 0.9]);
  expect(ranges.join(' ')).toBe('0,4 4,8 0,4 4,5');
  expect(finish(task())).toBe('done');
});
