import { signal } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit-html';
import type { Section } from 'webgpu-clip';
import { model, nodeOf } from '../model/state.js';
import { converted, shownUnit, withUnit } from '../model/units.js';
import { highlighted } from '../parts/state.js';
import { planeName } from '../planes/state.js';
import { button, swatch, type Content } from '../ui/controls.js';
import { formatNumber, plural } from '../ui/format.js';
import { askForVolume, volumeWaitsToBeAsked } from './reading.js';
import { instanceOf, planeSections, remains, volumeIsStale } from './state.js';

/** Rows for each plane until the user asks for all: thousands would slow a drag. */
const FIRST_ROWS = 40;

const showsAll = signal(false);

/** A node may have several instances, as a window has a frame and a pane. It gets one row. */
function byNode(sections: Section[]): [number, Section[]][] {
  const groups = new Map<number, Section[]>();
  for (const section of sections) {
    const node = nodeOf(instanceOf(section));
    if (!groups.get(node)?.push(section)) groups.set(node, [section]);
  }
  return [...groups];
}

function totals(sections: Section[]): TemplateResult {
  const sum = (measure: 'area' | 'perimeter'): number => sections.reduce((all, section) => all + section[measure], 0);
  return html`<td>${formatNumber(converted(sum('area'), 2))}</td>
    <td>${formatNumber(converted(sum('perimeter'), 1))}</td>`;
}

function partRow([node, sections]: [number, Section[]]): TemplateResult {
  const { nodes, capColors } = model.value;
  const { name } = nodes[node];
  return html`<tr aria-current=${highlighted.value[node] === 1}>
    <th scope="row" title=${name}>
      <div>
        ${swatch(capColors[instanceOf(sections[0])])}<span>${name}</span>
        ${sections.some(({ open }) => open) ? html`<em title="The surface of this part has holes">open</em>` : nothing}
      </div>
    </th>
    ${totals(sections)}
  </tr>`;
}

export function sectionTable(): Content {
  const planes = planeSections.value.map(({ plane, sections }) => ({ plane, sections, rows: byNode(sections) }));
  if (!planes.length) return nothing;
  const beyond = planes.reduce((sum, { rows }) => sum + Math.max(0, rows.length - FIRST_ROWS), 0);
  const more = showsAll.value ? 'Show fewer parts' : `Show ${plural(beyond, 'more row')}`;
  const unit = shownUnit.value;
  return html`<div class="scroll" tabindex="0" role="region" aria-label="Sections by plane and part">
      <table class="sections">
        <thead>
          <tr>
            <th scope="col">Part</th>
            <th scope="col">Area${unit && `, ${unit}²`}</th>
            <th scope="col">Perimeter${unit && `, ${unit}`}</th>
          </tr>
        </thead>
        ${planes.map(
          ({ plane, sections, rows }) =>
            html`<tbody>
              <tr class="total">
                <th scope="rowgroup">${planeName(plane)}</th>
                ${totals(sections)}
              </tr>
              ${(showsAll.value ? rows : rows.slice(0, FIRST_ROWS)).map(partRow)}
            </tbody>`,
        )}
      </table>
    </div>
    ${beyond ? button(more, () => (showsAll.value = !showsAll.value)) : nothing}`;
}

export function volume(): TemplateResult {
  const isDue = volumeIsStale.value && volumeWaitsToBeAsked.value;
  const value = remains.value ? withUnit(remains.value.volume, 3) : '…';
  const open = remains.value?.openCount;
  return html`<dl class="volume">
      <dt>Remaining volume</dt>
      <dd id="volume" class=${volumeIsStale.value && !isDue ? 'stale' : ''}>
        ${isDue ? button('Calculate', askForVolume, { title: 'Takes a few seconds for a model this large' }) : value}
      </dd>
    </dl>
    ${open && !isDue ? html`<p class="hint">Includes ${plural(open, 'open part')}, with holes spanned.</p>` : nothing}`;
}
