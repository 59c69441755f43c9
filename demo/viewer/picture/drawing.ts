import { computed, effect, signal } from '@preact/signals-core';
import type { Frame } from '../gpu/renderer.js';
import { raster } from './clip-state.js';
import { mix, type Color } from '../math/color.js';
import { model, nodeOf, triangleCount } from '../model/state.js';
import { highlighted } from '../parts/state.js';
import { inGesture } from '../ui/gesture.js';
import { report } from '../ui/messages.js';
import { display } from '../ui/settings.js';
import { size } from '../camera/state.js';
import { connection, cutting, withScene } from './connection.js';
import { Job } from '../ui/job.js';

/** During a gesture, frames that would take more milliseconds than this are drawn with fewer pixels. */
const FRAME_BUDGET = 40;
const LEAST_RESOLUTION = 0.5;

/** Below this many triangles, finding the hidden ones costs about what it saves. */
const OCCLUSION_TRIANGLES = 500_000;

/** Milliseconds from the start of the last frame until the GPU had finished it. */
export const frameTime = signal<number | undefined>();

/** As in surface.wgsl. */
const HIGHLIGHT: Color = [0.15, 0.42, 1];

const capColors = computed(() => {
  const colors = new Float32Array(3 * model.value.capColors.length);
  const selected = highlighted.value;
  model.value.capColors.forEach((color, instance) =>
    colors.set(selected[nodeOf(instance)] ? mix(color, HIGHLIGHT, 0.5) : color, 3 * instance),
  );
  return colors;
});

const frame = computed((): Frame => ({
  ...cutting.value,
  raster: raster.value,
  size: size.value,
  capColors: capColors.value,
  caps: display.caps.value,
  hatching: display.hatching.value,
  outlines: display.outlines.value,
  edges: display.edges.value,
  occlusion: triangleCount.value >= OCCLUSION_TRIANGLES,
}));

let fullFrameTime = 0;
let resolution = 1;

/** Draws what the state says now. */
export async function drawFrame(): Promise<void> {
  const affordable = Math.max(LEAST_RESOLUTION, Math.sqrt(FRAME_BUDGET / fullFrameTime));
  resolution = inGesture.value ? Math.min(1, affordable) : 1;
  const time = await withScene(({ renderer, scene }) => renderer.draw(scene, frame.value, resolution));
  if (time === undefined) return;
  if (resolution === 1) fullFrameTime = time;
  frameTime.value = time;
}

/** One frame at a time: a slow GPU skips states, and never falls behind the pointer. */
export const drawing = new Job(drawFrame, report);

export function drawOnChange(): void {
  frame.subscribe(() => drawing.request());
  connection.subscribe(() => drawing.request());
  effect(() => {
    if (!inGesture.value && resolution < 1) drawing.request();
  });
}
