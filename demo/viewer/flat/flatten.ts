import type { Section } from 'webgpu-clip';
import { advance, dot, pointIn, pointsIn, scale, tangents, type Vec3 } from '../math/vec3.js';

export type Point = [number, number];

/** The sections of one plane as seen from the side that was cut away, with x to the right and y down from (0, 0). */
export interface FlatSections {
  width: number;
  height: number;
  /** One for each section, in their order. `bridged` are those of its chains, closed, that have material inside. */
  outlines: { loops: Point[][]; chains: Point[][]; bridged: Point[][] }[];
  /** From the model's space onto the plane, and back. */
  project(point: Vec3): Point;
  lift(point: Point): Vec3;
}

/** Bridging takes quadratic time. A contour in more pieces than this outlines nothing worth filling. */
const MAX_BRIDGED_CHAINS = 1000;

/** Closes open chains into loops, going on from each end to the nearest start. */
export function bridge(chains: Point[][]): Point[][] {
  const left = new Set(chains.length <= MAX_BRIDGED_CHAINS ? chains : []);
  const loops: Point[][] = [];
  for (const first of left) {
    const pieces = [];
    let next = first;
    do {
      pieces.push(next);
      const [x, y] = next.at(-1)!;
      const gap = ([start]: Point[]): number => Math.hypot(start[0] - x, start[1] - y);
      next = [...left].reduce((best, chain) => (gap(chain) < gap(best) ? chain : best));
      left.delete(next);
    } while (next !== first);
    loops.push(pieces.flat());
  }
  return loops;
}

/** Positive for a loop that runs counter-clockwise as seen, with y down. */
function areaOf(loop: Point[]): number {
  const [, base] = loop[0];
  return loop.reduce((sum, [x, y], index) => {
    const [fromX, fromY] = loop.at(index - 1)!;
    return sum + ((x - fromX) * (y + fromY - 2 * base)) / 2;
  }, 0);
}

/**
 * A chain is a wall with a hole in it, or a sheet, which has nothing inside. The section's area tells which: this
 * gives the bridged chains that make up what the loops leave of it, trying those with the narrowest gaps first.
 */
function bridgeMaterial(chains: Point[][], missingArea: number): Point[][] {
  const gapOf = (loop: Point[]): number =>
    Math.hypot(loop[0][0] - loop.at(-1)![0], loop[0][1] - loop.at(-1)![1]) / Math.sqrt(Math.abs(areaOf(loop)));
  const candidates = bridge(chains)
    .filter((loop) => areaOf(loop) !== 0)
    .sort((a, b) => gapOf(a) - gapOf(b));
  // A surface that is inside out has chains that run the other way.
  let area = 0;
  const errors = [0, ...candidates.map((loop) => (area += areaOf(loop)))].map((sum) =>
    Math.abs(Math.abs(sum) - Math.abs(missingArea)),
  );
  return candidates.slice(0, errors.indexOf(Math.min(...errors)));
}

/** Takes at least one section, all of the same plane. */
export function flatten(sections: Section[], upright: Vec3): FlatSections {
  const { normal } = sections[0];
  const [right, up] = tangents(normal, upright);
  const lines = sections.flatMap(({ loops, chains }) => [...loops, ...chains]);
  const points = lines.flatMap((line) => pointsIn(line));
  const least = (way: Vec3): number => points.reduce((value, point) => Math.min(value, dot(point, way)), Infinity);
  const down = scale(up, -1);
  const [left, top] = [least(right), least(down)];
  const level = lines.length ? dot(pointIn(lines[0], 0), normal) : 0;

  const project = (point: Vec3): Point => [dot(point, right) - left, dot(point, down) - top];
  const lift = ([x, y]: Point): Vec3 => advance(advance(scale(normal, level), right, x + left), down, y + top);
  const outlines = sections.map((section) => {
    const [loops, chains] = [section.loops, section.chains].map((all) =>
      all.map((line) => pointsIn(line).map(project)),
    );
    const missingArea = loops.reduce((rest, loop) => rest - areaOf(loop), section.area);
    return { loops, chains, bridged: section.area ? bridgeMaterial(chains, missingArea) : [] };
  });
  return { width: -least(scale(right, -1)) - left, height: -least(up) - top, outlines, project, lift };
}
