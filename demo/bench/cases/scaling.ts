// How cost grows with the mesh.
import { knot, repeated } from '../meshes/generated.js';
import { type BenchMesh, triangleCount } from '../meshes/mesh.js';
import { clipper } from '../methods/clipper.js';
import type { Method } from '../methods/method.js';
import { clipDistances } from '../methods/raster.js';
import { describe, type Lineup } from './case.js';
import { halfCut, NEAR_LIMIT } from './frames.js';
import { atMost, timeRatio } from './targets.js';

const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 2 });

const sized = (method: Method): Method => ({
  ...method,
  name: `${method.name} (${compact.format(triangleCount(method.scene.mesh))})`,
});

export function sizes(scale: number): Lineup {
  const scenes = [1e4, 1e5, 1e6, 1e7].map((triangles) => halfCut(knot(triangles * scale)));
  const ours = scenes.map((scene) => sized(clipper(scene)));
  const [small, large] = ours.slice(-2);
  return {
    description: 'The knot at four sizes. One moving plane keeps half.',
    methods: ours.flatMap((method) => [method, sized(clipDistances(method.scene))]),
    targets: [
      timeRatio(large, small, 11),
      atMost(
        `GPU memory of ${large.name} over ${small.name}`,
        11,
        '×',
        (of) => of(large, 'gpuBytes') / of(small, 'gpuBytes'),
      ),
    ],
  };
}

export function removed(mesh: BenchMesh): Lineup {
  const scene = halfCut(mesh);
  const alone = sized(clipper(scene));
  const crowded = { ...sized(clipper({ ...scene, mesh: repeated(mesh, 10) })), shows: alone.shows };
  return {
    description: describe(mesh, 'One moving plane keeps half: of it alone, and of it with nine copies, all cut away.'),
    methods: [alone, crowded],
    targets: [timeRatio(crowded, alone, NEAR_LIMIT)],
  };
}
