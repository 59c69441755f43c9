// How a clipping is drawn, from the outside in. Each of these imports only from those below it.
//   clipping   follows the objects below the clipped one as they come and go
//   host       is hooked into the renderer, and makes a frame of each outermost pass
//   frame      takes each call to draw an object, and has its surface and its caps drawn
//   scene/     notices what has changed in the objects, and turns each into instances of shapes
//   caps/      fills the cut faces of the solids among those instances
//   draw/      draws what remains of their surfaces
//   cuts/      has the clipper cut them, many at once
//   shapes/    reads geometries into the clipper's meshes, and poses those that are skinned or morphed
//   renderer/  has three.js draw buffers that are not its own
import type { Object3D, WebGPURenderer } from 'three/webgpu';
import poseSource from '../../wgsl/three/pose.wgsl?kernel';
import { cached } from '../base/cached.js';
import { spellingCheck } from '../base/spelling.js';
import { createClipper } from '../core/clipper.js';
import { compileAll } from '../gpu/kernel.js';
import { SubtreeClipping } from './clipping.js';
import { checkSettings } from './cuts/region.js';
import { Host } from './host.js';
import { Driver } from './renderer/driver.js';
import { internalsOf, obstacleIn } from './renderer/internals.js';
import { Library } from './shapes/library.js';
import type { Clipping, ClipOptions } from './types.js';

const spellClip = spellingCheck<ClipOptions>({ planes: true, clipIntersection: true, caps: true, signal: true });

const hosts = new WeakMap<WebGPURenderer, Promise<Host>>();

async function createHost(renderer: WebGPURenderer): Promise<Host> {
  await renderer.init();
  const { isWebGPUBackend, device } = internalsOf(renderer).backend;
  if (!isWebGPUBackend) throw new Error('clip: renderer runs on WebGL, but clipping in compute shaders needs WebGPU');
  const [clipper, { pose }] = await Promise.all([createClipper(device), compileAll(device, { pose: poseSource })]);
  const driver = new Driver(renderer);
  return new Host(driver, new Library(clipper, pose, driver.queue));
}

/** Rejects as soon as `signal` is aborted, and lets `work` go on. */
function unlessAborted<Result>(work: Promise<Result>, signal?: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal!.reason);
    signal?.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}

/**
 * Clips an object and all that is or comes below it, whenever `renderer` draws it or a `Raycaster` meets it.
 * The scene graph, geometries and materials stay as they are.
 */
export async function clip(renderer: WebGPURenderer, object: Object3D, options: ClipOptions): Promise<Clipping> {
  if (!renderer?.isWebGPURenderer) throw new TypeError('clip: renderer must be a WebGPURenderer');
  if (!object?.isObject3D) throw new TypeError('clip: object must be an Object3D');
  spellClip('clip', options);
  const { planes, clipIntersection = false, caps = true, signal } = options ?? {};
  const settings = { planes, clipIntersection, caps };
  checkSettings(settings);
  if (signal !== undefined && !signal?.throwIfAborted) throw new TypeError('clip: signal must be an AbortSignal');
  const obstacle = obstacleIn(renderer);
  if (obstacle) throw new Error(`clip: ${obstacle}`);

  signal?.throwIfAborted();
  const host = await unlessAborted(
    cached(hosts, renderer, () => createHost(renderer)),
    signal,
  );
  signal?.throwIfAborted();
  return new SubtreeClipping(host, object, settings, signal);
}
