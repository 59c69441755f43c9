import { afterAll, afterEach, beforeEach, expect } from 'vitest';

/** Makes the library dispatch on this device as it does on a 'hardware' or a 'software' adapter. */
export const posingAs = (kind, device) =>
  Object.defineProperty(device, 'adapterInfo', {
    value: { architecture: kind === 'software' ? 'swiftshader' : '' },
    configurable: true,
  });

export async function requestDevice(descriptor = {}, adapterOptions = {}) {
  const adapter = await navigator.gpu?.requestAdapter(adapterOptions);
  if (!adapter) throw new Error('This browser offers no WebGPU adapter. Set CHROME_PATH to a recent Chrome or Edge.');
  return adapter.requestDevice(descriptor);
}

/** A device for one test file, with default limits and no features unless asked. A validation error fails the test. */
export async function useDevice(descriptor = {}, adapterOptions = {}) {
  const device = await requestDevice(descriptor, adapterOptions);
  beforeEach(() => device.pushErrorScope('validation'));
  afterEach(async () => expect((await device.popErrorScope())?.message).toBeUndefined());
  afterAll(() => device.destroy());
  return device;
}

/** Records with a new encoder and submits it. */
export function submit(device, record) {
  const encoder = device.createCommandEncoder();
  record(encoder);
  device.queue.submit([encoder.finish()]);
}
