// Loops, chains, area and perimeter of each region.
import { norm, subtract, type Vector } from '../base/vector.js';
import { CRACK } from '../solid/cracks.js';
import { Edges, type Paths } from '../solid/edges.js';
import type { ContourData } from './contour.js';
import { leftmost, lengthOf, Projection } from './projection.js';
import { type Region, regionsOf } from './regions.js';
import { type EvenSpace, evenSpaceOf } from './space.js';
import { unionOf } from './union.js';

/** The section of one part by one plane. Outer loops run counter-clockwise as seen from the side that the plane removes. */
export interface Measured {
  readonly part: number;
  readonly plane: number;
  readonly area: number;
  readonly loops: Vector[][];
  readonly chains: Vector[][];
}

export const total = <T>(items: T[], value: (item: T) => number): number =>
  items.reduce((sum, item) => sum + value(item), 0);

/** The contour of the real surface, where it differs from the cap's boundary. */
function realPaths({ segments, seams, projection }: Region, points: Vector[]): Paths | null {
  if (segments.every(({ kind }) => kind === 'solid' || kind === 'sliver')) return null;
  const edges = new Edges();
  for (const { kind, trimmed } of segments) if (kind !== 'patch') edges.add(...trimmed);
  // A patch that lies in the plane takes the rim of its hole with it.
  for (const { kind, trimmed } of segments) if (kind === 'patch') edges.cancel(...trimmed);
  for (const seam of seams) edges.add(...seam);
  return edges.walk(leftmost(projection, points));
}

function measure(region: Region, { points, restore }: EvenSpace, inMesh: Projection): Measured {
  const { projection, noise } = region;
  const place = (path: number[]): Vector[] => path.map((point) => points[point]);
  const placeInMesh = (path: number[]): Vector[] => place(path).map(restore);
  const extentOf = (loop: Vector[]): number => norm(subtract(loop[0], loop[Math.floor(loop.length / 2)]));
  // Faces that overlap at a crack make the contour curl there.
  const isCracked = region.segments.some(({ kind }) => kind === 'sliver');
  const curl = isCracked
    ? CRACK * region.loops.reduce((most, loop) => Math.max(most, extentOf(placeInMesh(loop))), 0)
    : 0;
  const hasArea = (loop: number[]): boolean =>
    projection.widthOf(place(loop)) > noise / 4 && (!curl || lengthOf(placeInMesh(loop), true) > curl);

  const boundary = unionOf(region.loops.filter(hasArea), points, projection).filter(hasArea).map(placeInMesh);
  const real = realPaths(region, points);
  return {
    part: region.part,
    plane: region.plane,
    area: total(boundary, (loop) => inMesh.areaOf(loop)),
    loops: real ? real.loops.filter(hasArea).map(placeInMesh) : boundary,
    chains: real ? real.chains.map(placeInMesh) : [],
  };
}

/** The sections that are not empty. */
export function measureContour(contour: ContourData): Measured[] {
  const space = evenSpaceOf(contour);
  const projections = contour.planes.map((plane) => new Projection(plane));
  return [...regionsOf(contour.contours, space).values()]
    .flat()
    .map((region) => measure(region, space, projections[region.plane]))
    .filter(({ area, loops, chains }) => area || loops.length || chains.length);
}
