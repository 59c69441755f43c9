import { type Method, Unavailable } from '../methods/method.js';
import type { AdapterReport } from '../report/report.js';

async function requestAdapter(): Promise<GPUAdapter> {
  const adapter = await navigator.gpu?.requestAdapter({ powerPreference: 'high-performance' });
  if (adapter) return adapter;
  throw new Error('This browser offers no WebGPU adapter. Use a recent Chrome or Edge, on HTTPS or localhost.');
}

export async function describeAdapter(): Promise<AdapterReport> {
  const { vendor, architecture, device, description, isFallbackAdapter } = (await requestAdapter()).info;
  const name = [vendor, architecture, device, description].filter(Boolean).join(' ') || 'unnamed';
  return { name, software: isFallbackAdapter || /swiftshader|llvmpipe|lavapipe|basic render/i.test(name) };
}

/** A new device with default limits, and no feature but those that the method asks for. */
export async function deviceFor({ name, needs = [], wants = [] }: Method): Promise<GPUDevice> {
  const adapter = await requestAdapter();
  const missing = needs.filter((feature) => !adapter.features.has(feature));
  if (missing.length) throw new Unavailable(`the adapter lacks ${missing.join(' and ')}`);
  const requiredFeatures = [...needs, ...wants.filter((feature) => adapter.features.has(feature))];
  return adapter.requestDevice({ label: name, requiredFeatures });
}
