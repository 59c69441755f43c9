import { html, nothing, type TemplateResult } from 'lit-html';
import { X } from 'lucide';
import { button, type Content } from '../ui/controls.js';
import { FILE_HINT } from './header.js';
import { problem, warnings } from '../ui/messages.js';
import { connection, unavailable } from '../picture/connection.js';
import { exporting } from './exporting.js';
import { cancelOpening, dropping, progress } from './opening.js';
import { prompt } from '../measure/state.js';
import { tool } from '../ui/settings.js';

const close = (title: string, action: () => void): TemplateResult => button('', action, { icon: X, title });

const notice = (content: unknown, action: Content = nothing): TemplateResult =>
  html`<div class="notice">
    <div>${content}</div>
    ${action}
  </div>`;

/** The advice for a browser without WebGPU is all that the page has to show, and stays. */
export const dismissProblem = (): Content =>
  problem.value && !unavailable.value ? close('Dismiss the message', () => (problem.value = '')) : nothing;

function opening(): Content {
  if (!progress.value) return nothing;
  const { stage, fraction } = progress.value;
  const bar = html`<label class="progress">${stage}…<progress value=${fraction}></progress></label>`;
  return notice(bar, close('Cancel opening', cancelOpening));
}

function fileWarnings(): Content {
  if (!warnings.value.length) return nothing;
  const lines = warnings.value.map((warning) => html`<p>${warning}</p>`);
  return notice(
    lines,
    close('Dismiss the notes', () => (warnings.value = [])),
  );
}

export function activity(): unknown[] {
  return [
    connection.value || unavailable.value ? nothing : notice('Connecting to the GPU…'),
    opening(),
    exporting.value ? notice(`Exporting ${exporting.value}…`) : nothing,
    tool.value === 'select'
      ? nothing
      : notice(
          prompt.value ?? 'Click a face of the model.',
          close('Put the tool away', () => (tool.value = 'select')),
        ),
    fileWarnings(),
    dropping.value ? html`<div class="drop-zone"><strong>Drop to open</strong>${FILE_HINT}</div>` : nothing,
  ];
}
