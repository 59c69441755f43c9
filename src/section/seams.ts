// Closes a plane's trimmed contour along the lines where it meets other planes. The contour's own points are never
// recomputed, so a cap fits the cut surface bit for bit.
import { advance, cross, dot, norm, subtract, type Vector } from '../base/vector.js';
import { type ContourSegment, distanceTo } from './contour.js';
import { boundsOf, crossingSign, type Point2, type Projection } from './projection.js';

/** One plane's contour, before it is closed. */
export interface OpenContour {
  readonly projection: Projection;
  readonly segments: ContourSegment[];
  /** At each loose end of the trimmed contour, the segments that arrive less those that leave. */
  readonly ends: Map<number, number>;
}

/** An end of a seam. */
export interface SeamEnd {
  readonly point: Vector;
  /** The contour's point here; absent at a corner of the face. */
  readonly number?: number;
}

/** A corner of the convex face that the other planes leave of a plane. */
interface Corner {
  readonly point: Vector;
  /** Whether the edge that starts here lies on another plane, and not clear of the contour. */
  readonly onPlane: boolean;
}

/** A place on the face's border where a seam may start or end. */
interface Stop extends SeamEnd {
  readonly edge: number;
  readonly along: number;
  /** By how much the winding number grows from here on. */
  readonly rise: number;
}

function faceOf(projection: Projection, flats: Point2[], others: number[][], noise: number): Corner[] {
  const [u0, v0, u1, v1] = boundsOf(flats);
  const margin = Math.max(u1 - u0, v1 - v0) / 4 + 64 * noise;
  const us = [u0 - margin, u1 + margin, u1 + margin, u0 - margin];
  let corners: Corner[] = us.map((u, i) => ({
    point: projection.lift([u, i < 2 ? v0 - margin : v1 + margin]),
    onPlane: false,
  }));
  for (const plane of others) {
    // A parallel plane keeps all or nothing, and the opposite one in the same place keeps all.
    const slack = norm(cross(plane, projection.plane)) < 2 ** -21 ? noise : 0;
    corners = corners.flatMap((corner, i) => {
      const next = corners[(i + 1) % corners.length].point;
      const [a, b] = [distanceTo(plane, corner.point) + slack, distanceTo(plane, next) + slack];
      if (a < 0 === b < 0) return a < 0 ? [] : [corner];
      const point = advance(corner.point, subtract(next, corner.point), a / (a - b));
      return a < 0 ? [{ point, onPlane: corner.onPlane }] : [corner, { point, onPlane: true }];
    });
  }
  return corners;
}

/** The corners of the face and the loose ends of the contour, in order around the face. */
function stopsOf(face: Corner[], ends: Map<number, number>, points: Vector[]): Stop[] {
  const stops: Stop[] = face.map(({ point }, edge) => ({ edge, along: -1, point, rise: 0 }));
  for (const [number, rise] of ends) {
    const point = points[number];
    let nearest = { gap: Infinity, edge: 0, along: 0 };
    face.forEach((corner, edge) => {
      const direction = subtract(face[(edge + 1) % face.length].point, corner.point);
      const offset = subtract(point, corner.point);
      const along = Math.min(Math.max(dot(offset, direction) / dot(direction, direction) || 0, 0), 1);
      const gap = norm(advance(offset, direction, -along));
      if (gap < nearest.gap) nearest = { gap, edge, along };
    });
    stops.push({ ...nearest, point, number, rise });
  }
  return stops.sort((a, b) => a.edge - b.edge || a.along - b.along || a.rise - b.rise);
}

/**
 * The winding number from each stop to the next. The rises fix it up to a constant: the face may lie wholly within the
 * solid. `shortfall` is the true winding number at a point, less what the trimmed contour adds to it.
 */
function windingsOf(
  stops: Stop[],
  face: Corner[],
  projection: Projection,
  shortfall: (point: Vector) => number,
): number[] {
  let level = 0;
  const levels = stops.map(({ rise }) => (level += rise));
  const clear = stops.findIndex(({ edge }) => !face[edge].onPlane);
  if (clear >= 0) return levels.map((value) => value - levels[clear]);

  // Well within the face, as the contour may run along its border. Uneven weights keep it off lines of symmetry.
  const probe = face.reduce(
    (sum, { point }, i) => advance(sum, subtract(point, sum), 1 / (1 + i * 0.93)),
    face[0].point,
  );
  const flats = stops.map(({ point }) => projection.flatten(point));
  const base = levels.reduce(
    (rest, value, i) => rest - value * crossingSign(projection.flatten(probe), flats[i], flats[(i + 1) % flats.length]),
    shortfall(probe),
  );
  return levels.map((value) => value + base);
}

/** The edges, along the `others` of the planes, that close the contour. */
export function seamsOf(
  { projection, segments, ends }: OpenContour,
  others: number[][],
  points: Vector[],
  noise: number,
): [SeamEnd, SeamEnd][] {
  if (!others.length && !ends.size) return [];
  const flats = segments.flatMap(({ whole }) => whole.map((point) => projection.flatten(points[point])));
  const face = faceOf(projection, flats, others, noise);
  if (!face.length) return [];
  const stops = stopsOf(face, ends, points);
  const shortfall = (point: Vector): number =>
    projection.windingAt(point, segments, points) - projection.windingAt(point, segments, points, 'trimmed');
  return windingsOf(stops, face, projection, shortfall).flatMap((winding, i) => {
    const [from, to] = [stops[i], stops[(i + 1) % stops.length]];
    return Array<[SeamEnd, SeamEnd]>(Math.abs(winding)).fill(winding > 0 ? [from, to] : [to, from]);
  });
}
