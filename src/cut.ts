import { Cutter, formatOfCut } from './clip/cutter.js';
import { countSlices, geometryOf, geometrySlices, knownVertices } from './clip/geometry.js';
import type { ClipMesh } from './clip/mesh.js';
import { type Selector, withSnapshot } from './clip/snapshot.js';
import type { CutOptions, Geometry } from './clip/types.js';
import type { CappedGeometry, Hit, Section } from './section/types.js';
import type { Cut, Mesh } from './types.js';

/** The public cut: the clipper's, with the queries on its result. */
export class MeshCut extends Cutter implements Cut {
  constructor(
    readonly mesh: ClipMesh & Mesh,
    options: CutOptions,
  ) {
    super(mesh, formatOfCut(mesh, options));
  }

  read(options: { caps: true }): Promise<CappedGeometry>;
  read(options?: { caps?: boolean }): Promise<Geometry>;
  async read(): Promise<Geometry> {
    const known = knownVertices(this);
    const select: Selector = ({ drawn }, needs) => drawn.flatMap((piece, i) => geometrySlices(piece, needs[i], known));
    return withSnapshot(this, 'read', select, (snapshot) =>
      geometryOf(this, snapshot, snapshot.encoded.output.drawn, known),
    );
  }

  async count(): Promise<number> {
    const select: Selector = ({ drawn }) => drawn.flatMap(countSlices);
    return withSnapshot(this, 'count', select, ({ encoded, wordsOf }) => {
      const indexCount = encoded.output.drawn.reduce((sum, { launch }) => sum + wordsOf(launch)[0], 0);
      return indexCount / this.mesh.format.arity;
    });
  }

  sections(): Promise<Section[]> {
    throw new Error('sections: not built yet');
  }

  pick(): Promise<Hit | null> {
    throw new Error('pick: not built yet');
  }
}
