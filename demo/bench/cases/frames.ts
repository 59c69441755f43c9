// Whole frames, clipping and drawing together.
import type { BenchMesh } from '../meshes/mesh.js';
import { clipper } from '../methods/clipper.js';
import { alreadyCut, clipDistances, discard, sortedClipDistances, unclipped } from '../methods/raster.js';
import { clippingGroup } from '../methods/three.js';
import { BOX, HALF_SPACE, OBLIQUE_BOX, planesAround, planesKeeping, polyhedron } from '../scene/planes.js';
import { movingCamera, movingPlanes, type Scene } from '../scene/scene.js';
import { describe, type Lineup } from './case.js';
import { atMost, frameBudget, speedUp, timeRatio } from './targets.js';

/** How much longer than drawing the mesh already cut a frame may take. */
export const NEAR_LIMIT = 1.15;

export const halfCut = <Mesh extends BenchMesh>(mesh: Mesh): Scene<Mesh> =>
  movingPlanes(mesh, planesKeeping(mesh, HALF_SPACE, 0.5));

export const boxCut = <Mesh extends BenchMesh>(mesh: Mesh, region = BOX): Scene<Mesh> =>
  movingPlanes(mesh, planesKeeping(mesh, region, 0.1));

function againstPeers(scene: Scene, job: string, gain: number): Lineup {
  const [ours, limit] = [clipper(scene), alreadyCut(scene)];
  const peers = [clipDistances(scene), discard(scene)];
  return {
    description: describe(scene.mesh, job),
    methods: [ours, ...peers, clippingGroup(scene), limit],
    targets: [speedUp(ours, peers, gain), timeRatio(ours, limit, NEAR_LIMIT), ...frameBudget(ours)],
  };
}

export function half(mesh: BenchMesh): Lineup {
  const scene = halfCut(mesh);
  const lineup = againstPeers(scene, 'One moving plane keeps half.', 1.6);
  return { ...lineup, methods: [...lineup.methods, sortedClipDistances(scene)] };
}

const inBox = (scene: Scene, box: string): Lineup => againstPeers(scene, `A moving ${box} keeps a tenth.`, 7);

export const box = (mesh: BenchMesh): Lineup => inBox(boxCut(mesh), 'section box');

/** Held to the targets of the box along the axes. */
export const obliqueBox = (mesh: BenchMesh): Lineup => inBox(boxCut(mesh, OBLIQUE_BOX), 'section box along no axis');

/** The targets are set for the dragon, so this case has none. */
export const partsInBox = (mesh: BenchMesh): Lineup => ({ ...box(mesh), targets: [] });

export const manyPlanes = (mesh: BenchMesh): Lineup =>
  againstPeers(movingPlanes(mesh, planesKeeping(mesh, polyhedron(32), 0.5)), '32 moving planes keep half.', 3.5);

export function nothing(mesh: BenchMesh): Lineup {
  const scene = movingPlanes(mesh, planesAround(mesh, HALF_SPACE, 1.2));
  const [ours, forced] = [clipper(scene), clipper(scene, { force: true })];
  const [plain, limit] = [unclipped(scene), alreadyCut(scene)];
  return {
    description: describe(mesh, 'A moving plane misses it. The clipper sees that and skips its passes, unless forced.'),
    methods: [ours, forced, clipDistances(scene), discard(scene), plain, limit],
    targets: [
      ...[ours, forced].flatMap((method) => [timeRatio(method, plain, 1.05), timeRatio(method, limit, NEAR_LIMIT)]),
      ...frameBudget(forced),
    ],
  };
}

export function atRest(mesh: BenchMesh): Lineup {
  const scene = movingCamera(mesh, planesKeeping(mesh, HALF_SPACE, 0.5));
  const ours = clipper(scene);
  return {
    description: describe(mesh, 'A plane at rest keeps half, and the camera moves.'),
    methods: [ours, alreadyCut(scene)],
    targets: [atMost('Compute passes in a frame', 0, '', (of) => of(ours, 'computePassesPerStep'))],
  };
}
