// `cut.read()`, with caps and without.
import type { Cutter } from '../clip/cutter.js';
import type { EncodeView } from '../planes/view.js';
import { contourSlices } from '../readback/contour.js';
import { geometryOf, geometrySlices, knownVertices } from '../readback/geometry.js';
import { instancesOf } from '../readback/instances.js';
import { originSlices } from '../readback/origins.js';
import { type Selector, withSnapshot } from '../readback/snapshot.js';
import type { Geometry } from '../readback/types.js';
import type { SolidReading } from '../solid/reading.js';
import type { CappedGeometry } from './types.js';

export function read(cutter: Cutter): Promise<Geometry> {
  const known = knownVertices(cutter);
  const { patchChunks } = cutter.setup.mesh;
  const select: Selector = (_, sizes) =>
    [...sizes].flatMap(([batch, own]) => (patchChunks.includes(batch.chunk) ? [] : geometrySlices(batch, own, known)));
  return withSnapshot(cutter, 'read', select, (snapshot) =>
    cutter.assembly
      ? instancesOf(cutter, snapshot, known)
      : geometryOf(cutter, snapshot, snapshot.encoded.drawn, known),
  );
}

/**
 * `reading` is absent for lines and points, which have no caps. Caps fit a cut by user planes in the mesh's space. For
 * clip space or a view volume, `cutAgain` must make it that way.
 */
export async function readCapped(
  cutter: Cutter,
  reading: SolidReading | undefined,
  cutAgain: (view: EncodeView) => Promise<CappedGeometry>,
): Promise<CappedGeometry> {
  if (!reading) {
    const geometry = await read(cutter);
    const parts = geometry.parts.map((part) => ({ ...part, capCount: 0, volume: 0, open: true }));
    return { ...geometry, parts, volume: 0 };
  }

  const { format } = cutter.setup;
  const known = knownVertices(cutter);
  const select: Selector = (output, sizes) => [
    ...contourSlices(output, sizes),
    ...[...sizes].flatMap(([batch, own]) => [
      ...geometrySlices(batch, own, known),
      ...(reading.flagged ? originSlices(batch, own) : []),
    ]),
  ];
  return withSnapshot(cutter, 'read', select, async (snapshot) => {
    const { view, version } = snapshot.encoded;
    // Loaded only now, as it brings the triangulation.
    const { cappedOf, cappedInstancesOf } = await import('./solids.js');
    if (!view.viewPlaneCount && format.space === 'object') {
      return (cutter.assembly ? cappedInstancesOf : cappedOf)(cutter, snapshot, reading, known);
    }
    if (version !== cutter.version) {
      throw new Error('read: caps in clip space or a view volume need the mesh as it was, but it has been updated');
    }
    return cutAgain(view);
  });
}
