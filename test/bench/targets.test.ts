import { describe, expect, test } from 'vitest';
import { judge, speedUp, timeRatio } from '../../demo/bench/cases/targets.ts';
import { median } from '../../demo/bench/measure/statistics.ts';

const [ours, fast, slow, absent] = [
  { name: 'ours', medianMs: 10 },
  { name: 'fast', medianMs: 20 },
  { name: 'slow', medianMs: 90 },
  { name: 'absent' },
];

test.each([
  ['the faster peer counts', speedUp(ours, [slow, fast], 3), 2, 'missed'],
  ['the bound itself is met', speedUp(ours, [fast], 2), 2, 'met'],
  ['a peer that cannot run is left out', speedUp(ours, [absent, slow], 3), 9, 'met'],
  ['without a peer nothing is won', speedUp(ours, [absent], 3), null, 'not measured'],
  ['without our time nothing is won', timeRatio(absent, fast, 1), null, 'not measured'],
  ['a time below its bound', timeRatio(ours, fast, 0.6), 0.5, 'met'],
  ['a time above its bound', timeRatio(ours, fast, 0.4), 0.5, 'missed'],
])('%s', (_, target, value, verdict) => {
  expect(judge(target, (method) => (method.medianMs ? method : undefined))).toMatchObject({ value, verdict });
});

describe('the interval of a ratio', () => {
  const drift = Array.from({ length: 41 }, (_, round) => 100 + 30 * Math.sin(round));
  const noise = drift.map((_, round) => 100 + 30 * Math.cos(2.4 * round));
  const timed = (samplesMs) => ({ samplesMs, medianMs: median(samplesMs) });
  const intervalFor = (a, b) => judge(timeRatio(timed(a), timed(b), 1), (method) => method, a.length).interval;

  test('holds the true ratio, and narrows with more rounds', () => {
    const [low, high] = intervalFor(drift, noise);
    expect([low < 0.95, high > 1.05]).toEqual([true, true]);
    const [longLow, longHigh] = intervalFor(...[drift, noise].map((samples) => Array(16).fill(samples).flat()));
    expect(longHigh - longLow).toBeLessThan((high - low) / 2);
  });

  test('leaves out a drift that both methods share', () => {
    const slower = drift.map((ms, round) => ms * (round % 2 ? 1.2 : 1.201));
    expect(intervalFor(slower, drift)).toEqual([expect.closeTo(1.2), expect.closeTo(1.2)]);
  });

  test('is not given for a few rounds', () => {
    expect(intervalFor(drift.slice(0, 8), noise.slice(0, 8))).toBeUndefined();
  });
});

test('the median sorts by number, and lies between the middle two', () => {
  expect(median([100, 9, 20])).toBe(20);
  expect(median([100, 9, 20, 10])).toBe(15);
});
