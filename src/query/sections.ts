import { unit, type Vector } from '../base/vector.js';
import type { Cutter } from '../clip/cutter.js';
import { measureContour, total } from '../section/measure.js';
import { lengthOf } from '../section/projection.js';
import type { Section } from './types.js';
import type { SolidReading } from '../solid/reading.js';
import { contourSlices, readContour } from './contour.js';
import { type Snapshot, withSnapshot } from './snapshot.js';

/** The same loop from its least point on, so that it does not depend on the order of triangles. */
function fromLeast(loop: Vector[]): Vector[] {
  const precedes = (a: Vector, b: Vector): boolean => (a[0] - b[0] || a[1] - b[1] || a[2] - b[2]) < 0;
  const start = loop.reduce((least, point, i) => (precedes(point, loop[least]) ? i : least), 0);
  return [...loop.slice(start), ...loop.slice(0, start)];
}

function sectionsOf(snapshot: Snapshot, reading: SolidReading): Section[] {
  const { view } = snapshot.encoded;
  const contour = readContour(snapshot, reading);
  const turned = (path: Vector[]): Vector[] => (view.keepOutside ? path.reverse() : path);
  return measureContour(contour)
    .map(({ part, plane, area, loops, chains }) => ({
      plane: view.planeIds[plane],
      part,
      area,
      perimeter: total(loops, (loop) => lengthOf(loop, true)) + total(chains, (chain) => lengthOf(chain, false)),
      loops: loops.map((loop) => Float32Array.from(fromLeast(turned(loop)).flat())),
      chains: chains.map((chain) => Float32Array.from(turned(chain).flat())),
      normal: unit(contour.planes[plane], view.keepOutside ? 1 : -1),
      open: reading.openParts.has(part),
    }))
    .sort((a, b) => a.plane - b.plane || a.part - b.part);
}

export const sections = (cutter: Cutter, reading: SolidReading): Promise<Section[]> =>
  withSnapshot(cutter, 'sections', contourSlices, (snapshot) => sectionsOf(snapshot, reading));
