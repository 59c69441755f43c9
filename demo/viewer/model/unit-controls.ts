import { html, nothing, type TemplateResult } from 'lit-html';
import type { Unit } from '../../files/model.js';
import { button, menu, type Content } from '../ui/controls.js';
import { formatMeasure } from '../ui/format.js';
import { chosenUnit, modelSize, modelUnit, shownUnit, suggestedUnit, UNITS } from './units.js';

const OPTIONS = UNITS.map((unit): [Unit | undefined, string] => [unit, unit]);

/** Converts the measures. For a model without a unit, the first choice says what its unit is. */
export const unitChoice = (): TemplateResult =>
  modelUnit.value
    ? menu('Unit', shownUnit.value, OPTIONS, (unit) => (chosenUnit.value = unit))
    : menu('Unit', undefined, [[undefined, 'No unit'], ...OPTIONS], (unit) => (modelUnit.value = unit));

export function modelUnitChoice(): Content {
  const [unit, likely] = [modelUnit.value, suggestedUnit.value];
  if (!unit) return nothing;
  const size = (inUnit: Unit): string => formatMeasure(Number(modelSize.value.toPrecision(3)), inUnit, 1);
  const offer =
    likely &&
    html`<p class="offer">
      Is the model really ${size(unit)} long? ${button(`Make it ${size(likely)}`, () => (modelUnit.value = likely))}
    </p>`;
  return html`<p class="hint model-unit">
      The file's numbers are in ${menu("The file's unit", unit, OPTIONS, (chosen) => (modelUnit.value = chosen))}
    </p>
    ${offer ?? nothing}`;
}
