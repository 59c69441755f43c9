import { computed, effect, signal } from '@preact/signals-core';
import type { Section } from 'webgpu-clip';
import { inGesture } from '../state/gesture.js';
import { report } from '../state/messages.js';
import { model, surface } from '../state/model.js';
import { clipping, enabledPlanes, selectedId, type CutPlane } from '../state/planes.js';
import { connection, withScene } from './connection.js';
import { Job } from './job.js';

/** The volume is summed on the main thread. Above this many triangles it would be felt, and waits for a drag to end. */
const LIVE_VOLUME_TRIANGLES = 50_000;

/** The least milliseconds between two measurements during a gesture. Nobody reads faster. */
const LIVE_INTERVAL = 120;

export interface PlaneSections {
  plane: CutPlane;
  sections: Section[];
}

/** One entry for each enabled plane. */
export const planeSections = signal<PlaneSections[]>([]);

export const selectedSections = computed(() => planeSections.value.find(({ plane }) => plane.id === selectedId.value));

/** How many primitives remain of each of the model's meshes. */
export const primitivesOut = signal<number[]>([]);

export const remains = signal<{ volume: number; parts: { volume: number; open: boolean }[] } | undefined>();

/** Whether `remains` is for earlier planes. */
export const volumeIsStale = signal(true);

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
  await measureSections();
  const triangles = (surface.value?.indices.length ?? 0) / 3;
  if (!inGesture.value || triangles <= LIVE_VOLUME_TRIANGLES) await measureVolume();
  if (inGesture.value) await new Promise((resolve) => setTimeout(resolve, LIVE_INTERVAL));
}, report);

export function measureOnChange(): void {
  model.subscribe(() => {
    planeSections.value = [];
    primitivesOut.value = [];
    remains.value = undefined;
  });
  clipping.subscribe(() => {
    volumeIsStale.value = true;
    measuring.request();
  });
  connection.subscribe(() => measuring.request());
  effect(() => {
    if (!inGesture.value && volumeIsStale.peek()) measuring.request();
  });
}
