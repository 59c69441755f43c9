import { MathUtils } from 'three';

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** With fewer, resampling says too little about the rounds that were not run. */
const LEAST_ROUNDS = 9;
const RESAMPLES = 1000;

/**
 * The range that holds `statistic` nine times in ten, when the rounds are drawn again with replacement. It is given
 * the numbers of the rounds drawn. The draws are seeded. Undefined with too few rounds.
 */
export function intervalOf(rounds: number, statistic: (drawn: number[]) => number): [number, number] | undefined {
  if (rounds < LEAST_ROUNDS) return undefined;
  MathUtils.seededRandom(1);
  const draw = (): number[] => Array.from({ length: rounds }, () => Math.floor(MathUtils.seededRandom() * rounds));
  const values = Float64Array.from({ length: RESAMPLES }, () => statistic(draw())).sort();
  return [values[0.05 * RESAMPLES], values[0.95 * RESAMPLES - 1]];
}
