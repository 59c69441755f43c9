import { computed } from '@preact/signals-core';
import { html, type TemplateResult } from 'lit-html';
import { guard } from 'lit-html/directives/guard.js';
import { ref } from 'lit-html/directives/ref.js';
import { Maximize2 } from 'lucide';
import type { Section } from 'webgpu-clip';
import { upAxis } from '../camera/camera.js';
import { camera } from '../camera/state.js';
import { toCss } from '../math/color.js';
import { model } from '../model/state.js';
import { withUnit } from '../model/units.js';
import { plannedStorey } from '../planes/plan.js';
import { planeName, selectedPlane } from '../planes/state.js';
import { instanceOf, selectedSections } from '../readings/state.js';
import { button } from '../ui/controls.js';
import { display } from '../ui/settings.js';
import { enlarge, enlargedSection } from './enlarged.js';
import { flatten, type FlatSections } from './flatten.js';
import { measuringLayer } from './measuring.js';
import { paperOf, type Paper } from './paper.js';
import { paintSheet } from './sheet.js';

const SMALL = paperOf({ width: 300, height: 198 });

const up = computed(() => upAxis(camera.value));

const shown = computed(() => {
  const sections = selectedSections.value?.sections.filter(({ loops, chains }) => loops.length + chains.length);
  return sections?.length ? { sections, flat: flatten(sections, up.value) } : undefined;
});

function sheet(sections: Section[], flat: FlatSections, paper: Paper): TemplateResult {
  const dimensions = [flat.width, flat.height].map((length) => withUnit(length, 1));
  const hatching = display.hatching.value;
  function paint(canvas?: Element): void {
    if (!canvas) return;
    const fills = sections.map((section) => ({
      color: section.area ? toCss(model.peek().capColors[instanceOf(section)]) : undefined,
      leansBack: instanceOf(section) % 2 === 1,
    }));
    paintSheet(canvas as HTMLCanvasElement, flat, { paper, dimensions, fills, hatching });
  }
  const picture = (): TemplateResult =>
    html`<canvas role="img" aria-label="Flat section, ${dimensions.join(' by ')}" ${ref(paint)}></canvas>`;
  return html`<div class="sheet drawn" style="aspect-ratio: ${paper.width} / ${paper.height}">
    ${guard([flat, paper, hatching, ...dimensions], picture)} ${measuringLayer(sections, flat, paper)}
  </div>`;
}

function drawing(paper: Paper): TemplateResult {
  if (shown.value) return sheet(shown.value.sections, shown.value.flat, paper);
  const isEnabled = selectedPlane.value?.enabled;
  const answer = selectedSections.value ? 'This plane cuts no surface.' : 'Measuring…';
  const reason = isEnabled ? answer : 'Select an enabled plane to see its section.';
  return html`<p class="sheet hint">${reason}</p>`;
}

export function drawingPanel(): TemplateResult {
  const plane = selectedSections.value?.plane;
  const heading = html`<h2>Section <small>${plannedStorey.value?.name ?? (plane && planeName(plane))}</small></h2>`;
  return html`
    <div class="heading">
      ${heading} ${button('', enlarge, { icon: Maximize2, title: 'Enlarge the section', disabled: !shown.value })}
    </div>
    ${drawing(SMALL)} ${enlargedSection(heading, drawing)}
  `;
}
