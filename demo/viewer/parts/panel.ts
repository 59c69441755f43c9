import { html, nothing, type TemplateResult } from 'lit-html';
import { live } from 'lit-html/directives/live.js';
import { button, field, slider } from '../ui/controls.js';
import { plural } from '../ui/format.js';
import { matches, query } from './rows.js';
import * as parts from './state.js';
import { treeView } from './tree-view.js';

function search(): TemplateResult {
  const selectMatches = ({ key }: KeyboardEvent): void => {
    if (key === 'Enter' && matches.value) parts.selection.value = new Set(matches.value);
  };
  return html`<input
    type="search"
    aria-label="Search the parts"
    placeholder="Search"
    title="Search names and classes. Enter selects what is found."
    .value=${live(query.value)}
    @input=${({ target }: Event) => (query.value = (target as HTMLInputElement).value)}
    @keydown=${selectMatches}
  />`;
}

function actions(): TemplateResult {
  const disabled = parts.selectedMembers.value.length === 0;
  const switchFor = (state: parts.PartState, text: string, title: string): TemplateResult =>
    button(text, () => parts.toggleState(state), {
      title,
      disabled,
      pressed: parts.allHave(state, parts.selectedMembers.value),
    });
  return html`<div class="buttons" role="group" aria-label="The selected parts">
    ${switchFor('hidden', 'Hide', 'Hide the selected parts (H)')}
    ${button('Isolate', parts.isolateSelection, { title: 'Hide all other parts (I)', disabled })}
    ${switchFor('seeThrough', 'See-through', 'See through the selected parts (T)')}
    ${switchFor('uncut', 'Uncut', 'Leave the selected parts whole (U)')}
  </div>`;
}

export function partsPanel(): TemplateResult {
  const found = matches.value && `${plural(matches.value.length, 'part')} found`;
  const explode = slider('Explode', parts.explosion.value, [0, 1], (value) => (parts.explosion.value = value));
  return html`
    <div class="heading">
      <h2>Parts</h2>
      ${search()}
      ${button('Reset', parts.resetStates, {
        title: 'Show every part again, opaque and cut',
        disabled: !parts.areStatesChanged.value,
      })}
    </div>
    <p class="hint" aria-live="polite">${found ?? nothing}</p>
    ${treeView()} ${actions()} ${field('Explode', explode)}
  `;
}
