import { html, nothing, render, type TemplateResult } from 'lit-html';
import { describeAdapter } from '../measure/device.js';
import type { AdapterReport, Report } from '../report/report.js';
import { adapterText, summaryOf } from '../report/tables.js';
import { runBenchmark, type Settings } from '../run.js';
import { settingsForm } from './form.js';
import { caseView } from './results.js';

interface State {
  adapter?: AdapterReport;
  /** Present while a run lasts. */
  running?: AbortController;
  fraction: number;
  status: string;
  problem?: string;
  /** The cases that have finished. */
  report?: Report;
}

const state: State = { fraction: 0, status: '' };

function update(change: Partial<State>): void {
  render(pageView(Object.assign(state, change)), document.querySelector('main')!);
}

async function run(settings: Settings): Promise<void> {
  const running = new AbortController();
  update({ running, fraction: 0, problem: undefined, report: undefined });
  try {
    const report = await runBenchmark(settings, {
      signal: running.signal,
      onProgress: (fraction, caseName, activity) => update({ fraction, status: `${caseName}, ${activity}` }),
      onCase: (report) => update({ report }),
    });
    update({ running: undefined, fraction: 1, status: `Finished. ${summaryOf(report)}` });
  } catch (error) {
    const problem = running.signal.aborted ? undefined : (error as Error).message;
    update({ running: undefined, status: 'Stopped.', problem });
  }
}

const jsonUrl = (report: Report): string =>
  `data:application/json,${encodeURIComponent(JSON.stringify(report, null, 2))}`;

function pageView({ adapter, running, fraction, status, problem, report }: State): TemplateResult {
  return html`
    ${adapter && html`<p id="adapter"><b>Adapter:</b> ${adapterText(adapter)}</p>`}
    ${adapter && settingsForm({ running, onRun: run })}
    <p role="alert">${problem}</p>
    <div class="progress" ?hidden=${!status}>
      <progress aria-label="Progress" .value=${fraction}></progress>
      <p role="status">${status}</p>
      ${report && !running ? html`<a download="benchmark.json" href=${jsonUrl(report)}>Download JSON</a>` : nothing}
    </div>
    ${report?.cases.map(caseView)}
  `;
}

describeAdapter().then(
  (adapter) => update({ adapter }),
  ({ message }: Error) => update({ problem: message }),
);
