import { batch, computed, signal } from '@preact/signals-core';
import { createClipper } from 'webgpu-clip';
import { requestDevice } from '../gpu/device.js';
import { Renderer } from '../gpu/renderer.js';
import { Scene, type Cutting, type SceneOptions } from '../gpu/scene.js';
import { model } from '../model/state.js';
import type { SurveyedModel } from '../model/survey.js';
import { highlighted, immaterial, offsets, partStates } from '../parts/state.js';
import { clipping } from '../planes/state.js';
import { report } from '../ui/messages.js';

export interface Connection {
  renderer: Renderer;
  scene: Scene;
}

/** All that lives on the GPU. It is made from the state, and so can be made again. */
export const connection = signal<Connection | undefined>();

/** Whether the page has given up on getting a device. */
export const unavailable = signal(false);

const arrangement = computed(() => ({
  ...partStates.value,
  highlighted: highlighted.value,
  immaterial: immaterial.value,
  offsets: offsets.value,
}));

export const cutting = computed((): Cutting => ({ clipping: clipping.value, arrangement: arrangement.value }));

/** Pauses before each try for a new device, in milliseconds: a driver that resets is away for a while. */
const RETRY_PAUSES = [0, 500, 2000, 5000];

/** A device that lasts less than this many milliseconds counts as a failed try. */
const SHORT_LIFE = 2000;

/** Resolves, once the device is lost, to the cause and how long it was of use. */
async function useDevice(canvas: HTMLCanvasElement): Promise<{ cause: string; life: number }> {
  const device = await requestDevice();
  device.addEventListener('uncapturederror', ({ error }) => report(`The GPU reported: ${error.message}`));
  const clipper = await createClipper(device);
  while (!connection.value) {
    const shown = model.value;
    const scene = await Scene.create(clipper, shown);
    // A file may have been opened meanwhile.
    if (shown === model.value) connection.value = { renderer: new Renderer(device, canvas), scene };
    else scene.destroy();
  }
  const start = performance.now();
  const { message } = await device.lost;
  connection.value = undefined;
  return { cause: message, life: performance.now() - start };
}

/** Gets a device, and a new one whenever it is lost. */
export async function stayConnected(canvas: HTMLCanvasElement): Promise<void> {
  try {
    let loss = await useDevice(canvas);
    for (let tries = 0; tries < RETRY_PAUSES.length; tries = loss.life < SHORT_LIFE ? tries + 1 : 0) {
      await new Promise((resolve) => setTimeout(resolve, RETRY_PAUSES[tries]));
      loss = await useDevice(canvas).catch((error: Error) => ({ cause: error.message, life: 0 }));
    }
    report(`The graphics device was lost and did not come back. Reload the page. ${loss.cause}`);
  } catch (error) {
    report(error);
  }
  unavailable.value = true;
}

/**
 * Prepares a model on the device, and then puts it in place in one batch with what `reset` changes. If the device
 * refuses it, or the signal is aborted, this rejects and changes nothing.
 */
export async function replaceModel(next: SurveyedModel, reset: () => void, options: SceneOptions): Promise<void> {
  const previous = connection.value;
  const scene = await (previous && Scene.create(previous.scene.clipper, next, options))?.catch((error) => {
    if (connection.value === previous) throw error;
  });
  if (options.signal?.aborted || connection.value !== previous) {
    scene?.destroy();
    options.signal?.throwIfAborted();
    return replaceModel(next, reset, options);
  }
  batch(() => {
    if (previous && scene) connection.value = { ...previous, scene };
    model.value = next;
    reset();
  });
  previous?.scene.destroy();
}

/**
 * Runs `work` on the scene, cut as the state says now. Resolves to undefined if there is no device, or if the model or
 * the device was replaced meanwhile: neither the answer nor a failure is then of interest.
 */
export async function withScene<T>(work: (connection: Connection) => Promise<T>): Promise<T | undefined> {
  const current = connection.peek();
  if (!current) return undefined;
  try {
    current.scene.clip(cutting.peek());
    const result = await work(current);
    return connection.peek() === current ? result : undefined;
  } catch (error) {
    if (connection.peek() === current) throw error;
    return undefined;
  }
}
