import { createClipper } from 'webgpu-clip';
import type { Triangles } from '../meshes/mesh.js';
import type { Scene } from '../scene/scene.js';
import { cutNow } from './clipper.js';
import { cutting } from './cutting.js';
import { type Method, showing } from './method.js';

export const reading = (scene: Scene, { caps = false } = {}): Method => ({
  name: caps ? 'webgpu-clip read({ caps: true })' : 'webgpu-clip read()',
  scene,
  shows: showing(scene, caps ? 'capped' : 'open'),
  async start(device) {
    const { positions, indices } = scene.mesh;
    const clipper = await createClipper(device);
    const cut = clipper.createCut(clipper.createMesh({ positions, indices, reorder: true }), { sections: caps });
    const read = (phase: number): Promise<Triangles> => cutNow(cut, scene.planesAt(phase)).read({ caps });
    return cutting(device, scene, read, (triangles) => triangles);
  },
});
