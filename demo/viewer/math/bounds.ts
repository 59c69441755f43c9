import { add, dot, scale, subtract, transform, type Vec3 } from './vec3.js';

export interface Box {
  min: Vec3;
  max: Vec3;
}

export interface Bounds extends Box {
  center: Vec3;
  /** Half the diagonal, or 1 for a single point. */
  radius: number;
}

export const emptyBox = (): Box => ({ min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] });

export const centerOf = ({ min, max }: Box): Vec3 => scale(add(min, max), 0.5);

export function boundsOf(box: Box): Bounds {
  return { ...box, center: centerOf(box), radius: Math.hypot(...subtract(box.max, box.min)) / 2 || 1 };
}

/** Grows a box in place, to hold a point. */
export function include({ min, max }: Box, point: Vec3): void {
  for (let axis = 0; axis < 3; axis++) {
    if (point[axis] < min[axis]) min[axis] = point[axis];
    if (point[axis] > max[axis]) max[axis] = point[axis];
  }
}

export function boxAround(points: Iterable<Vec3>): Box {
  const box = emptyBox();
  for (const point of points) include(box, point);
  return box;
}

export function union(boxes: readonly Box[]): Box {
  const around = emptyBox();
  for (const { min, max } of boxes) {
    include(around, min);
    include(around, max);
  }
  return around;
}

export const transformBox = (matrix: readonly number[], box: Box): Box =>
  boxAround(corners(box).map((corner) => transform(matrix, corner)));

export const overlap = (a: Box, b: Box): boolean =>
  a.min.every((least, axis) => least <= b.max[axis] && b.min[axis] <= a.max[axis]);

/** Adds a margin on every side. */
export function widen({ min, max }: Box, margin: number): Box {
  return { min: subtract(min, [margin, margin, margin]), max: add(max, [margin, margin, margin]) };
}

/** Adds `share` of the radius on every side. */
export const pad = (bounds: Bounds, share: number): Bounds => boundsOf(widen(bounds, bounds.radius * share));

export function corners({ min, max }: Box): Vec3[] {
  const ends = [min, max];
  return ends.flatMap(([x]) => ends.flatMap(([, y]) => ends.map(([, , z]): Vec3 => [x, y, z])));
}

/** The least and the greatest of `direction · p` over the box. */
export function span(box: Box, direction: Vec3): [number, number] {
  const values = corners(box).map((corner) => dot(corner, direction));
  return [Math.min(...values), Math.max(...values)];
}
