import { batch } from '@preact/signals-core';
import { camera } from '../camera/state.js';
import { add, subtract, type Vec3 } from '../math/vec3.js';
import { model } from '../model/state.js';
import { modelUnit } from '../model/units.js';
import { explosion, partStates } from '../parts/state.js';
import { inverted, planes, selectedId } from '../planes/state.js';
import { warnings } from '../ui/messages.js';
import { checksumOf, maskOf, runsOf, type SavedView } from './view-file.js';

function identity(): SavedView['model'] {
  const { name, nodes } = model.value;
  return { name, parts: nodes.length, checksum: checksumOf(nodes.map((node) => node.name)) };
}

export function currentView(): SavedView {
  const { hidden, seeThrough, uncut } = partStates.value;
  return {
    model: identity(),
    origin: model.value.origin,
    unit: modelUnit.value,
    camera: camera.value,
    planes: planes.value,
    inverted: inverted.value,
    parts: { hidden: runsOf(hidden), seeThrough: runsOf(seeThrough), uncut: runsOf(uncut) },
    explosion: explosion.value,
  };
}

/** Planes and camera fit any model in the same coordinates, such as a later revision. The parts' states do not. */
export function showView(view: SavedView): void {
  const { parts, checksum } = identity();
  const here = (point: Vec3): Vec3 => add(point, subtract(view.origin, model.value.origin));
  batch(() => {
    planes.value = view.planes.map((plane) => ({ ...plane, point: here(plane.point) }));
    selectedId.value = view.planes[0]?.id ?? 0;
    inverted.value = view.inverted;
    explosion.value = view.explosion;
    camera.value = { ...view.camera, target: here(view.camera.target) };
    if (view.model.parts === parts && view.model.checksum === checksum) {
      const [hidden, seeThrough, uncut] = [view.parts.hidden, view.parts.seeThrough, view.parts.uncut].map((runs) =>
        maskOf(runs, parts),
      );
      partStates.value = { hidden, seeThrough, uncut };
      modelUnit.value = view.unit;
    } else {
      const note = `The view was saved for ${view.model.name}, whose parts differ. Their states were left out.`;
      warnings.value = [...warnings.value, note];
    }
  });
}
