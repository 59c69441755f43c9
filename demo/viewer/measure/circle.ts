import {
  add,
  advance,
  AXES,
  cross,
  distance,
  dot,
  mean,
  normalize,
  subtract,
  tangents,
  type Vec3,
} from '../math/vec3.js';
import { segmentsOf, type Curve } from './curves.js';

/** Any three points lie on a circle, and the four of any rectangle. */
const LEAST_POINTS = 5;

/** How far a point may lie off the circle, as a share of its radius. */
const ROUNDNESS = 0.015;

/** As a share of the radius: a side of a nonagon, the coarsest polygon that has no corners. */
const LONGEST_SIDE = 0.7;

export interface Circle {
  center: Vec3;
  radius: number;
  /** A point of the curve. */
  rim: Vec3;
}

/** The circle through the points of a ring or an arc, by least squares (Kåsa's fit), if the curve is round. */
export function circleOf(curve: Curve): Circle | undefined {
  if (curve.points.length < LEAST_POINTS) return undefined;
  const middle = mean(curve.points);
  const spokes = curve.points.map((point) => subtract(point, middle));
  const normal = normalize(spokes.map((spoke, index) => cross(spokes.at(index - 1)!, spoke)).reduce(add));
  const [right, up] = tangents(normal, AXES[1]);

  const flat = spokes.map((spoke) => [dot(spoke, right), dot(spoke, up)]);
  const sum = (term: (x: number, y: number) => number): number => flat.reduce((all, [x, y]) => all + term(x, y), 0);
  const [xx, xy, yy] = [sum((x) => x * x), sum((x, y) => x * y), sum((_, y) => y * y)];
  const [xr, yr] = [sum((x, y) => x * (x * x + y * y)), sum((x, y) => y * (x * x + y * y))];
  const determinant = 2 * (xx * yy - xy * xy);
  const center = advance(
    advance(middle, right, (xr * yy - yr * xy) / determinant),
    up,
    (yr * xx - xr * xy) / determinant,
  );

  const reaches = curve.points.map((point) => distance(point, center));
  const radius = reaches.reduce((a, b) => a + b) / reaches.length;
  // An arc so flat that a straight line fits as well says nothing of its radius.
  const bulge = spokes.reduce((most, spoke) => Math.max(most, Math.hypot(...spoke)), 0);
  const isRound =
    bulge > 10 * ROUNDNESS * radius &&
    reaches.every((reach) => Math.abs(reach - radius) <= ROUNDNESS * radius) &&
    spokes.every((spoke) => Math.abs(dot(spoke, normal)) <= ROUNDNESS * radius) &&
    segmentsOf(curve).every(([from, to]) => distance(from, to) <= LONGEST_SIDE * radius);
  return isRound ? { center, radius, rim: curve.points[0] } : undefined;
}
