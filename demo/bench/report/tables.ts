// A report as rows of text, for the page and the Markdown alike.
import { type CaseReport, isTimed, type MethodReport, type Report, type TargetReport, type Timing } from './report.js';

export interface Table {
  head: string[];
  rows: string[][];
}

/** Three significant digits, and every digit before the point. */
export const figure = (value: number): string =>
  value.toLocaleString('en', value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });

export const adapterText = ({ name, software }: Report['adapter']): string =>
  software ? `${name} (software: it runs on the CPU, and says little about a real GPU)` : name;

function imageText({ name, image }: Timing, all: MethodReport[]): string {
  if (image) return `${image.same ? 'same' : 'DIFFERS'} (${(100 * image.differing).toFixed(2)}% off ${image.against})`;
  return all.some((other) => isTimed(other) && other.image?.against === name) ? 'reference' : 'not compared';
}

export const methodTable = ({ methods }: CaseReport): Table => ({
  head: ['Method', 'Median, ms', 'Range, ms', 'M triangles/s', 'GPU bytes', 'Image'],
  rows: methods
    .filter(isTimed)
    .map((method) => [
      method.name,
      figure(method.medianMs),
      `${figure(method.minMs)}–${figure(method.maxMs)}`,
      figure(method.trianglesPerSecond / 1e6),
      figure(method.gpuBytes),
      imageText(method, methods),
    ]),
});

export const TARGET_HEAD = ['Target', 'Measured', '90% interval', 'Bound', 'Verdict'];

export const targetRow = ({ name, value, interval, relation, bound, unit, verdict }: TargetReport): string[] => [
  name,
  value === null ? '–' : figure(value) + unit,
  interval?.map(figure).join('–') ?? '',
  `${relation} ${bound}${unit}`,
  verdict,
];

export const targetTable = ({ targets }: CaseReport): Table => ({
  head: TARGET_HEAD,
  rows: targets.map(targetRow),
});

/** A sentence for each method that did not run, and for each whose passes were timed. */
export const notesOf = ({ methods }: CaseReport): string[] =>
  methods.flatMap((method) => {
    if (!isTimed(method)) return `${method.name} ${method.failed ? 'FAILED' : 'cannot run'}: ${method.reason}.`;
    const passes = Object.entries(method.passesMs ?? {}).map(([name, ms]) => `${name} ${figure(ms)}`);
    const sentences = [
      passes.length > 0 && `passes in ms: ${passes.join(', ')}`,
      method.encodeMs !== undefined && `encode on the CPU: ${figure(method.encodeMs)} ms`,
      method.longestPauseMs !== undefined && `longest pause: ${figure(method.longestPauseMs)} ms`,
      method.shareDrawn !== undefined && `drawn: ${figure(100 * method.shareDrawn)}% of the cut's triangles`,
    ].filter(Boolean);
    return sentences.length ? `${method.name}, ${sentences.join('; ')}.` : [];
  });

export function summaryOf({ cases, scale }: Report): string {
  const targets = cases.flatMap((report) => report.targets);
  const count = (verdict: TargetReport['verdict']): string =>
    `${targets.filter((target) => target.verdict === verdict).length} ${verdict}`;
  const caveat = scale === 1 ? '' : ' They are set for meshes of full size.';
  return `Targets: ${count('met')}, ${count('missed')}, ${count('not measured')}.${caveat}`;
}
