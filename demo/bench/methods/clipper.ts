import { createClipper } from 'webgpu-clip';
import { meshOptions } from '../meshes/mesh.js';
import type { Scene } from '../scene/scene.js';
import { type Method, showing } from './method.js';
import { Stage } from './stage.js';

export interface Variant {
  /** Records the passes even where the clipper sees that nothing changed. */
  force?: boolean;
}

/** This library: cuts in compute and draws the cut through the plain shaders, in one submit. */
export const clipper = (scene: Scene, { force }: Variant = {}): Method => ({
  name: ['webgpu-clip', force && 'forced'].filter(Boolean).join(', '),
  scene,
  shows: showing(scene, 'open'),
  wants: ['timestamp-query'],
  async start(device) {
    const clipper = await createClipper(device);
    const cut = clipper.createCut(clipper.createMesh(meshOptions(scene.mesh)));
    const stage = new Stage(device, scene);
    const pipeline = stage.pipeline('surface', { buffers: cut.vertexLayout });
    let encodeMs = 0;

    function step(phase: number): void {
      const planes = scene.planesAt(phase);
      const encode = (encoder: GPUCommandEncoder): void => {
        const start = performance.now();
        cut.encode(encoder, { planes, force });
        encodeMs += performance.now() - start;
      };
      const draw = (pass: GPURenderPassEncoder): void => {
        pass.setPipeline(pipeline);
        cut.draw(pass);
      };
      stage.frame(phase, draw, encode);
    }
    return { step, picture: () => stage.picture(), encodeMs: () => encodeMs };
  },
});
