import { html, type TemplateResult } from 'lit-html';
import { eyeEquations } from './clip-state.js';
import { clipControl } from '../ui/settings.js';
import { choice, drawer, toggle } from '../ui/controls.js';

const coefficient = (value: number): string => (Math.abs(value) < 5e-5 ? 0 : value).toFixed(4);

export function clipControlPanel(): TemplateResult {
  return drawer(
    'Clip control',
    html`
      ${choice('Origin', clipControl.origin, { LOWER_LEFT: 'Lower left', UPPER_LEFT: 'Upper left' })}
      ${choice('Depth mode', clipControl.depthMode, { NEGATIVE_ONE_TO_ONE: '−1 to 1', ZERO_TO_ONE: '0 to 1' })}
      ${toggle('Reversed depth', clipControl.reversedDepth)}
      <div class="scroll">
        <table class="equations">
          <caption>
            <code>getClipPlane</code
            >, in eye coordinates
          </caption>
          <thead>
            <tr>
              ${['i', 'a', 'b', 'c', 'd'].map((name) => html`<th scope="col">${name}</th>`)}
            </tr>
          </thead>
          <tbody>
            ${eyeEquations.value.map(
              ({ index, enabled, equation }) =>
                html`<tr class=${enabled ? '' : 'stale'}>
                  <th scope="row" title="CLIP_PLANE${index}, Plane ${index + 1}">${index}</th>
                  ${equation.map((value) => html`<td>${coefficient(value)}</td>`)}
                </tr>`,
            )}
          </tbody>
        </table>
      </div>
    `,
  );
}
