import type { Cutter } from '../clip/cutter.js';
import { contourSlices, geometrySlices, knownVertices, type Selector, withSnapshot } from './snapshot.js';
import type { Cut } from '../types.js';
import type { SolidReading } from '../solid/reading.js';
import type { CappedGeometry } from '../section/types.js';

/** Copies what the capped solid needs at the call, and only then loads the triangulation. */
export function readCapped(cut: Cutter & Cut, reading: SolidReading): Promise<CappedGeometry> {
  const { mesh, format } = cut.setup;
  const known = knownVertices(cut);
  const select: Selector = (output, needs) => [
    ...contourSlices(output, needs),
    ...output.pieces.flatMap((piece, i) => geometrySlices(piece, needs[i], known, reading.flagged)),
  ];
  return withSnapshot(cut, 'read', select, async (snapshot) => {
    const { view, meshVersion } = snapshot.encoded;
    if (!view.viewPlaneCount && !format.transforms) {
      return (await import('./capped.js')).cappedOf(cut, snapshot, reading, known);
    }
    const { recut } = await import('./recut.js');
    if (meshVersion !== mesh.updater.meshVersion) {
      throw new Error('read: caps in clip space or a view volume need the mesh as it was, but it has been updated');
    }
    return recut(cut.mesh, view, cut.fields);
  });
}
