/** Vectors as values, in doubles: no function changes its arguments. */
export type Vec3 = [number, number, number];

export const AXES: readonly Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export const AXIS_NAMES = ['X', 'Y', 'Z'];

export const add = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];

export const scale = (a: Vec3, factor: number): Vec3 => [a[0] * factor, a[1] * factor, a[2] * factor];

export const subtract = (a: Vec3, b: Vec3): Vec3 => add(a, scale(b, -1));

export const advance = (from: Vec3, direction: Vec3, by: number): Vec3 => add(from, scale(direction, by));

export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const cross = ([ax, ay, az]: Vec3, [bx, by, bz]: Vec3): Vec3 => [
  ay * bz - az * by,
  az * bx - ax * bz,
  ax * by - ay * bx,
];

export function normalize([x, y, z]: Vec3): Vec3 {
  const length = Math.hypot(x, y, z);
  return [x / length, y / length, z / length];
}

/** Turns `from` by `angle` radians towards `to`, which is as long and at right angles to it. */
export const turn = (from: Vec3, to: Vec3, angle: number): Vec3 =>
  advance(scale(from, Math.cos(angle)), to, Math.sin(angle));

/** The index of the component with the greatest magnitude. */
export function mainAxis(a: Vec3): number {
  const magnitudes = a.map(Math.abs);
  return magnitudes.indexOf(Math.max(...magnitudes));
}

/** Right and up for someone whom the unit `normal` points at, with `up` as upright as it can be. */
export function tangents(normal: Vec3, up: Vec3): [Vec3, Vec3] {
  const isLevel = Math.abs(dot(normal, up)) > 0.999;
  const right = normalize(cross(isLevel ? cross(normal, AXES[0]) : up, normal));
  return [right, cross(normal, right)];
}

export const distance = (a: Vec3, b: Vec3): number =>
  Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);

/** From 0 to π. */
export const angleBetween = (a: Vec3, b: Vec3): number => Math.atan2(Math.hypot(...cross(a, b)), dot(a, b));

export const mean = (points: readonly Vec3[]): Vec3 => scale(points.reduce(add), 1 / points.length);

/** One point of a flat list of xyz. */
export const pointIn = (xyz: ArrayLike<number>, index: number): Vec3 => [
  xyz[3 * index],
  xyz[3 * index + 1],
  xyz[3 * index + 2],
];

export const pointsIn = (xyz: ArrayLike<number>): Vec3[] =>
  Array.from({ length: xyz.length / 3 }, (_, index) => pointIn(xyz, index));

/** By an affine matrix that is given column by column. */
export const transform = (m: readonly number[], [x, y, z]: Vec3): Vec3 => [
  m[0] * x + m[4] * y + m[8] * z + m[12],
  m[1] * x + m[5] * y + m[9] * z + m[13],
  m[2] * x + m[6] * y + m[10] * z + m[14],
];
