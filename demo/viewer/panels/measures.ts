import { signal } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit-html';
import type { Section } from 'webgpu-clip';
import { capColors } from '../state/colors.js';
import { model, parts, surface } from '../state/model.js';
import { planeName } from '../state/planes.js';
import { planeSections, remains, volumeIsStale, type PlaneSections } from '../tasks/measuring.js';
import { picked } from '../tasks/picking.js';
import { button, swatch, type Content } from './controls.js';
import { formatMeasure, formatNumber, plural } from './format.js';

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
  const { unit } = model.value;
  const beyond = planeSections.value.reduce((sum, { sections }) => sum + Math.max(0, sections.length - FIRST_ROWS), 0);
  const more = showsAll.value ? 'Show fewer parts' : `Show ${plural(beyond, 'more row')}`;
  return html`<div class="scroll" tabindex="0" role="region" aria-label="Sections by plane and part">
      <table class="sections">
        <thead>
          <tr>
            <th scope="col">Part</th>
            <th scope="col">Area${unit && `, ${unit}²`}</th>
            <th scope="col">Perimeter${unit && `, ${unit}`}</th>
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
        ${remains.value ? formatMeasure(remains.value.volume, model.value.unit, 3) : '…'}
      </dd>
    </dl>
    ${open ? html`<p class="hint">Includes ${plural(open, 'open part')}, measured with holes spanned.</p>` : nothing}`;
}

export function measuresPanel(): TemplateResult {
  return html`
    <h2>Measures</h2>
    ${surface.value ? [volume(), table()] : html`<p class="hint">Lines and points have no area or volume.</p>`}
  `;
}
