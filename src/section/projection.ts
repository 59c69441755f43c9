import { norm, subtract, type Vector } from '../base/vector.js';
import type { Chooser } from '../solid/edges.js';
import type { ContourSegment } from './contour.js';

export type Point2 = [number, number];

/**
 * Coordinates in a plane: two of x, y and z, so that nothing is rounded. They run counter-clockwise as seen from the
 * side that the plane removes.
 */
export class Projection {
  readonly #u: number;
  readonly #v: number;
  readonly #up: number;

  /** `plane` has a unit normal. */
  constructor(readonly plane: number[]) {
    const sizes = plane.slice(0, 3).map(Math.abs);
    const up = (this.#up = sizes.indexOf(Math.max(...sizes)));
    this.#u = (up + (plane[up] < 0 ? 1 : 2)) % 3;
    this.#v = 3 - up - this.#u;
  }

  flatten(point: Vector): Point2 {
    return [point[this.#u], point[this.#v]];
  }

  lift([u, v]: Point2): Vector {
    const { plane } = this;
    const point: Vector = [0, 0, 0];
    point[this.#u] = u;
    point[this.#v] = v;
    point[this.#up] = 0 - (plane[this.#u] * u + plane[this.#v] * v + plane[3]) / plane[this.#up];
    return point;
  }

  /** Positive for a loop that runs counter-clockwise. */
  areaOf(loop: Vector[]): number {
    return signedArea(loop.map((point) => this.flatten(point))) / Math.abs(this.plane[this.#up]);
  }

  /** The width of a long strip with the loop's area and perimeter. */
  widthOf(loop: Vector[]): number {
    return (2 * Math.abs(this.areaOf(loop))) / lengthOf(loop, true);
  }

  /** How often the contour winds around `point`. For the whole contour, it is not zero where the part is solid. */
  windingAt(point: Vector, segments: ContourSegment[], points: Vector[], which: 'whole' | 'trimmed' = 'whole'): number {
    const flat = this.flatten(point);
    let winding = 0;
    for (const { [which]: ends, kind } of segments) {
      if (kind !== 'sheet') winding += crossingSign(flat, this.flatten(points[ends[0]]), this.flatten(points[ends[1]]));
    }
    return winding;
  }
}

/** Twice the signed area of the triangle. */
export const turn = (a: Point2, b: Point2, c: Point2): number =>
  (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** What the edge from `a` to `b` adds to the winding number at `point`. */
export function crossingSign(point: Point2, a: Point2, b: Point2): number {
  if (a[1] <= point[1] === b[1] <= point[1]) return 0;
  const upwards = b[1] > a[1] ? 1 : -1;
  return turn(a, b, point) * upwards > 0 ? upwards : 0;
}

export function signedArea(loop: Point2[]): number {
  let sum = 0;
  for (let i = 2; i < loop.length; i++) sum += turn(loop[0], loop[i - 1], loop[i]);
  return sum / 2;
}

export function lengthOf(path: Vector[], closed: boolean): number {
  let length = closed ? norm(subtract(path[0], path.at(-1)!)) : 0;
  for (let i = 1; i < path.length; i++) length += norm(subtract(path[i], path[i - 1]));
  return length;
}

/** Goes as far left as it can, so that regions which touch at a point get a loop each. */
export function leftmost(projection: Projection, points: Vector[]): Chooser {
  return (from, at, ways) => {
    const [a, b] = [projection.flatten(points[from]), projection.flatten(points[at])];
    const angles = ways.map((way) => {
      const c = projection.flatten(points[way]);
      return Math.atan2(turn(a, b, c), (b[0] - a[0]) * (c[0] - b[0]) + (b[1] - a[1]) * (c[1] - b[1]));
    });
    return angles.indexOf(Math.max(...angles));
  };
}

/** The least u and v, then the greatest. */
export function boundsOf(flats: Iterable<Point2>): [number, number, number, number] {
  let [u0, v0, u1, v1] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const flat of flats) {
    u0 = Math.min(u0, flat[0]);
    v0 = Math.min(v0, flat[1]);
    u1 = Math.max(u1, flat[0]);
    v1 = Math.max(v1, flat[1]);
  }
  return [u0, v0, u1, v1];
}
