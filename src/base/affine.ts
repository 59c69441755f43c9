// Affine matrices, in doubles: 16 numbers, column-major, whose last row is 0 0 0 1.
import { HIGH } from './boxes.js';
import type { Matrix } from './matrix.js';
import { advance, cross, dot, pointAt, type Vector } from './vector.js';

/** Where the translation starts. */
export const TRANSLATION = 12;

/** Negative if the matrix mirrors. Its size is the factor by which volumes grow. */
export const determinantOf = (m: Matrix): number =>
  m[0] * (m[5] * m[10] - m[6] * m[9]) + m[1] * (m[6] * m[8] - m[4] * m[10]) + m[2] * (m[4] * m[9] - m[5] * m[8]);

export const transformDirection = (m: Matrix, v: ArrayLike<number>): Vector => [
  m[0] * v[0] + m[4] * v[1] + m[8] * v[2],
  m[1] * v[0] + m[5] * v[1] + m[9] * v[2],
  m[2] * v[0] + m[6] * v[1] + m[10] * v[2],
];

export const transformPoint = (m: Matrix, point: ArrayLike<number>): Vector =>
  advance(transformDirection(m, point), pointAt(m, TRANSLATION), 1);

/** The rows of the inverse of the upper 3×3. */
function inverseRows(m: Matrix): Vector[] {
  const [x, y, z] = [pointAt(m, 0), pointAt(m, 4), pointAt(m, 8)];
  const scale = 1 / determinantOf(m);
  return [cross(y, z), cross(z, x), cross(x, y)].map((row) => advance([0, 0, 0], row, scale));
}

/** What `transformDirection` takes to `direction`. */
export const untransformDirection = (m: Matrix, direction: ArrayLike<number>): Vector =>
  inverseRows(m).map((row) => dot(row, direction)) as Vector;

/**
 * For `transformDirection`: takes a normal to one on the same side of the transformed surface. A unit normal gets the
 * length by which areas across it grow.
 */
export function normalMatrixOf(m: Matrix): number[] {
  const volume = Math.abs(determinantOf(m));
  return inverseRows(m).flatMap(([x, y, z]) => [x * volume, y * volume, z * volume, 0]);
}

/** Writes the box around the transformed `box` at `boxes[at]`. */
export function transformBox(m: Matrix, box: Float32Array, boxes: Float32Array, at: number): void {
  for (let row = 0; row < 3; row++) {
    let low = m[TRANSLATION + row];
    let high = low;
    for (let k = 0; k < 3; k++) {
      const a = m[k * 4 + row] * box[k];
      const b = m[k * 4 + row] * box[HIGH + k];
      low += Math.min(a, b);
      high += Math.max(a, b);
    }
    boxes[at + row] = low;
    boxes[at + HIGH + row] = high;
  }
}
