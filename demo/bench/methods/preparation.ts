// The methods whose job is to prepare a mesh, from the same arrays.
import { MeshBVH } from 'three-mesh-bvh';
import { createClipper } from 'webgpu-clip';
import { toGeometry } from '../meshes/geometry.js';
import { meshOptions } from '../meshes/mesh.js';
import type { Scene } from '../scene/scene.js';
import { cutNow } from './clipper.js';
import type { Method } from './method.js';

/** With `firstCut`, it also pays for what `createMesh` leaves to the first encode. */
export const createMesh = (scene: Scene, { firstCut = false } = {}): Method => ({
  name: firstCut ? 'webgpu-clip createMesh and first cut' : 'webgpu-clip createMesh',
  scene,
  async start(device) {
    const clipper = await createClipper(device);
    return {
      step(phase) {
        const mesh = clipper.createMesh(meshOptions(scene.mesh));
        if (firstCut) cutNow(clipper.createCut(mesh), scene.planesAt(phase));
        mesh.destroy();
      },
    };
  },
});

export const meshBvh = (scene: Scene): Method => ({
  name: 'three-mesh-bvh',
  scene,
  start: () => ({
    // It sorts the indices in place, so each build gets a copy, as `createMesh` takes one.
    step: () => void new MeshBVH(toGeometry({ ...scene.mesh, indices: scene.mesh.indices.slice() })),
  }),
});
