// Whole frames of shapes that are placed many times.
import { baked } from '../meshes/assemblies.js';
import type { BenchAssembly } from '../meshes/mesh.js';
import { clipper } from '../methods/clipper.js';
import { instancedClipDistances } from '../methods/instanced.js';
import type { Method } from '../methods/method.js';
import { BOX, HALF_SPACE, planesAround, planesKeeping } from '../scene/planes.js';
import { movingPlanes } from '../scene/scene.js';
import { describe, type Lineup } from './case.js';
import { boxCut, halfCut } from './frames.js';
import { atMost, speedUp, type Target, timeRatio } from './targets.js';

const megabytes = (method: Method, bound: number): Target =>
  atMost('GPU memory in MB', bound, '', (of) => of(method, 'gpuBytes') / 1e6);

export function halfOfInstances(assembly: BenchAssembly): Lineup {
  const scene = halfCut(assembly);
  const [ours, peer] = [clipper(scene), instancedClipDistances(scene)];
  return {
    description: describe(assembly, 'One moving plane keeps half.'),
    methods: [ours, clipper(scene, { moveAll: true }), peer],
    targets: [speedUp(ours, [peer], 1.6), megabytes(ours, 30)],
  };
}

export function boxOfInstances(assembly: BenchAssembly): Lineup {
  const scene = boxCut(assembly);
  const [ours, peer] = [clipper(scene), instancedClipDistances(scene)];
  return {
    description: describe(assembly, 'A moving section box keeps a tenth.'),
    methods: [ours, peer],
    targets: [speedUp(ours, [peer], 5)],
  };
}

export function allInstances(assembly: BenchAssembly): Lineup {
  const scene = movingPlanes(assembly, planesAround(assembly, HALF_SPACE, 1.2));
  const [forced, peer] = [clipper(scene, { force: true }), instancedClipDistances(scene)];
  return {
    description: describe(
      assembly,
      'A moving plane misses it, and the clipper is made to record its pass all the same.',
    ),
    methods: [forced, peer],
    targets: [timeRatio(forced, peer, 1.1)],
  };
}

/** `crowd` has ten times the instances of `few`, and the box keeps as many of either. */
export function crowded(crowd: BenchAssembly, few: BenchAssembly): Lineup {
  const ours = clipper(movingPlanes(crowd, planesKeeping(crowd, BOX, 0.01)));
  const base = { ...clipper(boxCut(few)), name: 'webgpu-clip, a tenth as many' };
  return {
    description: describe(crowd, 'A moving section box keeps a hundredth.'),
    methods: [ours, base],
    targets: [
      megabytes(ours, 200),
      atMost(
        'Time in encode over that with a tenth as many',
        2,
        '×',
        (of) => of(ours, 'encodeMs') / of(base, 'encodeMs'),
      ),
    ],
  };
}

export function againstBaked(assembly: BenchAssembly): Lineup {
  const scene = halfCut(assembly);
  const ours = clipper(scene, { look: 'capped' });
  const asOneMesh = { ...clipper({ ...scene, mesh: baked(assembly) }, { look: 'capped' }), name: 'the same, baked' };
  return {
    description: describe(assembly, 'One moving plane keeps half, and the cuts are filled.'),
    methods: [ours, asOneMesh],
    targets: [speedUp(ours, [asOneMesh], 1)],
  };
}
