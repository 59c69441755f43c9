import type { Scene } from '../scene/scene.js';
import { upload } from './buffers.js';
import { type Method, showing } from './method.js';
import { CLIP_DISTANCES } from './raster.js';
import { type PipelineOptions, Stage } from './stage.js';
import stencilCode from './stencil.wgsl';

const SHADERS = { code: CLIP_DISTANCES.code + stencilCode, fragment: 'cap_fragment' };

const stencilOnly = (front: GPUStencilOperation, back: GPUStencilOperation): PipelineOptions => ({
  ...SHADERS,
  writeMask: 0,
  depthStencil: {
    depthWriteEnabled: false,
    depthCompare: 'always',
    stencilFront: { passOp: front },
    stencilBack: { passOp: back },
  },
});

const COUNT: PipelineOptions = { ...stencilOnly('decrement-wrap', 'increment-wrap'), vertex: 'count_vertex' };

const WIPE: PipelineOptions = { ...stencilOnly('zero', 'zero'), vertex: 'wipe_vertex', buffers: [] };

const CAP: PipelineOptions = {
  ...SHADERS,
  vertex: 'cap_vertex',
  buffers: [],
  depthStencil: { stencilFront: { compare: 'not-equal' }, stencilBack: { compare: 'not-equal' } },
};

/**
 * The usual caps, on `clip_distances`: for each plane, the model's back faces raise the stencil and its front faces
 * lower it, and a square fills what is not zero. `twoSided` does both in one draw, which WebGPU allows.
 */
export const stencilCaps = (scene: Scene, { twoSided = false } = {}): Method => ({
  name: twoSided ? 'two-sided stencil caps' : 'stencil caps',
  scene,
  shows: showing(scene, 'capped'),
  needs: ['clip-distances'],
  start(device) {
    const stage = new Stage(device, scene);
    const drawModel = upload(device, scene.mesh);
    const surface = stage.pipeline('surface', CLIP_DISTANCES);
    const cullModes: GPUCullMode[] = twoSided ? ['none'] : ['front', 'back'];
    const counts = cullModes.map((cullMode) => stage.pipeline('count', { ...COUNT, cullMode }));
    const [cap, wipe] = [stage.pipeline('cap', CAP), stage.pipeline('wipe', WIPE)];
    const planeCount = scene.planesAt(0).length;

    function draw(pass: GPURenderPassEncoder): void {
      pass.setPipeline(surface);
      drawModel(pass);
      for (let plane = 0; plane < planeCount; plane++) {
        for (const pipeline of counts) {
          pass.setPipeline(pipeline);
          drawModel(pass, plane);
        }
        for (const pipeline of plane + 1 < planeCount ? [cap, wipe] : [cap]) {
          pass.setPipeline(pipeline);
          pass.draw(6, 1, 0, plane);
        }
      }
    }
    return { step: (phase) => stage.frame(phase, draw), picture: () => stage.picture() };
  },
});
