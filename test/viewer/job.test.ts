import { expect, test, vi } from 'vitest';
import { Job } from '../../demo/viewer/ui/job.ts';

test('requests during a run are answered by one more run', async () => {
  const finishes = [];
  const job = new Job(() => new Promise((resolve) => finishes.push(resolve)), expect.unreachable);
  job.request();
  await vi.waitUntil(() => finishes.length === 1);
  job.request();
  job.request();
  finishes[0]();
  await vi.waitUntil(() => finishes.length === 2);
  expect(job.pending.value).toBe(true);
  finishes[1]();
  await vi.waitUntil(() => !job.pending.value);
  expect(finishes).toHaveLength(2);
});

test('a failed run is reported, and the job goes on', async () => {
  const errors = [];
  const job = new Job(() => Promise.reject('no'), errors.push.bind(errors));
  for (const expected of [['no'], ['no', 'no']]) {
    job.request();
    await vi.waitUntil(() => !job.pending.value);
    expect(errors).toEqual(expected);
  }
});
