import { html, nothing, type TemplateResult } from 'lit-html';
import { type CaseReport, faultsOf, isTimed, type Timing } from '../report/report.js';
import { figure, methodTable, notesOf, type Table, targetTable } from '../report/tables.js';

/** A bar for each method's median, with a whisker over its range. */
function chartView(timings: Timing[]): TemplateResult {
  const longest = Math.max(...timings.map(({ maxMs }) => maxMs));
  const share = (ms: number): string => `${(100 * ms) / longest}%`;
  const barView = ({ name, medianMs, minMs, maxMs }: Timing): TemplateResult => html`
    <span>${name}</span>
    <svg aria-hidden="true" class=${name.startsWith('webgpu-clip') ? 'ours' : 'peer'}>
      <rect width=${share(medianMs)} height="100%" rx="2" />
      <line x1=${share(minMs)} x2=${share(maxMs)} y1="50%" y2="50%" />
    </svg>
    <span class="time">${figure(medianMs)} ms</span>
  `;
  return html`<figure class="chart" aria-label="Median time. Shorter is better.">${timings.map(barView)}</figure>`;
}

function tableView({ head, rows }: Table): TemplateResult | typeof nothing {
  if (!rows.length) return nothing;
  const rowView = (row: string[]): TemplateResult =>
    html`<tr>
      ${row.map((cell) => html`<td class=${cell === 'missed' ? 'bad' : nothing}>${cell}</td>`)}
    </tr>`;
  return html`
    <div class="table">
      <table>
        <thead>
          <tr>
            ${head.map((title) => html`<th>${title}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${rows.map(rowView)}
        </tbody>
      </table>
    </div>
  `;
}

export const caseView = (report: CaseReport): TemplateResult => html`
  <section>
    <h2>${report.name}</h2>
    <p>${report.description}</p>
    ${faultsOf(report).map((fault) => html`<p class="bad">${fault}.</p>`)} ${chartView(report.methods.filter(isTimed))}
    ${notesOf(report).map((note) => html`<p class="hint">${note}</p>`)} ${tableView(targetTable(report))}
    <details>
      <summary>Ranges, throughput, memory and images</summary>
      ${tableView(methodTable(report))}
    </details>
  </section>
`;
