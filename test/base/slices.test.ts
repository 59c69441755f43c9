import { expect, test } from 'vitest';
import { finishInSlices } from '../../src/base/slices.ts';

test("Node's timers run between slices", async () => {
  let ticks = 0;
  const timer = setInterval(() => ticks++, 1);
  function* waiting() {
    while (ticks < 3) yield ticks / 3;
    return 'done';
  }
  let slices = 0;
  expect(await finishInSlices(waiting(), () => expect(++slices).toBeLessThan(10))).toBe('done');
  clearInterval(timer);
});
