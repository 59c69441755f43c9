import { html, type TemplateResult } from 'lit-html';
import { selectCases } from '../cases/index.js';
import { DRAGON_MISSING } from '../meshes/dragon.js';
import type { Settings } from '../run.js';

interface FormOptions {
  running?: AbortController;
  onRun(settings: Settings): void;
}

const SIZES = { 'Full size': 1, 'A tenth': 0.1, 'A hundredth': 0.01 };

const mesh = DRAGON_MISSING ? 'knot' : 'dragon';

/** The jobs on each mesh. */
const groups = new Map<string, string[]>();
for (const { name } of selectCases({ mesh, scale: 1 })) {
  const [group, job] = name.split('/');
  groups.set(group, [...(groups.get(group) ?? []), job]);
}

function settingsOf(form: HTMLFormElement): Settings {
  const data = new FormData(form);
  const only = data.getAll('case').map(String);
  return { mesh, only, rounds: Number(data.get('rounds')), scale: Number(data.get('scale')) };
}

const groupView = ([group, jobs]: [string, string[]]): TemplateResult => html`
  <b>${group}</b>
  <div role="group" aria-label=${group}>
    ${jobs.map(
      (job) => html`<label><input type="checkbox" name="case" value="${group}/${job}" checked /> ${job}</label>`,
    )}
  </div>
`;

function toggleAll({ target }: Event): void {
  const boxes = [...(target as HTMLButtonElement).form!.querySelectorAll<HTMLInputElement>('[name=case]')];
  const checked = !boxes.every((box) => box.checked);
  for (const box of boxes) box.checked = checked;
}

export function settingsForm({ running, onRun }: FormOptions): TemplateResult {
  function submit(event: SubmitEvent): void {
    event.preventDefault();
    if (running) running.abort();
    else onRun(settingsOf(event.target as HTMLFormElement));
  }
  return html`
    <form @submit=${submit}>
      ${DRAGON_MISSING && html`<p class="hint">${DRAGON_MISSING}</p>`}
      <fieldset class="cases" aria-label="Cases" ?disabled=${!!running}>${[...groups].map(groupView)}</fieldset>
      <div class="actions">
        <button class="button primary">${running ? 'Stop' : 'Run'}</button>
        <fieldset ?disabled=${!!running}>
          <button class="button" type="button" @click=${toggleAll}>All or none</button>
          <label>Rounds <input type="number" name="rounds" value="5" min="1" max="99" required /></label>
          <label>
            Generated meshes
            <select name="scale">
              ${Object.entries(SIZES).map(([name, scale]) => html`<option value=${scale}>${name}</option>`)}
            </select>
          </label>
        </fieldset>
      </div>
    </form>
  `;
}
