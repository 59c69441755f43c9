import type { Primitives } from './primitives.js';

export type Vector = [number, number, number];

/** A unit vector along no axis or diagonal, which the edges and faces of CAD models do not line up with. */
export const ASKEW: Vector = [0.5377, 0.3188, 0.7805];

export const pointAt = (values: ArrayLike<number>, at: number): Vector => [values[at], values[at + 1], values[at + 2]];

/** The triangle whose indices start at `at`. */
export const cornersAt = (
  { vertices, stride, indices }: Omit<Primitives, 'arity'>,
  at: number,
): [Vector, Vector, Vector] => [
  pointAt(vertices, indices[at] * stride),
  pointAt(vertices, indices[at + 1] * stride),
  pointAt(vertices, indices[at + 2] * stride),
];

export const subtract = (a: ArrayLike<number>, b: ArrayLike<number>): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

export const dot = (a: ArrayLike<number>, b: ArrayLike<number>): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const cross = (a: ArrayLike<number>, b: ArrayLike<number>): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export const norm = (a: ArrayLike<number>): number => Math.sqrt(dot(a, a));

/** `a + b · scale`. */
export const advance = (a: ArrayLike<number>, b: ArrayLike<number>, scale: number): Vector => [
  a[0] + b[0] * scale,
  a[1] + b[1] * scale,
  a[2] + b[2] * scale,
];

/** `a` at the given length. Zero stays zero. */
export const unit = (a: ArrayLike<number>, length = 1): Vector => advance([0, 0, 0], a, length / (norm(a) || 1));

/** Twice the vector area. */
export const normalOf = (a: Vector, b: Vector, c: Vector): Vector => cross(subtract(b, a), subtract(c, a));

/** Where the ray meets the triangle, edges included, in lengths of `direction`; NaN if it misses (Möller, Trumbore). */
export function intersect(origin: Vector, direction: Vector, a: Vector, b: Vector, c: Vector): number {
  const [ab, ac, offset] = [subtract(b, a), subtract(c, a), subtract(origin, a)];
  const [p, q] = [cross(direction, ac), cross(offset, ab)];
  const determinant = dot(ab, p);
  const u = dot(offset, p) / determinant;
  const v = dot(direction, q) / determinant;
  // The slack is the rounding of doubles, so that a ray through a shared edge hits one side at least.
  return Math.min(u, v, 1 - u - v) >= -1e-12 ? dot(ac, q) / determinant : NaN;
}
