// Where planes cross the surface of a mesh: what this folder makes regions, measures and triangles of.
import { dot, type Vector } from '../base/vector.js';

/** A segment between numbered points, directed as the edge of an outward cap that keeps the inside. */
export interface Stretch {
  readonly whole: [number, number];
  readonly trimmed: [number, number];
  /** A patch spans a hole, and a sliver a crack, which passes for surface. A sheet is real, but encloses nothing. */
  readonly kind: 'solid' | 'sliver' | 'patch' | 'sheet';
}

/** Where one plane meets one part. `plane` counts among the view's user planes. */
export interface Crossing {
  readonly part: number;
  readonly plane: number;
  readonly stretches: Stretch[];
}

export interface ContourData {
  /** Equal points have one number. */
  readonly points: Vector[];
  /** By part, then plane. */
  readonly crossings: Crossing[];
  /** The user planes in the mesh's space, with unit normals. */
  readonly planes: number[][];
  /** How far off a plane the GPU may have put a point near this one. */
  readonly noiseAt: (point: Vector) => number;
}

export const distanceTo = (plane: number[], point: Vector): number => dot(plane, point) + plane[3];
