// Closes each plane's trimmed contour along the lines where it meets other planes. The contour's own points are never
// recomputed, so a cap fits the cut surface bit for bit.
import { type Edge, mergeNear, splitEdges } from './contacts.js';
import { type ContourData, type Crossing, distanceTo } from './contour.js';
import { type Chooser, Edges } from '../solid/edges.js';
import { boundsOf, crossingSign, type Flat, Frame, turn } from './frame.js';
import { advance, cross, dot, norm, subtract, type Vector } from '../base/vector.js';

/** The cap of one plane and part. */
export interface Region extends Crossing {
  readonly frame: Frame;
  /** Its edges along other planes. */
  readonly seams: Edge[];
  /** Its whole boundary, counter-clockwise in the frame around what is solid, less details as small as `noise`. */
  readonly loops: number[][];
  /** Lengths up to this are rounding. */
  readonly noise: number;
}

/** A corner of the convex face that the other planes leave of a plane. */
interface Corner {
  readonly point: Vector;
  /** Whether the edge that starts here lies on another plane, and not clear of the contour. */
  readonly onPlane: boolean;
}

/** A place on the face's border where a seam may start or end. */
interface Stop {
  readonly edge: number;
  readonly along: number;
  readonly point: Vector;
  /** The contour's point here; absent at a corner of the face. */
  readonly number?: number;
  /** By how much the winding number grows from here on. */
  readonly rise: number;
}

function faceOf(frame: Frame, flats: Flat[], others: number[][], noise: number): Corner[] {
  const [u0, v0, u1, v1] = boundsOf(flats);
  const margin = Math.max(u1 - u0, v1 - v0) / 4 + 64 * noise;
  const us = [u0 - margin, u1 + margin, u1 + margin, u0 - margin];
  let corners: Corner[] = us.map((u, i) => ({
    point: frame.lift([u, i < 2 ? v0 - margin : v1 + margin]),
    onPlane: false,
  }));
  for (const plane of others) {
    // A parallel plane keeps all or nothing, and the opposite one in the same place keeps all.
    const slack = norm(cross(plane, frame.plane)) < 2 ** -21 ? noise : 0;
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
function windingsOf(stops: Stop[], face: Corner[], frame: Frame, shortfall: (point: Vector) => number): number[] {
  let level = 0;
  const levels = stops.map(({ rise }) => (level += rise));
  const clear = stops.findIndex(({ edge }) => !face[edge].onPlane);
  if (clear >= 0) return levels.map((value) => value - levels[clear]);

  // Well within the face, as the contour may run along its border. Uneven weights keep it off lines of symmetry.
  const probe = face.reduce(
    (sum, { point }, i) => advance(sum, subtract(point, sum), 1 / (1 + i * 0.93)),
    face[0].point,
  );
  const flats = stops.map(({ point }) => frame.flatten(point));
  const base = levels.reduce(
    (rest, value, i) => rest - value * crossingSign(frame.flatten(probe), flats[i], flats[(i + 1) % flats.length]),
    shortfall(probe),
  );
  return levels.map((value) => value + base);
}

/** Goes as far left as it can, so that regions which touch at a point get a loop each. */
export function leftmost(frame: Frame, points: Vector[]): Chooser {
  return (from, at, ways) => {
    const [a, b] = [frame.flatten(points[from]), frame.flatten(points[at])];
    const angles = ways.map((way) => {
      const c = frame.flatten(points[way]);
      return Math.atan2(turn(a, b, c), (b[0] - a[0]) * (c[0] - b[0]) + (b[1] - a[1]) * (c[1] - b[1]));
    });
    return angles.indexOf(Math.max(...angles));
  };
}

/** The regions of one part's crossings. Corners within the solid are added to `points`. */
function regionsOfPart(crossings: Crossing[], { points, planes, noiseAt }: ContourData): Region[] {
  let noise = 0;
  const open = crossings.map((crossing) => {
    const edges = new Edges();
    for (const { whole, trimmed, kind } of crossing.stretches) {
      noise = Math.max(noise, noiseAt(points[whole[0]]));
      if (kind !== 'sheet') edges.add(...trimmed);
    }
    return { crossing, edges, ends: edges.imbalance() };
  });

  // Three faces or more compute each corner, and all must use one point for it.
  const junctions = [...new Set(open.flatMap(({ ends }) => [...ends.keys()]))];
  const numberOf = ({ number, point }: Stop): number =>
    number ??
    junctions.find((other) => norm(subtract(points[other], point)) <= noise) ??
    junctions[junctions.push(points.push(point.map(Math.fround) as Vector) - 1) - 1];

  const closed = open.map(({ crossing, edges, ends }) => {
    const { plane, stretches } = crossing;
    const frame = new Frame(planes[plane]);
    const flats = stretches.flatMap(({ whole }) => whole.map((point) => frame.flatten(points[point])));
    const face = faceOf(frame, flats, planes.toSpliced(plane, 1), noise);
    const stops = face.length ? stopsOf(face, ends, points) : [];
    const shortfall = (point: Vector): number =>
      frame.windingAt(point, stretches, points) - frame.windingAt(point, stretches, points, 'trimmed');

    const seams: Edge[] = [];
    (stops.length ? windingsOf(stops, face, frame, shortfall) : []).forEach((winding, i) => {
      for (let copies = Math.abs(winding); copies; copies--) {
        const [from, to] = [numberOf(stops[i]), numberOf(stops[(i + 1) % stops.length])];
        seams.push(winding > 0 ? [from, to] : [to, from]);
      }
    });
    for (const seam of seams) edges.add(...seam);
    return { region: { ...crossing, frame, seams, noise }, edges: edges.list() };
  });

  // Planes through edges and corners leave spikes, and points an ulp apart, on which a triangulation would fold.
  const merged = mergeNear(
    closed.flatMap(({ edges }) => edges.flat()),
    points,
    noise / 2,
  );
  return closed.map(({ region, edges }) => {
    const { frame } = region;
    const joined = edges.map(([from, to]): Edge => [merged.get(from)!, merged.get(to)!]);
    const tidy = splitEdges(joined, (point) => frame.flatten(points[point]), noise / 4);
    return { ...region, loops: tidy.walk(leftmost(frame, points)).loops };
  });
}

/** Each part's regions. */
export function regionsOf(contour: ContourData): Map<number, Region[]> {
  const byPart = new Map<number, Crossing[]>();
  for (const crossing of contour.crossings) byPart.set(crossing.part, [...(byPart.get(crossing.part) ?? []), crossing]);
  return new Map([...byPart].map(([part, crossings]) => [part, regionsOfPart(crossings, contour)]));
}
