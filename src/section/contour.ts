// Where planes cross the surface of a mesh: what this folder makes regions, measures and triangles of.
import { dot, type Vector } from '../base/vector.js';

/** A segment between numbered points, directed as the edge of an outward cap that keeps the inside. */
export interface ContourSegment {
  readonly whole: [number, number];
  /** What the other planes leave of it; one point twice if nothing. */
  readonly trimmed: [number, number];
  /** A patch closes a hole, and a sliver a crack, which passes for surface. A sheet is real, but encloses nothing. */
  readonly kind: 'solid' | 'sliver' | 'patch' | 'sheet';
}

/** Where one plane meets one body, which is named by its first part. `plane` counts among the view's user planes. */
export interface PlaneContour {
  readonly part: number;
  readonly plane: number;
  readonly segments: ContourSegment[];
}

export interface ContourData {
  /** Equal points have one number. */
  readonly points: Vector[];
  /** By part, then plane. */
  readonly contours: PlaneContour[];
  /** The user planes in the mesh's space, with unit normals. */
  readonly planes: number[][];
  /** How far, along each axis, rounding may have moved a point near this one. */
  readonly noiseAt: (point: Vector) => Vector;
}

export const distanceTo = (plane: number[], point: Vector): number => dot(plane, point) + plane[3];
