import { intervalOf, median } from '../measure/statistics.js';
import { inputBytes } from '../meshes/mesh.js';
import type { Method } from '../methods/method.js';
import type { TargetReport, Timing } from '../report/report.js';

type Figure = 'medianMs' | 'gpuBytes' | 'objectsPerStep' | 'computePassesPerStep' | 'encodeMs' | 'longestPauseMs';

/** A figure of a method in this run, or NaN if it has none. */
type Lookup = (method: Method, figure: Figure) => number;

export interface Target extends Omit<TargetReport, 'value' | 'interval' | 'verdict'> {
  value(of: Lookup): number;
}

export function judge(target: Target, timingOf: (method: Method) => Timing | undefined, rounds = 0): TargetReport {
  const measured: Lookup = (method, figure) => timingOf(method)?.[figure] ?? NaN;
  const value = target.value(measured);
  if (!Number.isFinite(value)) return { ...target, value: null, verdict: 'not measured' };
  const met = target.relation === '≥' ? value >= target.bound : value <= target.bound;
  // All methods get the same rounds, as the machine's drift is common to a round.
  const resampled = (drawn: number[]): number =>
    target.value((method, figure) => {
      const samples = figure === 'medianMs' && timingOf(method)?.samplesMs;
      return samples ? median(drawn.map((round) => samples[round])) : measured(method, figure);
    });
  const interval = target.unit === '×' && intervalOf(rounds, resampled);
  const varies = interval && interval[0] < interval[1];
  return { ...target, value, ...(varies && { interval }), verdict: met ? 'met' : 'missed' };
}

export const atMost = (name: string, bound: number, unit: Target['unit'], value: Target['value']): Target => ({
  name,
  relation: '≤',
  bound,
  unit,
  value,
});

const namesOf = (peers: Method[]): string =>
  peers.map(({ name }) => name).join(' or ') + (peers.length > 1 ? ', whichever is faster' : '');

/** Against the fastest of the peers that ran. */
export const speedUp = (ours: Method, peers: Method[], bound: number): Target => ({
  name: `Speed of ${ours.name} against ${namesOf(peers)}`,
  relation: '≥',
  bound,
  unit: '×',
  value: (of) => Math.min(...peers.map((peer) => of(peer, 'medianMs')).filter(Number.isFinite)) / of(ours, 'medianMs'),
});

export const timeRatio = (ours: Method, base: Method, bound: number): Target =>
  atMost(`Time of ${ours.name} over ${base.name}`, bound, '×', (of) => of(ours, 'medianMs') / of(base, 'medianMs'));

/** What holds for every frame of the clipper, whatever the planes. */
export function frameBudget(ours: Method): Target[] {
  const allowedBytes = 2 * inputBytes(ours.scene.mesh) + 4 * 2 ** 20;
  return [
    atMost('Share of the frame in encode', 1, '%', (of) => (100 * of(ours, 'encodeMs')) / of(ours, 'medianMs')),
    atMost('GPU objects made in a frame', 0, '', (of) => of(ours, 'objectsPerStep')),
    atMost('GPU memory over (2 × input + 4 MiB)', 1, '×', (of) => of(ours, 'gpuBytes') / allowedBytes),
  ];
}
