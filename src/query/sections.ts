import { determinantOf, normalMatrixOf, transformDirection, transformPoint } from '../base/affine.js';
import { norm, unit, type Vector } from '../base/vector.js';
import type { Cutter } from '../clip/cutter.js';
import { contourSlices, readContour } from '../readback/contour.js';
import { type PlacedSegments, placedSegments } from '../readback/placed.js';
import { withSnapshot } from '../readback/snapshot.js';
import { measureContour, total } from '../section/measure.js';
import { lengthOf } from '../section/projection.js';
import type { SolidReading } from '../solid/reading.js';
import type { Section } from './types.js';

/** The same loop from its least point on, so that it does not depend on the order of triangles. */
function fromLeast(loop: Vector[]): Vector[] {
  const precedes = (a: Vector, b: Vector): boolean => (a[0] - b[0] || a[1] - b[1] || a[2] - b[2]) < 0;
  const start = loop.reduce((least, point, i) => (precedes(point, loop[least]) ? i : least), 0);
  return [...loop.slice(start), ...loop.slice(0, start)];
}

function sectionsOf(placed: PlacedSegments, reading: SolidReading): Section[] {
  const { view, matrix, instance } = placed;
  if (!placed.segments.length) return [];
  const contour = readContour(placed, reading);
  const normalMatrix = normalMatrixOf(matrix);
  const isTurned = view.keepOutside !== determinantOf(matrix) < 0;
  const inCutSpace = (path: Vector[]): Vector[] => {
    const points = instance === undefined ? path : path.map((point) => transformPoint(matrix, point));
    return isTurned ? points.reverse() : points;
  };
  return measureContour(contour).map((measured) => {
    const [loops, chains] = [measured.loops.map(inCutSpace), measured.chains.map(inCutSpace)];
    const plane = contour.planes[measured.plane];
    const normal = transformDirection(normalMatrix, plane);
    return {
      plane: view.planeIds[measured.plane],
      part: measured.part,
      ...(instance !== undefined && { instance }),
      area: measured.area * (norm(normal) / norm(plane)),
      perimeter: total(loops, (loop) => lengthOf(loop, true)) + total(chains, (chain) => lengthOf(chain, false)),
      loops: loops.map((loop) => Float32Array.from(fromLeast(loop).flat())),
      chains: chains.map((chain) => Float32Array.from(chain.flat())),
      normal: unit(normal, view.keepOutside ? 1 : -1),
      open: reading.openParts.has(measured.part),
    };
  });
}

export const sections = (cutter: Cutter, reading: SolidReading): Promise<Section[]> =>
  withSnapshot(cutter, 'sections', contourSlices, (snapshot) =>
    placedSegments(snapshot)
      .flatMap((placed) => sectionsOf(placed, reading))
      .sort((a, b) => a.plane - b.plane || (a.instance ?? a.part) - (b.instance ?? b.part)),
  );
