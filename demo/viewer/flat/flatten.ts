import type { Section } from 'webgpu-clip';
import { dot, tangents, type Vec3 } from '../math/vec3.js';

export type Point = [number, number];

/** The sections of one plane as seen from the side that was cut away, with x to the right and y down from (0, 0). */
export interface FlatSections {
  width: number;
  height: number;
  parts: { part: number; loops: Point[][]; chains: Point[][] }[];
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

/** Takes at least one section, all of the same plane. */
export function flatten(sections: Section[], upright: Vec3): FlatSections {
  const [right, up] = tangents(sections[0].normal, upright);
  const project = (curve: Float32Array): Point[] =>
    Array.from({ length: curve.length / 3 }, (_, index) => {
      const point: Vec3 = [curve[3 * index], curve[3 * index + 1], curve[3 * index + 2]];
      return [dot(point, right), -dot(point, up)];
    });
  const parts = sections.map(({ part, loops, chains }) => ({
    part,
    loops: loops.map(project),
    chains: chains.map(project),
  }));
  const points = parts.flatMap(({ loops, chains }) => [...loops, ...chains].flat());
  const [width, height] = [0, 1].map((axis) => {
    const least = points.reduce((value, point) => Math.min(value, point[axis]), Infinity);
    return points.reduce((value, point) => Math.max(value, (point[axis] -= least)), 0);
  });
  return { width, height, parts };
}
