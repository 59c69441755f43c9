import { html, nothing, type TemplateResult } from 'lit-html';
import { Scan, X } from 'lucide';
import { AXIS_NAMES } from '../math/vec3.js';
import { button, swatch, type Content } from '../ui/controls.js';
import { formatCount, formatMeasure, roundCoordinate } from '../ui/format.js';
import { capColors } from '../model/cap-colors.js';
import { bounds, parts, primitiveCounts, toFileCoordinates, unit } from '../model/state.js';
import { planeName } from '../planes/state.js';
import { picked, primitivesOut, remains } from '../readings/state.js';
import { camera, fitView, resetView } from '../camera/state.js';
import { frameTime } from '../picture/drawing.js';
import { cancelPicking } from './picking.js';
import { triad } from '../camera/triad.js';

function viewButtons(): TemplateResult {
  const { perspective, up } = camera.value;
  return html`<div class="view-buttons card" role="group" aria-label="View">
    ${button('Fit', fitView, { icon: Scan, title: 'Frame the model (F)' })}
    ${button('Ortho', () => (camera.value = { ...camera.value, perspective: !perspective }), {
      title: 'Orthographic projection',
      pressed: !perspective,
    })}
    ${button(`${up.toUpperCase()} up`, () => resetView(up === 'y' ? 'z' : 'y'), { title: 'Change the up axis' })}
  </div>`;
}

const entry = (term: string, value: unknown): TemplateResult =>
  html`<div>
    <dt>${term}</dt>
    <dd>${value}</dd>
  </div>`;

function statistics(): TemplateResult {
  const counts = primitiveCounts.value.map(({ noun, count }, index) => {
    const out = primitivesOut.value.at(index);
    return [
      entry(`${noun}s in`, formatCount(count)),
      entry(`${noun}s out`, out === undefined ? '…' : formatCount(out)),
    ];
  });
  const time = frameTime.value === undefined ? '…' : `${frameTime.value.toFixed(1)} ms`;
  return html`<dl id="statistics">${counts}${entry('frame time', time)}</dl>`;
}

function pickCard(): Content {
  if (!picked.value) return nothing;
  const { part, point, plane } = picked.value;
  const volume = remains.value?.parts[part].volume;
  return html`<div id="picked" class="card">
    <div class="heading">
      ${swatch(capColors.value[part])}
      <h2>${parts.value[part].name}</h2>
      ${button('', cancelPicking, { icon: X, title: 'Clear the pick' })}
    </div>
    <dl>
      ${toFileCoordinates(point).map((value, axis) => entry(AXIS_NAMES[axis], roundCoordinate(value, bounds.value.radius)))}
      ${entry('On', plane ? `Cap of ${planeName(plane)}` : 'Surface')}
      ${volume === undefined ? nothing : entry('Volume left', formatMeasure(volume, unit.value, 3))}
    </dl>
  </div>`;
}

/** What floats in the corners of the 3D view. */
export function overlay(): TemplateResult {
  return html`${viewButtons()}${triad()}${statistics()}
    <div aria-live="polite">${pickCard()}</div>`;
}
