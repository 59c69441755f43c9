import { html, nothing } from 'lit-html';
import { X } from 'lucide';
import { AXIS_NAMES, subtract } from '../math/vec3.js';
import { assembledBounds, model, nodeOf, toFileCoordinates } from '../model/state.js';
import { withUnit } from '../model/units.js';
import { offsetOf } from '../parts/state.js';
import { planeName } from '../planes/state.js';
import { picked, remains, volumeIsStale } from '../readings/state.js';
import { button, entry, swatch, type Content } from '../ui/controls.js';
import { roundCoordinate } from '../ui/format.js';
import { clearSelection } from './picking.js';

/** What was clicked. The point is given where the file has it, also in an exploded view. */
export function pickCard(): Content {
  if (!picked.value) return nothing;
  const { instance, point, plane } = picked.value;
  const node = nodeOf(instance);
  const { name, class: className } = model.value.nodes[node];
  const coordinates = toFileCoordinates(subtract(point, offsetOf(node)));
  const volume = volumeIsStale.value ? undefined : remains.value?.volumes.get(node);
  return html`<div id="picked" class="card">
    <div class="heading">
      ${swatch(model.value.capColors[instance])}
      <h2>${name}</h2>
      ${button('', clearSelection, { icon: X, title: 'Clear the pick' })}
    </div>
    <dl>
      ${className ? entry('Class', className) : nothing}
      ${coordinates.map((value, axis) => entry(AXIS_NAMES[axis], roundCoordinate(value, assembledBounds.value.radius)))}
      ${entry('On', plane ? `Cap of ${planeName(plane)}` : 'Surface')}
      ${volume === undefined ? nothing : entry('Volume left', withUnit(volume, 3))}
    </dl>
  </div>`;
}
