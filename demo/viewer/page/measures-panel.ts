import { html, type TemplateResult } from 'lit-html';
import { measurementList, measureTools } from '../measure/panel.js';
import { model } from '../model/state.js';
import { modelUnitChoice, unitChoice } from '../model/unit-controls.js';
import { sectionTable, volume } from '../readings/table.js';

export function measuresPanel(): TemplateResult {
  return html`
    <div class="heading">
      <h2 tabindex="-1">Measures</h2>
      ${unitChoice()}
    </div>
    ${measureTools()} ${measurementList()}
    ${model.value.surface ? [volume(), sectionTable()] : html`<p class="hint">Lines and points have no area or volume.</p>`}
    ${modelUnitChoice()}
  `;
}
