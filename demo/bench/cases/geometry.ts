// Geometry on its way to the GPU and back.
import type { BenchMesh } from '../meshes/mesh.js';
import { manifold } from '../methods/manifold.js';
import { createMesh, meshBvh } from '../methods/preparation.js';
import { reading } from '../methods/read.js';
import { vtk } from '../methods/vtk.js';
import { describe, type Lineup } from './case.js';
import { halfCut } from './frames.js';
import { speedUp, timeRatio } from './targets.js';

export function create(mesh: BenchMesh): Lineup {
  const scene = halfCut(mesh);
  const [ours, peer] = [createMesh(scene), meshBvh(scene)];
  return {
    description: describe(mesh, 'It is sorted by place, once, at load.'),
    methods: [ours, createMesh(scene, { firstCut: true }), peer],
    targets: [timeRatio(ours, peer, 0.5)],
  };
}

/** How many times as fast as the CPU peers a read must be. That of a `closed` mesh has caps. */
const readGain = (closed: boolean): number => (closed ? 5 : 10);

/** The target is for `read()`, or on a `closed` mesh for `read({ caps: true })`. */
export function read(mesh: BenchMesh, { closed = false } = {}): Lineup {
  const scene = halfCut(mesh);
  const [open, capped] = [reading(scene), reading(scene, { caps: true })];
  const peers = [manifold(scene), vtk(scene)];
  return {
    description: describe(mesh, 'One moving plane keeps half, which comes back as arrays. The peers always add caps.'),
    methods: [open, capped, ...peers],
    targets: [speedUp(closed ? capped : open, peers, readGain(closed))],
  };
}

/**
 * One read, as for an export, held to the targets of reads that follow each other. Its pause outlasts the half second
 * for which a cut keeps the buffers of a read.
 */
export function loneRead(mesh: BenchMesh, { closed = false } = {}): Lineup {
  const scene = halfCut(mesh);
  const [ours, peer] = [{ ...reading(scene, { caps: closed }), pauseMs: 600 }, vtk(scene)];
  return {
    description: describe(
      mesh,
      'One moving plane keeps half, which comes back as arrays, with a pause before each read.',
    ),
    methods: [ours, peer],
    targets: [speedUp(ours, [peer], readGain(closed))],
  };
}
