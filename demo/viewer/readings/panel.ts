import { signal } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit-html';
import { live } from 'lit-html/directives/live.js';
import type { Section } from 'webgpu-clip';
import { capColors } from '../model/cap-colors.js';
import { parts, surface, unit, UNITS } from '../model/state.js';
import { planeName } from '../planes/state.js';
import { picked, planeSections, remains, volumeIsStale, type PlaneSections } from './state.js';
import { button, swatch, type Content } from '../ui/controls.js';
import { formatMeasure, formatNumber, plural } from '../ui/format.js';

/** Rows for each plane until the user asks for all: thousands would slow a drag. */
const FIRST_ROWS = 40;

const showsAll = signal(false);

const total = (sections: Section[], measure: 'area' | 'perimeter'): string =>
  formatNumber(sections.reduce((sum, section) => sum + section[measure], 0));

function partRow({ part, area, perimeter, open }: Section): TemplateResult {
  const { name } = parts.value[part];
  return html`<tr aria-current=${part === picked.value?.part}>
    <th scope="row" title=${name}>
      <div>
        ${swatch(capColors.value[part])}<span>${name}</span>
        ${open ? html`<em title="The surface of this part has holes">open</em>` : nothing}
      </div>
    </th>
    <td>${formatNumber(area)}</td>
    <td>${formatNumber(perimeter)}</td>
  </tr>`;
}

function planeRows({ plane, sections }: PlaneSections): TemplateResult {
  return html`<tbody>
    <tr class="total">
      <th scope="rowgroup">${planeName(plane)}</th>
      <td>${total(sections, 'area')}</td>
      <td>${total(sections, 'perimeter')}</td>
    </tr>
    ${(showsAll.value ? sections : sections.slice(0, FIRST_ROWS)).map(partRow)}
  </tbody>`;
}

function table(): Content {
  if (!planeSections.value.length) return nothing;
  const beyond = planeSections.value.reduce((sum, { sections }) => sum + Math.max(0, sections.length - FIRST_ROWS), 0);
  const more = showsAll.value ? 'Show fewer parts' : `Show ${plural(beyond, 'more row')}`;
  return html`<div class="scroll" tabindex="0" role="region" aria-label="Sections by plane and part">
      <table class="sections">
        <thead>
          <tr>
            <th scope="col">Part</th>
            <th scope="col">Area${unit.value && `, ${unit.value}²`}</th>
            <th scope="col">Perimeter${unit.value && `, ${unit.value}`}</th>
          </tr>
        </thead>
        ${planeSections.value.map(planeRows)}
      </table>
    </div>
    ${beyond ? button(more, () => (showsAll.value = !showsAll.value)) : nothing}`;
}

function volume(): TemplateResult {
  const open = remains.value?.parts.filter((part) => part.open).length;
  return html`<dl class="volume">
      <dt>Remaining volume</dt>
      <dd id="volume" class=${volumeIsStale.value ? 'stale' : ''}>
        ${remains.value ? formatMeasure(remains.value.volume, unit.value, 3) : '…'}
      </dd>
    </dl>
    ${open ? html`<p class="hint">Includes ${plural(open, 'open part')}, with holes spanned.</p>` : nothing}`;
}

function unitChoice(): TemplateResult {
  const onChange = ({ target }: Event): void => {
    unit.value = UNITS.find((name) => name === (target as HTMLSelectElement).value);
  };
  const option = (name?: string): TemplateResult =>
    html`<option .selected=${live(name === unit.value)}>${name ?? 'No unit'}</option>`;
  return html`<select aria-label="Unit" title="The unit of the model's coordinates" @change=${onChange}>
    ${[undefined, ...UNITS].map(option)}
  </select>`;
}

export function measuresPanel(): TemplateResult {
  return html`
    <div class="heading">
      <h2>Measures</h2>
      ${unitChoice()}
    </div>
    ${surface.value ? [volume(), table()] : html`<p class="hint">Lines and points have no area or volume.</p>`}
  `;
}
