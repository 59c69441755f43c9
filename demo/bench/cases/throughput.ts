// Clipping with no draw.
import type { BenchMesh } from '../meshes/mesh.js';
import { cutsAlone } from '../methods/kinds.js';
import { OBLIQUE_BOX } from '../scene/planes.js';
import { describe, type Lineup } from './case.js';
import { boxCut } from './frames.js';

export const throughput = (mesh: BenchMesh): Lineup => ({
  description: describe(mesh, 'A moving section box holds a tenth. Each kind of cut is made, and not drawn.'),
  methods: cutsAlone(boxCut(mesh), boxCut(mesh, OBLIQUE_BOX)),
  targets: [],
});
