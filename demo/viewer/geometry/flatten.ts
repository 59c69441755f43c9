import type { Section } from 'webgpu-clip';
import { dot, tangents, type Vec3 } from './vec3.js';

export type Point = [number, number];

/** The sections of one plane as seen from the side that was cut away, with x to the right and y down from (0, 0). */
export interface FlatSections {
  width: number;
  height: number;
  parts: { part: number; loops: Point[][]; chains: Point[][] }[];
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
