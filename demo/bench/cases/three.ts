// Whole frames of a WebGPURenderer.
import type { BenchMesh } from '../meshes/mesh.js';
import type { ObjectModel } from '../meshes/objects.js';
import { clippingGroup, threeClipper } from '../methods/three.js';
import { HALF_SPACE, planesAround } from '../scene/planes.js';
import { movingPlanes, type Scene } from '../scene/scene.js';
import { describe, type Lineup } from './case.js';
import { halfCut } from './frames.js';
import { speedUp } from './targets.js';

export function inThree(mesh: BenchMesh): Lineup {
  const scene = halfCut(mesh);
  const [ours, peer] = [threeClipper(scene), clippingGroup(scene)];
  return {
    description: describe(mesh, 'One moving plane keeps half, in a WebGPURenderer with the stock Lambert material.'),
    methods: [ours, peer],
    targets: [speedUp(ours, [peer], 1.5)],
  };
}

function withAndWithoutCaps({ mesh, create }: ObjectModel, cut: Scene, job: string): Lineup {
  const scene = { ...cut, create };
  const [open, peer] = [threeClipper(scene), clippingGroup(scene)];
  const capped = [threeClipper(scene, 'caps in a stencil'), threeClipper(scene, 'caps through a mask')];
  return {
    description: describe(mesh, `${job}, in a WebGPURenderer. ClippingGroup draws no caps.`),
    methods: [open, ...capped, peer],
    targets: [speedUp(open, [peer], 1.6), ...capped.map((ours) => speedUp(ours, [peer], 1.2))],
  };
}

export const objectsInThree = (model: ObjectModel): Lineup =>
  withAndWithoutCaps(model, halfCut(model.mesh), 'One moving plane keeps half');

/** Half of a file's triangles may lie in one corner of it, so the plane goes through its middle. */
export function fileInThree(model: ObjectModel): Lineup {
  const cut = movingPlanes(model.mesh, planesAround(model.mesh, HALF_SPACE, 0));
  return withAndWithoutCaps(model, cut, 'One plane moves through its middle');
}
