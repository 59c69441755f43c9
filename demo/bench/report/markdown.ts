import type { CaseReport, Report } from './report.js';
import {
  adapterText,
  methodTable,
  notesOf,
  summaryOf,
  type Table,
  TARGET_HEAD,
  targetRow,
  targetTable,
} from './tables.js';

function markdownTable({ head, rows }: Table): string {
  if (!rows.length) return '';
  const widths = head.map((title, i) => Math.max(title.length, ...rows.map((row) => row[i].length)));
  return [head, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`)
    .join('\n');
}

const caseBlocks = (report: CaseReport): string[] => [
  `## ${report.name}`,
  report.description,
  markdownTable(methodTable(report)),
  notesOf(report)
    .map((note) => `- ${note}`)
    .join('\n'),
  markdownTable(targetTable(report)),
];

function openTargets({ cases }: Report): Table {
  const rows = cases.flatMap(({ name, targets }) =>
    targets.filter(({ verdict }) => verdict !== 'met').map((target) => [name, ...targetRow(target)]),
  );
  return { head: ['Case', ...TARGET_HEAD], rows };
}

export function toMarkdown(report: Report): string {
  const { adapter, browser, cores, width, height, rounds, steps, scale } = report;
  const setting = [
    `- Adapter: ${adapterText(adapter)}`,
    `- Browser: ${browser}, on ${cores} cores`,
    `- ${width}×${height}, rounds: ${rounds}, least steps a sample: ${steps}${scale === 1 ? '' : `, generated meshes scaled by ${scale}`}`,
  ];
  const blocks = [
    '# Benchmark',
    setting.join('\n'),
    ...report.cases.flatMap(caseBlocks),
    '## Summary',
    summaryOf(report),
    markdownTable(openTargets(report)),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
