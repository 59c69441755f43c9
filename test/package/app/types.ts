// The entry points must agree on the types that they share, and bring WebGPU's along.
import type { Object3D, WebGPURenderer } from 'three/webgpu';
import { type Attribute, type ClipState, createClipper, type Geometry, type MeshOptions } from 'webgpu-clip';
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

// Attributes are floats unless a program says otherwise.
declare const options: MeshOptions, attribute: Attribute, readBack: Awaited<ReturnType<typeof cut.read>>;
const geometry: Geometry = await cut.read();
export const floats: Float32Array[] = [
  options.positions,
  attribute.data,
  readBack.attributes.x,
  geometry.attributes.x,
  (await cut.read({ caps: true })).attributes.x,
];
await clipper.createMeshAsync(options, { sections: true });
clipper.createMesh({
  positions: { data: positions, stride: 16 },
  attributes: { id: { data: new Uint32Array(), size: 1 } },
});
const labelled = await cut.read<{ id: Uint32Array }>({ caps: true });
export const arrays: [Uint32Array, Float32Array] = [labelled.attributes.id, labelled.attributes.normal];
toStl(labelled);

// @ts-expect-error The option is internal.
await createClipper(device, { bindingBytes: 1 });
// @ts-expect-error The types are not `any`.
cut.encode(device);
