// The entry points must agree on the types that they share, and bring WebGPU's along.
import type { Object3D, WebGPURenderer } from 'three/webgpu';
import { type ClipState, createClipper } from 'webgpu-clip';
import { createCaps } from 'webgpu-clip/caps';
import { toStl } from 'webgpu-clip/export';
import { createContext } from 'webgpu-clip/gl';
import { createOcclusion } from 'webgpu-clip/occlusion';
import { clip } from 'webgpu-clip/three';

declare const device: GPUDevice, positions: Float32Array, renderer: WebGPURenderer, model: Object3D;

const clipper = await createClipper(device);
const mesh = clipper.createMesh({ positions });
const cut = clipper.createCut(mesh, { sections: true });
const gl = await createContext({ device, width: 1, height: 1 });
gl.drawMesh(mesh);

export const state: ClipState = gl;
export const caps = createCaps(cut, { colorFormat: 'rgba8unorm', depthStencilFormat: 'depth24plus-stencil8' });
export const occlusion = createOcclusion(cut, { sampleCount: 4, depthCompare: 'greater' });
export const stl = toStl(await cut.read({ caps: true }));
export const clipping = await clip(renderer, model, { planes: [] });

// @ts-expect-error The option is internal.
await createClipper(device, { bindingBytes: 1 });
// @ts-expect-error The types are not `any`.
cut.encode(device);
