// Rounding differs by axis: a foil is known far better across than along, and a building in map coordinates far better
// in height than in latitude. Regions are made in a space that is stretched until it is about the same along each.
import { norm, type Vector } from '../base/vector.js';
import type { ContourData } from './contour.js';

export interface EvenSpace {
  /** The contour's points, by their numbers, and then those that are added. */
  readonly points: Vector[];
  /** With unit normals. */
  readonly planes: number[][];
  /** How far rounding may have moved one of the contour's own points. */
  readonly noiseOf: (point: number) => number;
  /** A point in the mesh's space. The contour's own come back bit for bit. */
  readonly restore: (point: Vector) => Vector;
}

export function evenSpaceOf({ points, planes, noiseAt }: ContourData): EvenSpace {
  const noises = points.map(noiseAt);
  const greatest = [0, 1, 2].map((k) => noises.reduce((most, noise) => Math.max(most, noise[k]), 0));
  // Powers of two round nothing.
  const [x, y, z] = greatest.map((noise) => (noise ? 2 ** Math.floor(Math.log2(Math.max(...greatest) / noise)) : 1));
  return {
    points: points.map((point) => [point[0] * x, point[1] * y, point[2] * z]),
    planes: planes.map(([a, b, c, d]) => {
      const plane = [a / x, b / y, c / z, d];
      return plane.map((value) => value / (norm(plane) || 1));
    }),
    noiseOf: (point) => Math.max(noises[point][0] * x, noises[point][1] * y, noises[point][2] * z),
    restore: (point) => [point[0] / x, point[1] / y, point[2] / z],
  };
}
