import { spellingCheck } from '../base/spelling.js';
import { createClipper } from '../core/clipper.js';
import { GlContext } from './context.js';
import { offScreen, onCanvas } from './surface.js';

export interface ContextOptions {
  /** Where to draw. The framebuffer follows its `width` and `height`. Default: off screen. */
  canvas?: HTMLCanvasElement | OffscreenCanvas;
  /** Default limits and no optional feature suffice. Default: a device of the context's own. */
  device?: GPUDevice;
  /** In pixels. With a canvas, they set its size. Default: the canvas's, or off screen 300 by 150. */
  width?: number;
  height?: number;
  /** `MAX_CLIP_PLANES`, 6 to 64. Default 64. */
  maxClipPlanes?: number;
}

const spellContext = spellingCheck<ContextOptions>({
  canvas: true,
  device: true,
  width: true,
  height: true,
  maxClipPlanes: true,
});

function checkWhole(name: string, value: number | undefined, low: number, high: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= low && value <= high)) return;
  throw new RangeError(`createContext: ${name} is ${value}, not a whole number from ${low} to ${high}`);
}

function check({ canvas, width, height, maxClipPlanes }: ContextOptions, device: GPUDevice): void {
  if (!device.limits) throw new TypeError('createContext: device must be a GPUDevice');
  if (canvas !== undefined && !canvas?.getContext) throw new TypeError('createContext: canvas must be a canvas');
  checkWhole('width', width, 1, device.limits.maxTextureDimension2D);
  checkWhole('height', height, 1, device.limits.maxTextureDimension2D);
  checkWhole('maxClipPlanes', maxClipPlanes, 6, 64);
}

async function requestDevice(): Promise<GPUDevice> {
  const adapter = await globalThis.navigator?.gpu?.requestAdapter();
  if (!adapter) throw new Error('createContext: WebGPU is not available here, and no device was given');
  // With it, DEPTH_CLAMP needs no depth from the fragment shader, which would defeat early depth tests.
  const requiredFeatures = (['depth-clip-control'] as const).filter((feature) => adapter.features.has(feature));
  return adapter.requestDevice({ label: 'webgpu-clip context', requiredFeatures });
}

/** An OpenGL context that transforms and clips in compute shaders. */
export async function createContext(options: ContextOptions = {}): Promise<GlContext> {
  spellContext('createContext', options);
  const device = options.device ?? (await requestDevice());
  const ownsDevice = device !== options.device;
  try {
    check(options, device);
    const { canvas, width = canvas?.width ?? 300, height = canvas?.height ?? 150 } = options;
    const clipper = await createClipper(device);
    const surface = canvas ? onCanvas(canvas, device) : offScreen({ width, height });
    if (canvas && (options.width || options.height)) Object.assign(canvas, { width, height });
    return new GlContext(clipper, surface, ownsDevice, options.maxClipPlanes);
  } catch (error) {
    if (ownsDevice) device.destroy();
    throw error;
  }
}
