import { html, type TemplateResult } from 'lit-html';
import { Diameter, DraftingCompass, Ruler, X } from 'lucide';
import { model } from '../model/state.js';
import { button } from '../ui/controls.js';
import { tool, type MeasureKind } from '../ui/settings.js';
import { measurements, valueOf, type Measurement } from './state.js';

const TOOLS = {
  distance: { text: 'Distance', icon: Ruler, title: 'Measure between two points' },
  diameter: { text: 'Diameter', icon: Diameter, title: 'Measure a round edge' },
  angle: { text: 'Angle', icon: DraftingCompass, title: 'Measure the angle at the second of three points' },
};

export function measureTools(): TemplateResult {
  const toolButton = (kind: MeasureKind): TemplateResult => {
    const { text, ...look } = TOOLS[kind];
    const pressed = tool.value === kind;
    return button(text, () => (tool.value = pressed ? 'select' : kind), {
      ...look,
      pressed,
      disabled: !model.value.surface,
    });
  };
  return html`<div class="buttons" role="group" aria-label="Measure">
    ${(Object.keys(TOOLS) as MeasureKind[]).map(toolButton)}
  </div>`;
}

function row(measurement: Measurement, index: number): TemplateResult {
  const name = `${TOOLS[measurement.kind].text} ${index + 1}`;
  const remove = (): void => {
    // The button that has the focus may go with its row.
    document.querySelector<HTMLElement>('#measures h2')?.focus();
    measurements.value = measurements.value.toSpliced(index, 1);
  };
  return html`<li>
    <span>${name}</span><b>${valueOf(measurement)}</b>${button('', remove, { icon: X, title: `Remove ${name}` })}
  </li>`;
}

export const measurementList = (): TemplateResult =>
  html`<ul class="measurements" aria-label="Measurements" aria-live="polite">
    ${measurements.value.map(row)}
  </ul>`;
