import type { Matrix } from '../clip/types.js';

export type Vec3 = [number, number, number];

export const vectorAt = (values: ArrayLike<number>, start: number): Vec3 => [
  values[start],
  values[start + 1],
  values[start + 2],
];

export const add = (a: Vec3, b: Vec3, scale = 1): Vec3 => [
  a[0] + scale * b[0],
  a[1] + scale * b[1],
  a[2] + scale * b[2],
];

export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const cross = (a: Vec3, b: Vec3): Vec3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** Undefined for a vector without a direction. */
export function normalize(vector: Vec3): Vec3 | undefined {
  const length = Math.sqrt(dot(vector, vector));
  return length > 0 && length < Infinity ? [vector[0] / length, vector[1] / length, vector[2] / length] : undefined;
}

/** An affine map. The translation stands apart, so that a far one need not be rounded together with the geometry. */
export interface Placement {
  translation: Vec3;
  /** Whether it turns the winding of triangles round. */
  mirrored: boolean;
  /** Maps a point without the translation. */
  linear(point: Vec3): Vec3;
  /** Maps a normal, and makes it a unit vector. */
  normal(normal: Vec3): Vec3 | undefined;
}

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

export function placementOf(caller: string, model: Matrix = IDENTITY): Placement {
  if (model?.length !== 16 || !Array.from(model).every(Number.isFinite))
    throw new TypeError(`${caller}: model must be 16 finite numbers`);
  if (model[3] !== 0 || model[7] !== 0 || model[11] !== 0 || Math.abs(model[15] - 1) > 1e-6)
    throw new RangeError(`${caller}: model must be affine, with a last row of 0, 0, 0, 1`);
  const [x, y, z, translation] = [0, 4, 8, 12].map((start) => vectorAt(model, start));
  const sign = Math.sign(dot(x, cross(y, z)));
  if (sign === 0) throw new RangeError(`${caller}: model is singular, and would flatten the geometry`);

  // The cofactors are the inverse transpose times the determinant.
  const cofactors = combination(cross(y, z), cross(z, x), cross(x, y));
  return {
    translation,
    mirrored: sign < 0,
    linear: combination(x, y, z),
    normal: (normal) => normalize(add([0, 0, 0], cofactors(normal), sign)),
  };
}

/** Multiplies by the matrix with these columns. */
const combination =
  (x: Vec3, y: Vec3, z: Vec3) =>
  (v: Vec3): Vec3 => [
    x[0] * v[0] + y[0] * v[1] + z[0] * v[2],
    x[1] * v[0] + y[1] * v[1] + z[1] * v[2],
    x[2] * v[0] + y[2] * v[1] + z[2] * v[2],
  ];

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
