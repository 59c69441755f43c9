import { type Assembly, createClipper, type Cut } from 'webgpu-clip';
import { type Caps, createCaps } from 'webgpu-clip/caps';
import { meshOptions } from '../meshes/mesh.js';
import { CAP_COLOR } from '../scene/look.js';
import type { Plane } from '../scene/planes.js';
import { HEIGHT, type Scene, viewProjectionOf, WIDTH } from '../scene/scene.js';
import { INSTANCED } from './instanced.js';
import { type Look, type Method, showing } from './method.js';
import { FORMATS, Stage } from './stage.js';

const OUTLINE_PIXELS = 2;
const NUDGE = 1e-5;

const NAMES: Record<Look, string> = {
  open: 'webgpu-clip',
  capped: 'webgpu-clip with caps',
  outlined: 'webgpu-clip with caps and outlines',
};

interface Variant {
  /** Records the passes even where the clipper sees that nothing changed. */
  force?: boolean;
  /** Moves every instance in every frame, by too little to see. */
  moveAll?: boolean;
  /** Default `'open'`. `'outlined'` has caps too. */
  look?: Look;
}

/** The scene's mesh or assembly in a cut, with caps if they show. */
export async function cutOf(
  device: GPUDevice,
  scene: Scene,
  look: Look,
): Promise<{ assembly?: Assembly; cut: Cut; caps?: Caps }> {
  const clipper = await createClipper(device);
  const sections = look !== 'open';
  const { instances } = scene.mesh;
  const mesh = clipper.createMesh(meshOptions(scene.mesh));
  const assembly = instances && clipper.createAssembly(mesh, instances);
  const cut = clipper.createCut(assembly ?? mesh, { sections });
  const caps = sections ? await createCaps(cut, { ...FORMATS, colors: CAP_COLOR }) : undefined;
  return { assembly, cut, caps };
}

/** This library: cuts in compute and draws the cut through the plain shaders, in one submit. */
export const clipper = (scene: Scene, { force, moveAll, look = 'open' }: Variant = {}): Method => ({
  name: NAMES[look] + (force ? ', forced' : moveAll ? ', every instance moving' : ''),
  scene,
  shows: showing(scene, look),
  wants: ['timestamp-query'],
  async start(device) {
    const { instances } = scene.mesh;
    const { assembly, cut, caps } = await cutOf(device, scene, look);
    const style = { width: WIDTH, height: HEIGHT, outlineWidth: look === 'outlined' ? OUTLINE_PIXELS : 0 };
    const stage = new Stage(device, scene);
    const pipeline = stage.pipeline('surface', { ...(assembly && INSTANCED), buffers: cut.vertexLayout });
    let encodeMs = 0;

    function step(phase: number): void {
      const planes = scene.planesAt(phase);
      const encode = (encoder: GPUCommandEncoder): void => {
        const start = performance.now();
        if (moveAll)
          instances?.forEach(({ matrix }, i) =>
            assembly?.update(i, { matrix: matrix.with(12, matrix[12] + NUDGE * phase) }),
          );
        cut.encode(encoder, { planes, force });
        encodeMs += performance.now() - start;
      };
      const draw = (pass: GPURenderPassEncoder): void => {
        pass.setPipeline(pipeline);
        cut.draw(pass);
        caps?.draw(pass, { ...style, viewProjection: viewProjectionOf(scene.cameraAt(phase)) });
      };
      stage.frame(phase, draw, encode);
    }
    return { step, picture: () => stage.picture(), encodeMs: () => encodeMs };
  },
});

/** Submits an encode of its own, outside any frame. */
export function cutNow(cut: Cut, planes: Plane[]): Cut {
  const { device } = cut.mesh.clipper;
  const encoder = device.createCommandEncoder({ label: 'cut' });
  cut.encode(encoder, { planes });
  device.queue.submit([encoder.finish()]);
  return cut;
}
