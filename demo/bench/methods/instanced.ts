// What an assembly is drawn with, by this library and without it.
import type { BenchAssembly } from '../meshes/mesh.js';
import type { Scene } from '../scene/scene.js';
import { bind, bufferOf, VERTEX_LAYOUT } from './buffers.js';
import clipDistancesCode from './clip-distances.wgsl';
import instancedCode from './instanced.wgsl';
import { type Method, showing } from './method.js';
import { type PipelineOptions, Stage } from './stage.js';

export const INSTANCED: PipelineOptions = { code: instancedCode, vertex: 'instanced_vertex' };

const CLIPPED_VERTEX = `
  @vertex fn clipped_instance(own: Vertex, instance: Instance) -> ClippedSurface {
    let vertex = placed(own, instance);
    return ClippedSurface(project(vertex.position), distances_to_planes(vertex.position), vertex.normal);
  }`;

const MATRIX_LAYOUT: GPUVertexBufferLayout = {
  arrayStride: 64,
  stepMode: 'instance',
  attributes: [0, 1, 2, 3].map((k) => ({ shaderLocation: 2 + k, offset: 16 * k, format: 'float32x4' })),
};

/** One instanced draw for each part, clipped by the rasterizer. */
export const instancedClipDistances = (scene: Scene<BenchAssembly>): Method => ({
  name: 'clip_distances',
  scene,
  shows: showing(scene, 'open'),
  needs: ['clip-distances'],
  start(device) {
    const { parts, instances } = scene.mesh;
    const byPart = parts.map((_, part) => instances.filter((instance) => instance.part === part));
    const matrices = Float32Array.from(byPart.flat().flatMap(({ matrix }) => matrix));
    const matrixBuffer = bufferOf(device, 'matrices', GPUBufferUsage.VERTEX, matrices);
    const bindMesh = bind(device, scene.mesh);
    const stage = new Stage(device, scene);
    const pipeline = stage.pipeline('surface', {
      code: clipDistancesCode + instancedCode + CLIPPED_VERTEX,
      vertex: 'clipped_instance',
      buffers: [...VERTEX_LAYOUT, MATRIX_LAYOUT],
    });
    const draw = (pass: GPURenderPassEncoder): void => {
      pass.setPipeline(pipeline);
      bindMesh(pass);
      pass.setVertexBuffer(1, matrixBuffer);
      let firstInstance = 0;
      parts.forEach(({ first, count }, part) => {
        pass.drawIndexed(count, byPart[part].length, first, 0, firstInstance);
        firstInstance += byPart[part].length;
      });
    };
    return { step: (phase) => stage.frame(phase, draw), picture: () => stage.picture() };
  },
});
