import { createOcclusion } from 'webgpu-clip/occlusion';
import { HEIGHT, type Scene, viewProjectionOf, WIDTH } from '../scene/scene.js';
import { cutOf } from './clipper.js';
import { INSTANCED } from './instanced.js';
import { type Method, showing } from './method.js';
import { Stage } from './stage.js';

/** This library, drawing only what can be seen, in two passes. */
export const occlusion = (scene: Scene, look: 'open' | 'capped'): Method => ({
  name: look === 'open' ? 'webgpu-clip/occlusion' : 'webgpu-clip/occlusion with caps',
  scene,
  shows: showing(scene, look),
  wants: ['timestamp-query'],
  async start(device) {
    const { assembly, cut, caps } = await cutOf(device, scene, look);
    const occlusion = await createOcclusion(cut);
    const stage = new Stage(device, scene, GPUTextureUsage.TEXTURE_BINDING);
    const pipeline = stage.pipeline('surface', { ...(assembly && INSTANCED), buffers: cut.vertexLayout });

    function drawChosen(pass: GPURenderPassEncoder): void {
      pass.setPipeline(pipeline);
      occlusion.draw(pass);
    }

    function step(phase: number): void {
      const viewProjection = viewProjectionOf(scene.cameraAt(phase));
      const predict = (encoder: GPUCommandEncoder): void => {
        cut.encode(encoder, { planes: scene.planesAt(phase) });
        occlusion.predict(encoder, { viewProjection });
      };
      const draw = (pass: GPURenderPassEncoder): void => {
        drawChosen(pass);
        caps?.draw(pass, { width: WIDTH, height: HEIGHT, viewProjection });
      };
      const correct = (encoder: GPUCommandEncoder): void => {
        occlusion.correct(encoder, { depth: stage.depth });
        stage.pass(encoder, 'load', drawChosen);
      };
      stage.frame(phase, draw, predict, correct);
    }
    const shareDrawn = async (): Promise<number> => (await occlusion.count()) / (await cut.count());
    return { step, picture: () => stage.picture(), shareDrawn };
  },
});
