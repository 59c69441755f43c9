import type { Stretch } from './contour.js';
import type { Vector } from '../base/vector.js';

export type Flat = [number, number];

/**
 * Coordinates in a plane: two of x, y and z, so that nothing is rounded. They run counter-clockwise as seen from the
 * side that the plane removes.
 */
export class Frame {
  /** True area for each unit of area in these coordinates. */
  readonly stretch: number;
  readonly #u: number;
  readonly #v: number;
  readonly #up: number;

  /** `plane` has a unit normal. */
  constructor(readonly plane: number[]) {
    const sizes = plane.slice(0, 3).map(Math.abs);
    const up = (this.#up = sizes.indexOf(Math.max(...sizes)));
    this.#u = (up + (plane[up] < 0 ? 1 : 2)) % 3;
    this.#v = 3 - up - this.#u;
    this.stretch = 1 / sizes[up];
  }

  flatten(point: Vector): Flat {
    return [point[this.#u], point[this.#v]];
  }

  lift([u, v]: Flat): Vector {
    const { plane } = this;
    const point: Vector = [0, 0, 0];
    point[this.#u] = u;
    point[this.#v] = v;
    point[this.#up] = 0 - (plane[this.#u] * u + plane[this.#v] * v + plane[3]) / plane[this.#up];
    return point;
  }

  /** How often the contour winds around `point`. For the whole contour, it is not zero where the part is solid. */
  windingAt(point: Vector, stretches: Stretch[], points: Vector[], which: 'whole' | 'trimmed' = 'whole'): number {
    const flat = this.flatten(point);
    let winding = 0;
    for (const { [which]: ends, kind } of stretches) {
      if (kind !== 'sheet') winding += crossingSign(flat, this.flatten(points[ends[0]]), this.flatten(points[ends[1]]));
    }
    return winding;
  }
}

/** Twice the signed area of the triangle. */
export const turn = (a: Flat, b: Flat, c: Flat): number =>
  (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** What the edge from `a` to `b` adds to the winding number at `point`. */
export function crossingSign(point: Flat, a: Flat, b: Flat): number {
  if (a[1] <= point[1] === b[1] <= point[1]) return 0;
  const upwards = b[1] > a[1] ? 1 : -1;
  return turn(a, b, point) * upwards > 0 ? upwards : 0;
}

export function signedArea(loop: Flat[]): number {
  let sum = 0;
  for (let i = 2; i < loop.length; i++) sum += turn(loop[0], loop[i - 1], loop[i]);
  return sum / 2;
}

/** The least u and v, then the greatest. */
export function boundsOf(flats: Iterable<Flat>): [number, number, number, number] {
  let [u0, v0, u1, v1] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const flat of flats) {
    u0 = Math.min(u0, flat[0]);
    v0 = Math.min(v0, flat[1]);
    u1 = Math.max(u1, flat[0]);
    v1 = Math.max(v1, flat[1]);
  }
  return [u0, v0, u1, v1];
}
