import { computed, effect } from '@preact/signals-core';
import { nodeOf, triangleCount } from '../model/state.js';
import { offsets, partStates } from '../parts/state.js';
import { connection, withScene } from '../picture/connection.js';
import { clipping, enabledPlanes } from '../planes/state.js';
import { inGesture } from '../ui/gesture.js';
import { Job } from '../ui/job.js';
import { report } from '../ui/messages.js';
import { planeSections, primitivesOut, remains, volumeIsStale } from './state.js';

// The volume is summed on the main thread, from all triangles that remain. Above the first count of them that would be
// felt, and it waits for a drag to end. Above the second it would stop the page, and waits to be asked for.
const LIVE_VOLUME_TRIANGLES = 20_000;
const UNASKED_VOLUME_TRIANGLES = 500_000;

/** Milliseconds between readings during a gesture, since nobody reads faster, and of rest before a large volume. */
const PAUSE = 120;

/** All that the shape of what remains depends on. Compare it by identity. */
export const shape = computed(() => [clipping.value, partStates.value, offsets.value]);

export const volumeWaitsToBeAsked = computed(
  () => triangleCount.value > 0 && (primitivesOut.value[0] ?? 0) > UNASKED_VOLUME_TRIANGLES,
);

let askedShape: unknown;

async function readSections(): Promise<void> {
  const planes = enabledPlanes.value;
  const answer = await withScene(({ scene }) => {
    const cuts = scene.measuredCuts();
    return Promise.all([scene.surface ? cuts[0].sections() : [], Promise.all(cuts.map((cut) => cut.count()))]);
  });
  if (!answer) return;
  const [all, counts] = answer;
  planeSections.value = planes.map((plane, index) => ({ plane, sections: all.filter((one) => one.plane === index) }));
  primitivesOut.value = counts;
}

async function readVolume(): Promise<void> {
  const asked = shape.value;
  const solid = await withScene(async ({ scene }) => scene.surface && scene.measuredCuts()[0].read({ caps: true }));
  if (!solid) return;
  const volumes = new Map<number, number>();
  const open = new Set<number>();
  solid.parts.forEach((part, instance) => {
    const node = nodeOf(instance);
    volumes.set(node, (volumes.get(node) ?? 0) + part.volume);
    if (part.open && part.count) open.add(node);
  });
  remains.value = { volume: solid.volume, volumes, openCount: open.size };
  volumeIsStale.value = asked !== shape.value;
}

export const reading = new Job(async () => {
  const asked = shape.value;
  const isLarge = triangleCount.value > LIVE_VOLUME_TRIANGLES;
  await readSections();
  if (volumeWaitsToBeAsked.value && askedShape !== asked) return;
  if (isLarge || inGesture.value) await new Promise((resolve) => setTimeout(resolve, PAUSE));
  const isAtRest = !inGesture.value && asked === shape.value;
  if (isAtRest || !isLarge) await readVolume();
}, report);

export function askForVolume(): void {
  askedShape = shape.value;
  reading.request();
}

export function readOnChange(): void {
  shape.subscribe(() => {
    volumeIsStale.value = true;
    reading.request();
  });
  connection.subscribe(() => reading.request());
  effect(() => {
    if (!inGesture.value && volumeIsStale.peek() && !volumeWaitsToBeAsked.peek()) reading.request();
  });
}
