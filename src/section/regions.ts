// Makes closed loops of each plane's contour, free of what rounding adds to them.
import { cached } from '../base/cached.js';
import { norm, subtract, type Vector } from '../base/vector.js';
import { type Edge, Edges } from '../solid/edges.js';
import { contactsOf, mergeNear, splitEdges } from './contacts.js';
import type { ContourSegment, PlaneContour } from './contour.js';
import { leftmost, lengthOf, type Point2, Projection } from './projection.js';
import { type OpenContour, type SeamEnd, seamsOf } from './seams.js';
import type { EvenSpace } from './space.js';

/** The cap of one plane and part. */
export interface Region extends PlaneContour {
  readonly projection: Projection;
  /** Its edges along other planes. */
  readonly seams: Edge[];
  /** Its whole boundary, counter-clockwise in the projection around what is solid, less details as small as `noise`. */
  readonly loops: number[][];
  /** Lengths up to this are rounding. */
  readonly noise: number;
}

/** In units of the worst rounding: a loop that is longer than this, and not narrower, is a thin wall. */
const THIN_WALL = { length: 256, width: 1 / 32 };

function edgesOf(segments: ContourSegment[], which: 'whole' | 'trimmed'): Edges {
  const edges = new Edges();
  for (const segment of segments) if (segment.kind !== 'sheet') edges.add(...segment[which]);
  return edges;
}

/** `noise` is the worst that rounding can do. A wall that is thinner is real all the same, and must not be tidied away. */
function noiseBelowWalls({ segments, projection }: OpenContour, points: Vector[], noise: number): number {
  let least = noise;
  for (const numbers of edgesOf(segments, 'whole').loops()) {
    const loop = numbers.map((point) => points[point]);
    const width = projection.widthOf(loop);
    const isWall = width >= THIN_WALL.width * noise && lengthOf(loop, true) > THIN_WALL.length * noise;
    if (isWall) least = Math.min(least, width / 2);
  }
  return least;
}

/** The regions of one part's contours. Corners within the solid are added to `points`. */
function regionsOfPart(contours: PlaneContour[], { points, planes, noiseOf }: EvenSpace): Region[] {
  let worstNoise = 0;
  const open = contours.map((contour) => {
    for (const { whole } of contour.segments) worstNoise = Math.max(worstNoise, noiseOf(whole[0]));
    const edges = edgesOf(contour.segments, 'trimmed');
    return { ...contour, projection: new Projection(planes[contour.plane]), edges, ends: edges.imbalance() };
  });
  const noise = Math.min(...open.map((contour) => noiseBelowWalls(contour, points, worstNoise)));

  // Three faces or more compute each corner, and all must use one point for it.
  const junctions = [...new Set(open.flatMap(({ ends }) => [...ends.keys()]))];
  const numberOf = ({ number, point }: SeamEnd): number =>
    number ??
    junctions.find((other) => norm(subtract(points[other], point)) <= worstNoise) ??
    junctions[junctions.push(points.push(point.map(Math.fround) as Vector) - 1) - 1];

  const closed = open.map((contour) => {
    const { part, plane, segments, projection, edges } = contour;
    const ends = seamsOf(contour, planes.toSpliced(plane, 1), points, worstNoise);
    const seams = ends.map(([from, to]): Edge => [numberOf(from), numberOf(to)]);
    for (const seam of seams) edges.add(...seam);
    return { region: { part, plane, segments, projection, seams, noise }, edges: edges.list() };
  });

  // Planes through edges and corners leave spikes, and points an ulp apart, which would become triangles of no area.
  const used = closed.flatMap(({ edges }) => edges.flat());
  const merged = mergeNear(used, points, noise / 2);
  return closed.map(({ region, edges }) => {
    const { projection } = region;
    const joined = edges.map(([from, to]): Edge => [merged.get(from)!, merged.get(to)!]);
    const flatOf = (point: number): Point2 => projection.flatten(points[point]);
    const tidy = splitEdges(joined, contactsOf(joined, flatOf, noise / 4), flatOf);
    return { ...region, loops: tidy.loops(leftmost(projection, points)) };
  });
}

/** Each part's regions. */
export function regionsOf(contours: PlaneContour[], space: EvenSpace): Map<number, Region[]> {
  const byPart = new Map<number, PlaneContour[]>();
  for (const contour of contours) cached(byPart, contour.part, () => []).push(contour);
  return new Map([...byPart].map(([part, own]) => [part, regionsOfPart(own, space)]));
}
