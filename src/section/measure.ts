// Loops, chains, area and perimeter of each region.
import type { ContourData } from './contour.js';
import { CRACK } from '../solid/cracks.js';
import { Edges } from '../solid/edges.js';
import { signedArea } from './frame.js';
import { leftmost, type Region, regionsOf } from './regions.js';
import { unionOf } from './union.js';
import { norm, subtract, type Vector } from '../base/vector.js';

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

export function lengthOf(path: Vector[], closed: boolean): number {
  let length = closed ? norm(subtract(path[0], path.at(-1)!)) : 0;
  for (let i = 1; i < path.length; i++) length += norm(subtract(path[i], path[i - 1]));
  return length;
}

/** The contour of the real surface, where it differs from the cap's boundary. */
function realPaths({ stretches, seams, frame }: Region, points: Vector[]): ReturnType<Edges['walk']> | null {
  if (stretches.every(({ kind }) => kind === 'solid' || kind === 'sliver')) return null;
  const real = stretches.filter(({ kind }) => kind !== 'patch');
  const edges = new Edges();
  for (const ends of [...real.map(({ trimmed }) => trimmed), ...seams]) edges.add(...ends);
  return edges.walk(leftmost(frame, points));
}

function measure(region: Region, points: Vector[]): Measured {
  const { frame, noise } = region;
  const place = (path: number[]): Vector[] => path.map((point) => points[point]);
  const areaOf = (loop: Vector[]): number => signedArea(loop.map((point) => frame.flatten(point))) * frame.stretch;
  const all = region.loops.map(place);
  // Faces that overlap at a crack make the contour curl there.
  const cracked = region.stretches.some(({ kind }) => kind === 'sliver');
  const curl = cracked
    ? CRACK * all.reduce((most, loop) => Math.max(most, norm(subtract(loop[0], loop[loop.length >> 1]))), 0)
    : 0;
  const hasArea = (loop: Vector[]): boolean => {
    const length = lengthOf(loop, true);
    return length > curl && Math.abs(areaOf(loop)) > (length * noise) / 8;
  };
  const own = all.filter(hasArea);
  const boundary = own.length ? unionOf(own, frame).filter(hasArea) : own;
  const real = realPaths(region, points);
  return {
    part: region.part,
    plane: region.plane,
    area: total(boundary, areaOf),
    loops: real ? real.loops.map(place).filter(hasArea) : boundary,
    chains: real ? real.chains.map(place) : [],
  };
}

/** The sections that are not empty. */
export function measureContour(contour: ContourData): Measured[] {
  return [...regionsOf(contour).values()]
    .flat()
    .map((region) => measure(region, contour.points))
    .filter(({ area, loops, chains }) => area || loops.length || chains.length);
}
