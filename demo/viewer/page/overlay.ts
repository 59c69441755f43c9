import { html, nothing, svg, type TemplateResult } from 'lit-html';
import { Redo2, Scan, Undo2 } from 'lucide';
import { camera, fitView, resetView, view } from '../camera/state.js';
import { triad } from '../camera/triad.js';
import { edits } from '../history/undo.js';
import { marks, type Projection } from '../measure/marks.js';
import { primitiveCounts } from '../model/state.js';
import { frameTime } from '../picture/drawing.js';
import { planeHandles } from '../planes/handles.js';
import { picked, primitivesOut } from '../readings/state.js';
import { button, entry } from '../ui/controls.js';
import { formatCount } from '../ui/format.js';

function viewButtons(): TemplateResult {
  const { perspective, up } = camera.value;
  return html`<div class="view-buttons card" role="group" aria-label="View">
    ${button('Fit', fitView, { icon: Scan, title: 'Frame the model (F)' })}
    ${button('Ortho', () => (camera.value = { ...camera.value, perspective: !perspective }), {
      title: 'Orthographic projection',
      pressed: !perspective,
    })}
    ${button(`${up.toUpperCase()} up`, () => resetView(up === 'y' ? 'z' : 'y'), { title: 'Change the up axis' })}
    ${button('', () => edits.undo(), { icon: Undo2, title: 'Undo', disabled: !edits.canUndo.value })}
    ${button('', () => edits.redo(), { icon: Redo2, title: 'Redo', disabled: !edits.canRedo.value })}
  </div>`;
}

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

/** What floats in the corners of the 3D view. */
export const overlay = (): TemplateResult => html`${viewButtons()}${triad()}${statistics()}`;

/** What is drawn into the 3D view. It is SVG, so it stays sharp and follows the pointer however long a frame takes. */
export function annotations(): TemplateResult {
  const project: Projection = (point) => (view.value.isAhead(point) ? view.value.project(point) : undefined);
  const pixel = picked.value && project(picked.value.point);
  return html`<svg class="handles" aria-hidden="true">
    ${planeHandles()} ${marks(project)}
    ${pixel ? svg`<circle class="marker" transform="translate(${pixel.join()})" r="5" />` : nothing}
  </svg>`;
}
