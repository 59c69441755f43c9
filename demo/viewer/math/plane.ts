import { pad, type Bounds } from './bounds.js';
import { add, advance, AXES, dot, mainAxis, normalize, scale, subtract, tangents, type Vec3 } from './vec3.js';

export interface Plane {
  /** Points to the side that is kept. Any length but zero, so that typed values stay as they were typed. */
  normal: Vec3;
  /** A point of the plane, about which it turns. */
  point: Vec3;
}

export type Equation = [number, number, number, number];

export function equation({ normal, point }: Plane): Equation {
  const unit = normalize(normal);
  return [...unit, -dot(unit, point)];
}

/** The unit direction along which a plane's position is counted. Flipping the plane does not change it. */
export const travel = ({ normal }: Plane): Vec3 => scale(normalize(normal), Math.sign(normal[mainAxis(normal)]));

/** The axis that the plane is square to, if any. */
export const axisOf = ({ normal }: Plane): number | undefined =>
  normal.filter((value) => value !== 0).length === 1 ? mainAxis(normal) : undefined;

/** Slides the plane's point along its normal until `travel · point` is `position`. */
export function pointAt(plane: Plane, position: number): Vec3 {
  const direction = travel(plane);
  // By way of zero, so that a plane square to an axis lands on `position` exactly.
  return advance(advance(plane.point, direction, -dot(direction, plane.point)), direction, position);
}

/** The six planes that keep the inside of a box, each with its point in the middle of its side. */
export function boxPlanes({ min, max, center }: Pick<Bounds, 'min' | 'max' | 'center'>): Plane[] {
  return AXES.flatMap((normal, axis) => [
    { normal, point: center.with(axis, min[axis]) as Vec3 },
    { normal: scale(normal, -1), point: center.with(axis, max[axis]) as Vec3 },
  ]);
}

/** What a plane keeps of a convex polygon. */
export function trim(polygon: Vec3[], { normal, point }: Plane): Vec3[] {
  return polygon.flatMap((from, index) => {
    const to = polygon[(index + 1) % polygon.length];
    const [here, there] = [from, to].map((corner) => dot(normal, subtract(corner, point)));
    const kept = here >= 0 ? [from] : [];
    return here * there < 0 ? [...kept, advance(from, subtract(to, from), here / (here - there))] : kept;
  });
}

/** The polygon that stands for a plane in the scene: what lies near the model and is kept by the others. May be empty. */
export function faceOf(plane: Plane, others: readonly Plane[], bounds: Bounds): Vec3[] {
  const room = pad(bounds, 0.06);
  const normal = normalize(plane.normal);
  const middle = advance(room.center, normal, dot(normal, subtract(plane.point, room.center)));
  const [right, up] = tangents(normal, AXES[1]);
  const reach = 2 * room.radius;
  const square = [right, up, scale(right, -1), scale(up, -1)].map((way) => advance(middle, way, reach));
  return [...boxPlanes(room), ...others].reduce(trim, square);
}

/** Where a plane's handle sits: amid its face, or at its own point if it has no face. */
export const anchorOf = (plane: Plane, face: Vec3[]): Vec3 =>
  face.length ? scale(face.reduce(add), 1 / face.length) : plane.point;
