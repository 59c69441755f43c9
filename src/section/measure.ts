// Loops, chains, area and perimeter of each region.
import type { Snapshot } from '../query/snapshot.js';
import { readContour } from './contour.js';
import { CRACK } from '../solid/cracks.js';
import { Edges } from '../solid/edges.js';
import { signedArea } from './frame.js';
import { leftmost, type Region, regionsOf } from './regions.js';
import type { SolidReading } from '../solid/reading.js';
import type { Section } from './types.js';
import { unionOf } from './union.js';
import { norm, subtract, unit, type Vector } from '../base/vector.js';

const total = <T>(items: T[], value: (item: T) => number): number => items.reduce((sum, item) => sum + value(item), 0);

function lengthOf(path: Vector[], closed: boolean): number {
  let length = closed ? norm(subtract(path[0], path.at(-1)!)) : 0;
  for (let i = 1; i < path.length; i++) length += norm(subtract(path[i], path[i - 1]));
  return length;
}

/** The same loop from its least point on, so that it does not depend on the order of triangles. */
function fromLeast(loop: Vector[]): Vector[] {
  const precedes = (a: Vector, b: Vector): boolean => (a[0] - b[0] || a[1] - b[1] || a[2] - b[2]) < 0;
  const start = loop.reduce((least, point, i) => (precedes(point, loop[least]) ? i : least), 0);
  return [...loop.slice(start), ...loop.slice(0, start)];
}

/** The contour of the real surface, where it differs from the cap's boundary. */
function realPaths({ stretches, seams, frame }: Region, points: Vector[]): ReturnType<Edges['walk']> | null {
  if (stretches.every(({ kind }) => kind === 'solid' || kind === 'sliver')) return null;
  const real = stretches.filter(({ kind }) => kind !== 'patch');
  const edges = new Edges();
  for (const ends of [...real.map(({ trimmed }) => trimmed), ...seams]) edges.add(...ends);
  return edges.walk(leftmost(frame, points));
}

function measure(region: Region, points: Vector[]): { area: number; loops: Vector[][]; chains: Vector[][] } {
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
    area: total(boundary, areaOf),
    loops: real ? real.loops.map(place).filter(hasArea) : boundary,
    chains: real ? real.chains.map(place) : [],
  };
}

export function sectionsOf(snapshot: Snapshot, reading: SolidReading): Section[] {
  const { view } = snapshot.encoded;
  const contour = readContour(snapshot, reading);
  const turned = (path: Vector[]): Vector[] => (view.keepOutside ? path.reverse() : path);
  return [...regionsOf(contour, view.origin).values()]
    .flat()
    .flatMap((region) => {
      const { area, loops, chains } = measure(region, contour.points);
      if (!area && !loops.length && !chains.length) return [];
      return {
        plane: view.planeIds[region.plane],
        part: region.part,
        area,
        perimeter: total(loops, (loop) => lengthOf(loop, true)) + total(chains, (chain) => lengthOf(chain, false)),
        loops: loops.map((loop) => Float32Array.from(fromLeast(turned(loop)).flat())),
        chains: chains.map((chain) => Float32Array.from(turned(chain).flat())),
        normal: unit(region.frame.plane, view.keepOutside ? 1 : -1),
        open: reading.openParts.has(region.part),
      };
    })
    .sort((a, b) => a.plane - b.plane || a.part - b.part);
}
