// Whole frames that leave out what cannot be seen.
import { baked } from '../meshes/assemblies.js';
import type { BenchAssembly, BenchMesh } from '../meshes/mesh.js';
import { clipper } from '../methods/clipper.js';
import { instancedClipDistances } from '../methods/instanced.js';
import type { Method } from '../methods/method.js';
import { occlusion } from '../methods/occlusion.js';
import { alreadyCut, clipDistances } from '../methods/raster.js';
import { HALF_SPACE, planesKeeping } from '../scene/planes.js';
import { type Scene, slowOrbit } from '../scene/scene.js';
import { describe, type Lineup } from './case.js';
import { atMost, speedUp } from './targets.js';

function againstCutDraw(
  mesh: BenchMesh,
  look: 'open' | 'capped',
  gain: number,
  peers: (scene: Scene) => Method[],
): Lineup {
  const scene = slowOrbit(mesh, planesKeeping(mesh, HALF_SPACE, 0.5));
  const [ours, plain] = [occlusion(scene, look), clipper(scene, { look })];
  const filled = look === 'capped' ? ' The cuts are filled, though not by the other two methods.' : '';
  return {
    description: describe(mesh, `One moving plane keeps half, and the camera orbits slowly.${filled}`),
    methods: [plain, ours, ...peers(scene)],
    targets: [
      speedUp(ours, [plain], gain),
      atMost('GPU objects made in a frame', 0, '', (of) => of(ours, 'objectsPerStep')),
    ],
  };
}

const peersOfMesh = (scene: Scene): Method[] => [alreadyCut(scene), clipDistances(scene)];

export const hidden = (mesh: BenchMesh): Lineup => againstCutDraw(mesh, 'open', 1.3, peersOfMesh);

/** It shows what the pyramid and the tests cost. */
export const nothingHidden = (mesh: BenchMesh): Lineup => againstCutDraw(mesh, 'open', 0.8, peersOfMesh);

export const hiddenInstances =
  (look: 'open' | 'capped') =>
  (assembly: BenchAssembly): Lineup =>
    againstCutDraw(assembly, look, 2, (scene) => [
      alreadyCut({ ...scene, mesh: baked(assembly) }),
      instancedClipDistances({ ...scene, mesh: assembly }),
    ]);
