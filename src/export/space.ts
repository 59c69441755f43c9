import { transformDirection } from '../base/affine.js';
import { IDENTITY, type Matrix } from '../base/matrix.js';
import { advance, cross, dot, norm, pointAt, unit, type Vector } from '../base/vector.js';

/** Undefined for a vector without a direction. */
export function normalize(vector: Vector): Vector | undefined {
  const length = norm(vector);
  return length > 0 && length < Infinity ? unit(vector) : undefined;
}

/** An affine map. The translation stands apart, so that a far one need not be rounded together with the geometry. */
export interface Placement {
  translation: Vector;
  /** Whether it turns the winding of triangles round. */
  mirrored: boolean;
  /** Maps a point without the translation. */
  linear(point: Vector): Vector;
  /** Maps a normal, and makes it a unit vector. */
  normal(normal: Vector): Vector | undefined;
}

export function placementOf(caller: string, model: Matrix = IDENTITY): Placement {
  if (model?.length !== 16 || !Array.from(model).every(Number.isFinite))
    throw new TypeError(`${caller}: model must be 16 finite numbers`);
  if (model[3] !== 0 || model[7] !== 0 || model[11] !== 0 || Math.abs(model[15] - 1) > 1e-6)
    throw new RangeError(`${caller}: model must be affine, with a last row of 0, 0, 0, 1`);
  const [x, y, z, translation] = [0, 4, 8, 12].map((start) => pointAt(model, start));
  const sign = Math.sign(dot(x, cross(y, z)));
  if (sign === 0) throw new RangeError(`${caller}: model is singular, and would flatten the geometry`);

  // The cofactors are the inverse transpose times the determinant.
  const cofactors = [cross(y, z), cross(z, x), cross(x, y)].flatMap((column) => [...column, 0]);
  return {
    translation,
    mirrored: sign < 0,
    linear: (point) => transformDirection(model, point),
    normal: (normal) => normalize(advance([0, 0, 0], transformDirection(cofactors, normal), sign)),
  };
}

/** The least and the greatest value on each axis, for points of `size` numbers. */
export function boundsOf(arrays: Iterable<ArrayLike<number>>, size: number): { min: number[]; max: number[] } {
  const min = Array<number>(size).fill(Infinity);
  const max = Array<number>(size).fill(-Infinity);
  for (const values of arrays) {
    for (let i = 0; i < values.length; i++) {
      min[i % size] = Math.min(min[i % size], values[i]);
      max[i % size] = Math.max(max[i % size], values[i]);
    }
  }
  return { min, max };
}
