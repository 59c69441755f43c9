// How a clipping is drawn, from the outside in:
//   subtree    follows the objects below the clipped one. Each that draws is a member
//   host       is hooked into the renderer, and makes a frame of each render
//   frame      takes each call to draw a member, and draws all of it, none of it, or its cut
//   cutout     cuts a source, the clipper's copy of some geometry, where a member places it
//   caps/      fills the cut faces of bodies, which are the solids that members bound
import type { Object3D, WebGPURenderer } from 'three/webgpu';
import { cached } from '../base/cached.js';
import { createClipper } from '../core/clipper.js';
import { Host } from './host.js';
import { deviceOf } from './internals.js';
import { checkSettings } from './region.js';
import { SubtreeClipping } from './subtree.js';
import { checkRenderer } from './support.js';
import type { Clipping, ClipOptions } from './types.js';

const hosts = new WeakMap<WebGPURenderer, Promise<Host>>();

async function createHost(renderer: WebGPURenderer): Promise<Host> {
  await renderer.init();
  const device = deviceOf(renderer);
  if (!device) throw new Error('clip: renderer runs on WebGL, but clipping in compute shaders needs WebGPU');
  return new Host(renderer, await createClipper(device));
}

/**
 * Clips an object and all that is or comes below it, whenever `renderer` draws it or a `Raycaster` meets it.
 * The scene graph, geometries and materials stay as they are.
 */
export async function clip(renderer: WebGPURenderer, object: Object3D, options: ClipOptions): Promise<Clipping> {
  if (!renderer?.isWebGPURenderer) throw new TypeError('clip: renderer must be a WebGPURenderer');
  if (!object?.isObject3D) throw new TypeError('clip: object must be an Object3D');
  const { planes, clipIntersection = false, caps = true } = options ?? {};
  const settings = { planes, clipIntersection, caps };
  checkSettings(settings);
  checkRenderer(renderer);
  const host = await cached(hosts, renderer, () => createHost(renderer));
  return new SubtreeClipping(host, object, settings);
}
