import { loadModel, ringGrid } from '../meshes/assemblies.js';
import { DRAGON_TRIANGLES, loadDragon } from '../meshes/dragon.js';
import { assembly, knot, terrain } from '../meshes/generated.js';
import { shuffled } from '../meshes/geometry.js';
import type { BenchMesh } from '../meshes/mesh.js';
import { batchedShapes, instancedTori, loadObjects, manyMeshes } from '../meshes/objects.js';
import { againstBaked, allInstances, boxOfInstances, crowded, halfOfInstances } from './assemblies.js';
import { boxCapped, halfCapped, obliqueCapped } from './caps.js';
import type { Case, Lineup } from './case.js';
import { atRest, box, half, manyPlanes, nothing, obliqueBox, partsInBox } from './frames.js';
import { create, loneRead, read } from './geometry.js';
import { hidden, hiddenInstances, nothingHidden } from './occlusion.js';
import { allOverlapping, apart, neighbours } from './overlapping.js';
import { pauses } from './pauses.js';
import { removed, sizes } from './scaling.js';
import { fileInThree, inThree, objectsInThree } from './three.js';
import { throughput } from './throughput.js';

export interface Selection {
  /** Names of cases, or either side of their slash. Default: all. */
  only?: string[];
  /** The mesh of the main cases. The knot has as many triangles as the dragon. */
  mesh: 'dragon' | 'knot';
  /** Multiplies the sizes of generated meshes. */
  scale: number;
  /** Whether the server has a glTF file for the cases that need one. */
  hasModel?: boolean;
}

type Jobs<Mesh = BenchMesh> = Record<string, (mesh: Mesh) => Lineup>;

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

function casesOn<Mesh>(name: string, load: () => Mesh | Promise<Mesh>, jobs: Jobs<Mesh>): Case[] {
  const mesh = once(load);
  return Object.entries(jobs).map(([job, lineup]) => ({
    name: `${name}/${job}`,
    lineup: async () => lineup(await mesh()),
  }));
}

function allCases({ mesh, scale, hasModel }: Selection): Case[] {
  const main = once(async () => (mesh === 'dragon' ? loadDragon() : knot(DRAGON_TRIANGLES * scale)));
  const jobs: Jobs = { half, box, '32-planes': manyPlanes, nothing, rest: atRest, read, create };
  const million = (): BenchMesh => knot(1e6 * scale);
  return [
    ...casesOn(mesh, main, {
      ...jobs,
      'oblique-box': obliqueBox,
      'lone-read': loneRead,
      throughput,
      caps: halfCapped,
      three: inThree,
      occlusion: hidden,
    }),
    ...casesOn('shuffled', async () => shuffled(await main()), jobs),
    ...casesOn('parts', () => assembly(Math.ceil(10_000 * scale)), {
      box: partsInBox,
      caps: boxCapped,
      'oblique-caps': obliqueCapped,
    }),
    ...casesOn('instances', () => ringGrid(Math.ceil(20_000 * scale), 12, 6), {
      half: halfOfInstances,
      box: boxOfInstances,
      nothing: allInstances,
    }),
    {
      name: 'instances/crowd',
      lineup: () => crowded(ringGrid(Math.ceil(1e5 * scale), 50, 10), ringGrid(Math.ceil(1e4 * scale), 50, 10)),
    },
    ...casesOn('model', loadModel, hasModel ? { baked: againstBaked } : {}),
    ...casesOn('model', loadObjects, hasModel ? { three: fileInThree } : {}),
    ...casesOn('meshes', () => manyMeshes(Math.ceil(3000 * scale)), { three: objectsInThree }),
    ...casesOn('instanced', () => instancedTori(Math.ceil(8000 * scale)), { three: objectsInThree }),
    ...casesOn('batched', () => batchedShapes(Math.ceil(6000 * scale)), { three: objectsInThree }),
    ...casesOn(
      'block',
      () => loadModel([2, 4, 4]),
      hasModel ? { occlusion: hiddenInstances('open'), 'occlusion-caps': hiddenInstances('capped') } : {},
    ),
    ...casesOn('terrain', () => terrain(DRAGON_TRIANGLES * scale), { occlusion: nothingHidden }),
    ...Object.entries({ none: apart, neighbours, all: allOverlapping }).map(([job, lineup]) => ({
      name: `overlapping/${job}`,
      lineup: () => lineup(Math.ceil(2000 * scale)),
    })),
    ...casesOn('closed', million, {
      read: (closed) => read(closed, { closed: true }),
      'lone-read': (closed) => loneRead(closed, { closed: true }),
    }),
    { name: 'large/pauses', lineup: () => pauses(knot(3.9e6 * scale)) },
    { name: 'scaling/sizes', lineup: () => sizes(scale) },
    { name: 'scaling/removed', lineup: () => removed(million()) },
  ];
}

export function selectCases(selection: Selection): Case[] {
  const cases = allCases(selection);
  const { only } = selection;
  if (!only) return cases;
  if (!only.length) throw new Error('Choose at least one case.');
  const matches = ({ name }: Case, wanted: string): boolean => name === wanted || name.split('/').includes(wanted);
  const unknown = only.find((wanted) => !cases.some((entry) => matches(entry, wanted)));
  if (unknown !== undefined) {
    throw new Error(`No case is named "${unknown}". The cases are ${cases.map(({ name }) => name).join(', ')}.`);
  }
  return cases.filter((entry) => only.some((wanted) => matches(entry, wanted)));
}
