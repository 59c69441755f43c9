// The methods that send a fixed mesh to the rasterizer in every frame.
import { createClipper } from 'webgpu-clip';
import { meshOptions, type ShadedTriangles } from '../meshes/mesh.js';
import type { Plane } from '../scene/planes.js';
import { type Scene, stopAt, STOPS } from '../scene/scene.js';
import { type Draw, upload } from './buffers.js';
import clipDistancesCode from './clip-distances.wgsl';
import { cutNow } from './clipper.js';
import discardCode from './discard.wgsl';
import { type Method, showing, type Trial, Unavailable } from './method.js';
import { type PipelineOptions, Stage } from './stage.js';

const MAX_CLIP_DISTANCES = 8;

export const CLIP_DISTANCES: PipelineOptions = { code: clipDistancesCode, vertex: 'clipped_vertex' };

type Drawing = Required<Pick<Trial, 'step' | 'picture'>>;

function framesOf(
  device: GPUDevice,
  scene: Scene,
  drawAt: (phase: number) => Draw,
  options?: PipelineOptions,
): Drawing {
  const stage = new Stage(device, scene);
  const pipeline = stage.pipeline('surface', options);
  return {
    step: (phase) =>
      stage.frame(phase, (pass) => {
        pass.setPipeline(pipeline);
        drawAt(phase)(pass);
      }),
    picture: () => stage.picture(),
  };
}

export function drawing(device: GPUDevice, scene: Scene, mesh: ShadedTriangles, options?: PipelineOptions): Drawing {
  const draw = upload(device, mesh);
  return framesOf(device, scene, () => draw, options);
}

export const unclipped = (scene: Scene): Method => ({
  name: 'no clipping',
  scene,
  shows: showing(scene, 'open'),
  start: (device) => drawing(device, scene, scene.mesh),
});

export const discard = (scene: Scene): Method => ({
  name: 'discard',
  scene,
  shows: showing(scene, 'open'),
  start: (device) =>
    drawing(device, scene, scene.mesh, { code: discardCode, vertex: 'discard_vertex', fragment: 'discard_fragment' }),
});

export const clipDistances = (scene: Scene): Method => ({
  name: 'clip_distances',
  scene,
  shows: showing(scene, 'open'),
  needs: ['clip-distances'],
  start(device) {
    if (scene.planesAt(0).length > MAX_CLIP_DISTANCES) {
      throw new Unavailable(`WGSL allows ${MAX_CLIP_DISTANCES} clip distances`);
    }
    return drawing(device, scene, scene.mesh, CLIP_DISTANCES);
  },
});

const same = (a: Float32Array | Uint32Array, b: ArrayLike<number>): boolean =>
  a.length === b.length && a.every((value, i) => value === b[i]);

/** What `read()` gives for each set of planes: sorted by place, with no unused vertex. */
async function cutBy(device: GPUDevice, { mesh }: Scene, planeSets: Plane[][]): Promise<ShadedTriangles[]> {
  const clipper = await createClipper(device);
  const cut = clipper.createCut(clipper.createMesh(meshOptions(mesh)));
  const cuts: ShadedTriangles[] = [];
  for (const planes of planeSets) {
    const { positions, indices, attributes } = await cutNow(cut, planes).read();
    cuts.push({ positions, indices, normals: attributes.normal });
  }
  clipper.destroy();
  return cuts;
}

/**
 * The limit for any method: drawing only what the planes keep. It holds a cut for each stop of their travel, as what
 * they keep in the middle alone is not what they keep on average.
 */
export const alreadyCut = (scene: Scene): Method => ({
  name: 'already cut',
  scene,
  shows: showing(scene, 'open'),
  async start(device) {
    const cuts = await cutBy(device, scene, STOPS.map(scene.planesAt));
    // Equal cuts share their buffers, as copies would only be colder in the cache.
    const draws: Draw[] = [];
    for (const cut of cuts) {
      const twin = cuts.findIndex((other) => same(other.positions, cut.positions) && same(other.indices, cut.indices));
      draws.push(draws[twin] ?? upload(device, cut));
    }
    return framesOf(device, scene, (phase) => draws[stopAt(phase)]);
  },
});

/** Gives `clip_distances` the clipper's order of triangles, to show how much of a gain is due to that alone. */
export const sortedClipDistances = (scene: Scene): Method => ({
  ...clipDistances(scene),
  name: 'clip_distances, mesh sorted',
  start: async (device) => drawing(device, scene, (await cutBy(device, scene, [[]]))[0], CLIP_DISTANCES),
});
