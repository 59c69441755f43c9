// How long the page stands still while a large mesh is made ready for its first frame.
import { createClipper } from 'webgpu-clip';
import { type BenchMesh, meshOptions } from '../meshes/mesh.js';
import { cutNow } from '../methods/clipper.js';
import type { Method } from '../methods/method.js';
import type { Scene } from '../scene/scene.js';
import { describe, type Lineup } from './case.js';
import { halfCut } from './frames.js';
import { atMost, timeRatio } from './targets.js';

/** The longest time for which a timer could not run during `work`. */
async function longestPause(work: () => Promise<void>): Promise<number> {
  let last = performance.now();
  let longest = 0;
  const tick = (): void => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick);
  await work().finally(() => clearInterval(timer));
  tick();
  return longest;
}

const preparing = (scene: Scene, call: 'createMesh' | 'createMeshAsync', sections: boolean): Method => ({
  name: sections ? `${call} with sections` : call,
  scene,
  async start(device) {
    const clipper = await createClipper(device);
    const options = meshOptions(scene.mesh);
    let pause = 0;
    async function prepare(phase: number): Promise<void> {
      const mesh =
        call === 'createMesh' ? clipper.createMesh(options) : await clipper.createMeshAsync(options, { sections });
      cutNow(clipper.createCut(mesh, { sections }), scene.planesAt(phase));
      mesh.destroy();
    }
    return {
      step: async (phase) => void (pause = await longestPause(() => prepare(phase))),
      longestPauseMs: () => pause,
    };
  },
});

export function pauses(mesh: BenchMesh): Lineup {
  const scene = halfCut(mesh);
  const pairs = [false, true].map((sections) => [
    preparing(scene, 'createMeshAsync', sections),
    preparing(scene, 'createMesh', sections),
  ]);
  return {
    description: describe(mesh, 'It is prepared and cut once, in one call or in slices.'),
    methods: pairs.flat(),
    targets: pairs.flatMap(([sliced, blocking]) => [
      atMost(`Longest pause of ${sliced.name}, in ms`, 50, '', (of) => of(sliced, 'longestPauseMs')),
      timeRatio(sliced, blocking, 1.3),
    ]),
  };
}
