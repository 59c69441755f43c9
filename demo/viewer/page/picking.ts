import { signal } from '@preact/signals-core';
import { dot, normalize, scale, subtract } from '../math/vec3.js';
import type { Pixel } from '../camera/view.js';
import { report } from '../ui/messages.js';
import { bounds } from '../model/state.js';
import { clipping, enabledPlanes, selectedId, snapToFace } from '../planes/state.js';
import { picked, type Picked } from '../readings/state.js';
import { camera, view } from '../camera/state.js';
import { withScene } from '../picture/connection.js';
import { Job } from '../ui/job.js';

/** Whether the next click lays the selected plane on a face. */
export const choosingFace = signal(false);

async function hitAt(pixel: Pixel): Promise<Picked | undefined> {
  const planes = enabledPlanes.value;
  const [near, far] = view.value.depthRange(bounds.value).map((depth) => view.value.unproject(pixel, depth));
  const direction = normalize(subtract(far, near));
  const hit = await withScene(async ({ scene }) => scene.surface?.pick(near, direction));
  if (!hit) return undefined;
  const normal = scale(hit.normal, dot(hit.normal, direction) > 0 ? -1 : 1);
  return { ...hit, normal, plane: hit.plane === null ? undefined : planes[hit.plane] };
}

let latest: { pixel: Pixel; use(hit?: Picked): void };

export const picking = new Job(async () => {
  const { pixel, use } = latest;
  use(await hitAt(pixel));
}, report);

function pickAt(pixel: Pixel, use: (hit?: Picked) => void): void {
  latest = { pixel, use };
  picking.request();
}

export function clickAt(pixel: Pixel): void {
  pickAt(pixel, (hit) => {
    if (!choosingFace.value) picked.value = hit;
    else if (hit) snapToFace(selectedId.value, hit.point, hit.normal);
  });
}

/** Makes the point under a pixel the one that the camera turns about. */
export function centerOn(pixel: Pixel): void {
  pickAt(pixel, (hit) => {
    if (hit) camera.value = { ...camera.value, target: hit.point };
  });
}

export function cancelPicking(): void {
  picked.value = undefined;
  choosingFace.value = false;
}

/** What was picked may be gone once the cut changes. */
export function cancelPickingOnChange(): void {
  clipping.subscribe(cancelPicking);
}
