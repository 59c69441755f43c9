// Makes the caps of one part fit its cut surface edge for edge, whatever rounding and the triangulation did.
import { dot, norm, normalOf, subtract, type Vector } from '../base/vector.js';
import { Edges, fillLoop } from '../solid/edges.js';
import type { Region } from './regions.js';
import { triangulate } from './triangulate.js';

export interface CapTriangle {
  corners: number[];
  region: Region;
}

const trianglesOf = (corners: number[], region: Region): CapTriangle[] =>
  Array.from({ length: corners.length / 3 }, (_, i) => ({ corners: corners.slice(i * 3, i * 3 + 3), region }));

const normalAt = ([a, b, c]: number[], points: Vector[]): Vector => normalOf(points[a], points[b], points[c]);

/** Longer gaps are runs of points along one line, which any triangles fill with no area. */
const MOST_EARS = 256;

/** Fills a loop by cutting off its smallest ear again and again, so that a loop without area gets none. */
function fillThinly(loop: number[], points: Vector[]): number[] {
  const corners: number[] = [];
  const rest = [...loop];
  const earAt = (i: number): number[] => [rest.at(i - 1)!, rest[i], rest[(i + 1) % rest.length]];
  while (rest.length > 3 && rest.length <= MOST_EARS) {
    const areas = rest.map((_, i) => norm(normalAt(earAt(i), points)));
    const smallest = areas.indexOf(Math.min(...areas));
    fillLoop(earAt(smallest), corners);
    rest.splice(smallest, 1);
  }
  fillLoop(rest, corners);
  return corners;
}

/** Triangles for whatever of the cut's boundary the others leave open. As a rule they have no area. */
function fillGaps(regions: Region[], triangles: CapTriangle[], points: Vector[]): CapTriangle[] {
  const gaps = new Edges();
  const regionAt = new Map<number, Region>();
  for (const region of regions) {
    for (const { trimmed, kind } of region.segments) {
      if (kind !== 'sheet') gaps.add(...trimmed);
      regionAt.set(trimmed[0], region);
    }
  }
  for (const { corners } of triangles) for (let k = 0; k < 3; k++) gaps.add(corners[(k + 1) % 3], corners[k]);
  return gaps
    .tightLoops((a, b) => norm(subtract(points[a], points[b])))
    .flatMap((loop) => trianglesOf(fillThinly(loop, points), regionAt.get(loop[0]) ?? regions[0]));
}

/** If one corner lies on the edge between the others, the corners from that edge's start on. */
function flatCorners({ corners, region: { noise } }: CapTriangle, points: Vector[]): number[] | undefined {
  const height = norm(normalAt(corners, points));
  for (let k = 0; k < 3; k++) {
    const a = corners[k];
    const b = corners[(k + 1) % 3];
    const middle = corners[(k + 2) % 3];
    if (height > noise * norm(subtract(points[a], points[b]))) continue;
    if (dot(subtract(points[a], points[middle]), subtract(points[b], points[middle])) < 0) return [a, b, middle];
  }
  return undefined;
}

/** A flat triangle is a T-junction in disguise. Flipping its long edge splits the neighbour at its middle corner. */
function flipFlat(triangles: CapTriangle[], points: Vector[]): void {
  const flat = new Map<CapTriangle, number[]>();
  for (const triangle of triangles) {
    const corners = flatCorners(triangle, points);
    if (corners) flat.set(triangle, corners);
  }
  if (!flat.size) return;

  const owners = new Map<number, CapTriangle>();
  const key = (from: number, to: number): number => from * points.length + to;
  const own = (triangle: CapTriangle, corners: number[]): void => {
    triangle.corners = corners;
    corners.forEach((from, k) => owners.set(key(from, corners[(k + 1) % 3]), triangle));
  };
  for (const triangle of triangles) own(triangle, triangle.corners);

  // A flat triangle behind another waits until that one has been flipped.
  const queue = [...flat.keys()];
  for (const triangle of queue) {
    if (!flat.has(triangle)) continue;
    const [a, b, middle] = flat.get(triangle)!;
    const neighbour = owners.get(key(b, a));
    if (!neighbour || flat.has(neighbour) || !neighbour.corners.includes(a) || !neighbour.corners.includes(b)) continue;
    const far = neighbour.corners.find((corner) => corner !== a && corner !== b)!;
    if (far === middle || owners.has(key(far, middle)) || owners.has(key(middle, far))) continue;
    // Where the outline curves a little, the middle corner may not see the far one.
    const facing = normalAt([b, a, far], points);
    if (dot(normalAt([middle, a, far], points), facing) <= 0 || dot(normalAt([b, middle, far], points), facing) <= 0)
      continue;
    owners.delete(key(a, b));
    owners.delete(key(b, a));
    own(triangle, [middle, a, far]);
    own(neighbour, [b, middle, far]);
    triangle.region = neighbour.region;
    flat.delete(triangle);
    for (const behind of [owners.get(key(a, middle)), owners.get(key(middle, b))]) if (behind) queue.push(behind);
  }
}

/** The caps of one part, wound for a cut that keeps the inside. Their boundary is exactly the trimmed contour. */
export function stitch(regions: Region[], points: Vector[]): CapTriangle[] {
  const filled = regions.flatMap((region) => trianglesOf(triangulate(region, points), region));
  const triangles = filled.concat(fillGaps(regions, filled, points));
  flipFlat(triangles, points);
  return triangles;
}
