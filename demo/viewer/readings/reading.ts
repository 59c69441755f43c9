import { effect } from '@preact/signals-core';
import { inGesture } from '../ui/gesture.js';
import { report } from '../ui/messages.js';
import { surface } from '../model/state.js';
import { clipping, enabledPlanes } from '../planes/state.js';
import { planeSections, primitivesOut, remains, volumeIsStale } from './state.js';
import { connection, withScene } from '../picture/connection.js';
import { Job } from '../ui/job.js';

/** The volume is summed on the main thread. Above this many triangles it would be felt, and waits for a drag to end. */
const LIVE_VOLUME_TRIANGLES = 20_000;

/** Milliseconds between measurements during a gesture, since nobody reads faster, and of rest before a large volume. */
const PAUSE = 120;

async function measureSections(): Promise<void> {
  const planes = enabledPlanes.value;
  const answer = await withScene(({ scene }) =>
    Promise.all([scene.surface?.sections() ?? [], Promise.all(scene.cuts.map((cut) => cut.count()))]),
  );
  if (!answer) return;
  const [all, counts] = answer;
  planeSections.value = planes.map((plane, index) => ({ plane, sections: all.filter((one) => one.plane === index) }));
  primitivesOut.value = counts;
}

async function measureVolume(): Promise<void> {
  const asked = clipping.value;
  const solid = await withScene(async ({ scene }) => scene.surface?.read({ caps: true }));
  if (!solid) return;
  remains.value = { volume: solid.volume, parts: solid.parts };
  volumeIsStale.value = asked !== clipping.value;
}

export const measuring = new Job(async () => {
  const asked = clipping.value;
  const isLarge = (surface.value?.indices.length ?? 0) / 3 > LIVE_VOLUME_TRIANGLES;
  await measureSections();
  if (isLarge || inGesture.value) await new Promise((resolve) => setTimeout(resolve, PAUSE));
  const isAtRest = !inGesture.value && asked === clipping.value;
  if (isAtRest || !isLarge) await measureVolume();
}, report);

export function measureOnChange(): void {
  clipping.subscribe(() => {
    volumeIsStale.value = true;
    measuring.request();
  });
  connection.subscribe(() => measuring.request());
  effect(() => {
    if (!inGesture.value && volumeIsStale.peek()) measuring.request();
  });
}
