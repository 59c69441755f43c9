// Frames with solid sections. No peer draws outlines, so the caps' picture is checked on a frame without them.
import type { BenchMesh } from '../meshes/mesh.js';
import { clipper } from '../methods/clipper.js';
import { stencilCaps } from '../methods/stencil.js';
import { OBLIQUE_BOX } from '../scene/planes.js';
import type { Scene } from '../scene/scene.js';
import { describe, type Lineup } from './case.js';
import { boxCut, halfCut } from './frames.js';
import { speedUp, timeRatio } from './targets.js';

export function halfCapped(mesh: BenchMesh): Lineup {
  const scene = halfCut(mesh);
  const [open, outlined, usual] = [clipper(scene), clipper(scene, { look: 'outlined' }), stencilCaps(scene)];
  return {
    description: describe(mesh, 'One moving plane keeps half, and the cut is filled.'),
    methods: [open, clipper(scene, { look: 'capped' }), outlined, usual, stencilCaps(scene, { twoSided: true })],
    targets: [timeRatio(outlined, open, 1.2), speedUp(outlined, [usual], 3)],
  };
}

function capsInBox(scene: Scene, box: string): Lineup {
  const [open, outlined] = [clipper(scene), clipper(scene, { look: 'outlined' })];
  return {
    description: describe(scene.mesh, `A moving ${box} keeps a tenth, and the cuts are filled.`),
    methods: [open, clipper(scene, { look: 'capped' }), outlined, stencilCaps(scene, { twoSided: true })],
    targets: [timeRatio(outlined, open, 1.5)],
  };
}

export const boxCapped = (mesh: BenchMesh): Lineup => capsInBox(boxCut(mesh), 'section box');

export const obliqueCapped = (mesh: BenchMesh): Lineup =>
  capsInBox(boxCut(mesh, OBLIQUE_BOX), 'section box along no axis');
