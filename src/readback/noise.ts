// How far rounding may have moved a point of a cut. It differs by axis, as floats are finer near zero.
import { SNAP } from '../../wgsl/lib/plane.wgsl?layout';
import { HIGH } from '../base/boxes.js';
import type { Vector } from '../base/vector.js';
import { noiseAt, type View } from '../planes/view.js';

/** Half an ulp: how well a position far from zero was stored. */
const STORED = 2 ** -24;
/** No axis is taken to be finer than another by more than this. */
const FINEST = 2 ** -20;

/** The noise near a point, along each axis. Along one in which the mesh is thin, it is less than `noiseAt` gives. */
export function noiseByAxis(view: View): (point: Vector) => Vector {
  const { box, origin, planes } = view;
  const [x, y, z] = [0, 1, 2].map((k) => {
    const reach = box ? Math.max(Math.abs(box[k] - origin[k]), Math.abs(box[HIGH + k] - origin[k])) : Infinity;
    const tolerances = planes.map(({ equation, tolerance }) => (Math.abs(equation[k]) === 1 ? tolerance : 0));
    return reach * 2 * SNAP + Math.max(Math.abs(origin[k]) * STORED, ...tolerances);
  });
  return (point) => {
    const most = noiseAt(view, point);
    const bounded = (noise: number): number => Math.min(Math.max(noise, most * FINEST), most);
    return [bounded(x), bounded(y), bounded(z)];
  };
}

/** How far off a plane with this unit normal the GPU may put a point near `point`. */
export function noiseAcross(view: View): (normal: readonly number[], point: Vector) => number {
  const byAxis = noiseByAxis(view);
  return (normal, point) =>
    Math.min(
      byAxis(point).reduce((sum, noise, k) => sum + noise * Math.abs(normal[k]), 0),
      noiseAt(view, point),
    );
}
