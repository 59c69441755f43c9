import { batch, signal } from '@preact/signals-core';
import { createClipper } from 'webgpu-clip';
import type { FlatModel as Model } from '../../files/flat.js';
import { requestDevice } from '../gpu/device.js';
import { Renderer } from '../gpu/renderer.js';
import { Scene } from '../gpu/scene.js';
import { report } from '../ui/messages.js';
import { model, unit } from '../model/state.js';
import { clipping } from '../planes/state.js';
import { makeHalf } from '../planes/presets.js';
import { clearReadings } from '../readings/state.js';
import { resetView } from '../camera/state.js';

export interface Connection {
  renderer: Renderer;
  scene: Scene;
}

/** All that lives on the GPU. It is made from the state, and so can be made again. */
export const connection = signal<Connection | undefined>();

/** Whether the page has given up on getting a device. */
export const unavailable = signal(false);

/** Pauses before each try for a new device, in milliseconds: a driver that resets is away for a while. */
const RETRY_PAUSES = [0, 500, 2000, 5000];

/** A device that lasts less than this many milliseconds counts as a failed try. */
const SHORT_LIFE = 2000;

/** Resolves, once the device is lost, to the cause and how long it was of use. */
async function useDevice(canvas: HTMLCanvasElement): Promise<{ cause: string; life: number }> {
  const device = await requestDevice();
  device.addEventListener('uncapturederror', ({ error }) => report(`The GPU reported: ${error.message}`));
  const clipper = await createClipper(device);
  connection.value = { renderer: new Renderer(device, canvas), scene: new Scene(clipper, model.value.meshes) };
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

/** Replaces the model, with a new view and plane. If the device refuses it, this throws and changes nothing. */
export function showModel(next: Model): void {
  const previous = connection.value;
  const replacement = previous && { ...previous, scene: new Scene(previous.scene.clipper, next.meshes) };
  batch(() => {
    connection.value = replacement;
    model.value = next;
    unit.value = next.unit;
    clearReadings();
    resetView(next.up);
    makeHalf();
  });
  previous?.scene.destroy();
}

/**
 * Runs `work` on the scene, cut by the current planes. Resolves to undefined if there is no device, or if the model or
 * the device was replaced meanwhile: neither the answer nor a failure is then of interest.
 */
export async function withScene<T>(work: (connection: Connection) => Promise<T>): Promise<T | undefined> {
  const current = connection.peek();
  if (!current) return undefined;
  try {
    current.scene.clip(clipping.peek());
    const result = await work(current);
    return connection.peek() === current ? result : undefined;
  } catch (error) {
    if (connection.peek() === current) throw error;
    return undefined;
  }
}
