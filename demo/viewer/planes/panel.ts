import { html, nothing, type TemplateResult } from 'lit-html';
import { live } from 'lit-html/directives/live.js';
import { repeat } from 'lit-html/directives/repeat.js';
import { ArrowLeftRight, Box, Contrast, MousePointerClick, Plus, X } from 'lucide';
import { axisOf } from '../math/plane.js';
import { AXIS_NAMES, type Vec3 } from '../math/vec3.js';
import type { Storey } from '../../files/model.js';
import { model } from '../model/state.js';
import { bounds } from '../parts/state.js';
import { plannedStorey, showPlan } from './plan.js';
import * as cut from './state.js';
import { planeName, type CutPlane } from './state.js';
import { makeCorner, makeSectionBox } from './presets.js';
import { tool } from '../ui/settings.js';
import { button, field, menu, numberInput, slider, type Content } from '../ui/controls.js';
import { roundCoordinate } from '../ui/format.js';

function direction(plane: CutPlane): string {
  const axis = axisOf(plane);
  return axis === undefined ? 'Free' : `${plane.normal[axis] > 0 ? '+' : '−'}${AXIS_NAMES[axis]}`;
}

function remove(id: number): void {
  // The button that has the focus goes with its row.
  document.querySelector<HTMLElement>('#planes h2')?.focus();
  cut.removePlane(id);
}

function row(plane: CutPlane): TemplateResult {
  const { id, enabled } = plane;
  const name = planeName(plane);
  const select = (): number => (cut.selectedId.value = id);
  return html`<li aria-current=${id === cut.selectedId.value}>
    <input
      type="checkbox"
      aria-label="Enable ${name}"
      title="Enable ${name}"
      .checked=${live(enabled)}
      @change=${() => cut.updatePlane(id, { enabled: !enabled })}
    />
    <button type="button" class="plane-name" aria-label="Select ${name}" title="Select ${name}" @click=${select}>
      <b>${id}</b>${direction(plane)}
    </button>
    <span class="travel" @focusin=${select}>
      ${slider(`Move ${name}`, cut.position(plane), cut.positionRange(plane), (to) => cut.movePlane(plane, to))}
    </span>
    ${button('', () => cut.flipPlane(plane), { icon: ArrowLeftRight, title: `Flip ${name}` })}
    ${button('', () => remove(id), { icon: X, title: `Remove ${name}` })}
  </li>`;
}

function editor(plane: CutPlane): TemplateResult {
  const position = roundCoordinate(cut.position(plane), bounds.value.radius);
  const normal = AXIS_NAMES.map((name, axis) =>
    numberInput(`Normal ${name}`, Number(plane.normal[axis].toPrecision(4)), (value) =>
      cut.turnPlane(plane, plane.normal.with(axis, value) as Vec3),
    ),
  );
  const axes = AXIS_NAMES.map((name, axis) =>
    button(name, () => cut.snapToAxis(plane, axis), { title: `Snap to ${name}`, pressed: axisOf(plane) === axis }),
  );
  const face = button('Face', () => (tool.value = tool.value === 'face' ? 'select' : 'face'), {
    icon: MousePointerClick,
    title: 'Snap to a face that you click',
    pressed: tool.value === 'face',
    disabled: !model.value.surface,
  });
  return html`<div class="editor" role="group" aria-label=${planeName(plane)}>
    <h3>${planeName(plane)}</h3>
    ${field(
      'Position',
      numberInput('Position', position, (value) => cut.movePlane(plane, value)),
    )}
    ${field('Normal', normal)} ${field('Snap to', [axes, face])}
  </div>`;
}

function planChoice(): Content {
  const { storeys } = model.value;
  if (!storeys.length) return nothing;
  const options = storeys.toReversed().map((storey): [Storey, string] => [storey, storey.name]);
  const choose = (storey?: Storey): void => storey && showPlan(storey);
  return field('Floor plan', menu('Storey', plannedStorey.value, [[undefined, 'Choose a storey'], ...options], choose));
}

export function planesPanel(): TemplateResult {
  const [planes, selected] = [cut.planes.value, cut.selectedPlane.value];
  const isFull = planes.length === cut.MAX_PLANES;
  return html`
    <div class="heading">
      <h2 tabindex="-1">Planes</h2>
      ${button('Add', cut.addPlane, {
        icon: Plus,
        title: isFull ? `${cut.MAX_PLANES} planes are the most` : 'Add a plane',
        disabled: isFull,
      })}
    </div>
    <div class="buttons">
      ${button('Section box', makeSectionBox, { icon: Box, title: 'Replace the planes by a box' })}
      ${button('Corner', makeCorner, { title: 'Replace the planes by three that cut the nearest corner away' })}
      ${button('Invert', () => (cut.inverted.value = !cut.inverted.value), {
        icon: Contrast,
        title: 'Cut away what the planes enclose, and keep the rest',
        pressed: cut.inverted.value,
      })}
    </div>
    ${planChoice()}
    ${
      planes.length
        ? html`<ul class="planes">
            ${repeat(planes, ({ id }) => id, row)}
          </ul>`
        : html`<p class="hint">No planes. Add one to cut the model.</p>`
    }
    ${selected ? editor(selected) : nothing}
  `;
}
