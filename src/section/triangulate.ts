import earcut from 'earcut';
import { boundsOf, crossingSign, type Flat, signedArea, turn } from './frame.js';
import type { Region } from './regions.js';
import type { Vector } from '../base/vector.js';

interface Ring {
  readonly numbers: number[];
  readonly flats: Flat[];
  readonly area: number;
  readonly bounds: number[];
  readonly holes: Ring[];
}

function encloses(outer: Ring, hole: Ring): boolean {
  if (!outer.bounds.every((bound, k) => (k < 2 ? bound <= hole.bounds[k] : bound >= hole.bounds[k]))) return false;
  // The middle of an edge, as a corner may touch the outer loop.
  const [a, b] = hole.flats;
  const probe: Flat = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
  const { flats } = outer;
  return (
    flats.reduce((winding, flat, i) => winding + crossingSign(probe, flat, flats[(i + 1) % flats.length]), 0) !== 0
  );
}

/**
 * Triangles that fill the region, as numbers of points. Bodies that overlap are each filled, so that each is closed.
 * Points along a straight edge may be left out; `stitch` puts them back.
 */
export function triangulate({ loops, frame }: Region, points: Vector[]): number[] {
  const rings = loops
    .map((numbers): Ring => {
      const flats = numbers.map((point) => frame.flatten(points[point]));
      return { numbers, flats, area: signedArea(flats), bounds: boundsOf(flats), holes: [] };
    })
    .filter(({ area }) => area)
    .sort((a, b) => Math.abs(a.area) - Math.abs(b.area));
  const outers = rings.filter(({ area }) => area > 0);
  const strays = rings.filter(
    (ring) =>
      ring.area < 0 && !outers.find((outer) => outer.area >= -ring.area && encloses(outer, ring))?.holes.push(ring),
  );

  return [...outers, ...strays].flatMap((outer) => {
    const all = [outer, ...outer.holes];
    const numbers = all.flatMap((ring) => ring.numbers);
    const flats = all.flatMap((ring) => ring.flats);
    let end = 0;
    const holeStarts = all.slice(0, -1).map((ring) => (end += ring.flats.length));
    const corners = earcut(flats.flat(), holeStarts);
    let area = 0;
    for (let i = 0; i < corners.length; i += 3)
      area += turn(flats[corners[i]], flats[corners[i + 1]], flats[corners[i + 2]]);
    return (area * outer.area < 0 ? corners.reverse() : corners).map((corner) => numbers[corner]);
  });
}
