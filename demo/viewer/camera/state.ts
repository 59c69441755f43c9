import { computed, signal } from '@preact/signals-core';
import { fit, lookFrom, type Camera } from './camera.js';
import { dot, scale, type Vec3 } from '../math/vec3.js';
import { View, type Size } from './view.js';
import { visibleBounds } from '../parts/state.js';
import { clipControl } from '../ui/settings.js';

const THREE_QUARTER_VIEW = { yaw: 0.6, pitch: 0.42 };

export const size = signal<Size & { pixelRatio: number }>({ width: 1, height: 1, pixelRatio: 1 });

export const camera = signal<Camera>({
  ...THREE_QUARTER_VIEW,
  target: [0, 0, 0],
  distance: 1,
  up: 'y',
  perspective: true,
});

export const view = computed(() => new View(camera.value, size.value, clipControl.origin.value === 'UPPER_LEFT'));

let fitted: Camera | undefined;

export function fitView(from = camera.value): void {
  camera.value = fitted = fit(from, visibleBounds.value, size.value.width / size.value.height);
}

export function resetView(up = camera.value.up): void {
  fitView({ ...camera.value, ...THREE_QUARTER_VIEW, up });
}

/** Looks from the side that a unit vector points to, or from the other if the camera is there already. */
export function viewFrom(side: Vec3): void {
  const isThere = dot(view.value.basis.back, side) > 1 - 1e-9;
  fitView(lookFrom(camera.value, scale(side, isThere ? -1 : 1)));
}

/** A camera that the user has not moved goes on framing the model. */
export function keepFitted(): void {
  if (camera.value === fitted) fitView();
}

export function resizeView(width: number, height: number, pixelRatio: number): void {
  const now = size.value;
  if (!width || !height || (width === now.width && height === now.height && pixelRatio === now.pixelRatio)) return;
  size.value = { width, height, pixelRatio };
  keepFitted();
}
