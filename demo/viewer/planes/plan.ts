import { batch, computed } from '@preact/signals-core';
import { METRES_PER, type Storey } from '../../files/model.js';
import { lookFrom, upAxis } from '../camera/camera.js';
import { camera, fitView } from '../camera/state.js';
import { equation, pointAt, type Plane } from '../math/plane.js';
import { scale } from '../math/vec3.js';
import { assembledBounds, model } from '../model/state.js';
import { modelUnit } from '../model/units.js';
import { explosion } from '../parts/state.js';
import { replacePlanes } from './presets.js';
import { enabledPlanes, inverted } from './state.js';

/** In metres above the floor: through the doors and most windows, and over the furniture. */
const CUT_HEIGHT = 1.2;

function planeOf({ elevation }: Storey): Plane {
  const normal = scale(upAxis(model.value), -1);
  const height = elevation + CUT_HEIGHT / METRES_PER[modelUnit.value ?? 'm'];
  return { normal, point: pointAt({ normal, point: assembledBounds.value.center }, height) };
}

/** Cuts through a storey, and looks down on it without perspective. */
export function showPlan(storey: Storey): void {
  const { up } = model.value;
  const plane = planeOf(storey);
  batch(() => {
    explosion.value = 0;
    replacePlanes([plane], plane, false);
    fitView(lookFrom({ ...camera.value, up, perspective: false }, upAxis({ up })));
  });
}

/** The storey whose plan the planes cut, for as long as they are left alone. */
export const plannedStorey = computed(() => {
  const [only, ...others] = enabledPlanes.value;
  if (!only || others.length || inverted.value || explosion.value) return undefined;
  return model.value.storeys.find((storey) => String(equation(planeOf(storey))) === String(equation(only)));
});
