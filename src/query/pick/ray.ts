import { BOX_MARGIN } from '../../../wgsl/lib/plane.wgsl?layout';
import {
  normalMatrixOf,
  transformBox,
  transformDirection,
  TRANSLATION,
  untransformDirection,
} from '../../base/affine.js';
import { emptyBoxes, HIGH } from '../../base/boxes.js';
import { advance, pointAt, subtract, unit, type Vector } from '../../base/vector.js';
import { unitPlanesOf, type View } from '../../planes/view.js';
import { noiseAcross } from '../../readback/noise.js';
import type { Placed } from '../../readback/placed.js';
import { distanceTo } from '../../section/contour.js';
import type { Hit } from '../types.js';

export interface Ray {
  readonly origin: Vector;
  /** Distances count lengths of this. In the space of the cut, its length is 1. */
  readonly direction: Vector;
}

export const rayInMeshSpace = ({ origin, direction }: Ray, { matrix }: Placed): Ray => ({
  origin: untransformDirection(matrix, subtract(origin, pointAt(matrix, TRANSLATION))),
  direction: untransformDirection(matrix, direction),
});

/** `hit` is in the mesh's space, and `ray` in the cut's. */
export function hitInCutSpace(hit: Hit, ray: Ray, { matrix, instance }: Placed): Hit {
  if (instance === undefined) return hit;
  const normal = unit(transformDirection(normalMatrixOf(matrix), hit.normal));
  return { ...hit, point: advance(ray.origin, ray.direction, hit.distance), instance, normal };
}

export function meetsBox({ origin, direction }: Ray, boxes: Float32Array, at: number, limit = Infinity): boolean {
  let [enter, leave] = [0, limit];
  for (let k = 0; k < 3; k++) {
    const a = (boxes[at + k] - origin[k]) / direction[k];
    const b = (boxes[at + k + HIGH] - origin[k]) / direction[k];
    // NaN, for a ray that runs within a side of the box, narrows nothing.
    if (Math.min(a, b) > enter) enter = Math.min(a, b);
    if (Math.max(a, b) < leave) leave = Math.max(a, b);
  }
  return enter <= leave * (1 + 1e-9);
}

const placedBox = emptyBoxes(1);

/** Whether the ray may meet the transformed box. The box is moved to the ray first, so that floats will hold it. */
export function comesNear({ origin, direction }: Ray, box: Float32Array, matrix: readonly number[]): boolean {
  const fromRay = subtract(pointAt(matrix, TRANSLATION), origin);
  transformBox([...matrix.slice(0, TRANSLATION), ...fromRay, 1], box, placedBox, 0);
  for (let k = 0; k < 3; k++) {
    const margin = Math.max(-placedBox[k], placedBox[HIGH + k]) * BOX_MARGIN;
    placedBox[k] -= margin;
    placedBox[HIGH + k] += margin;
  }
  return meetsBox({ origin: [0, 0, 0], direction }, placedBox, 0);
}

/** Whether a point is in the view volume, and whether all user planes keep it. */
export function sidesOf(view: View, point: Vector): { isInView: boolean; isInside: boolean } {
  const noiseOf = noiseAcross(view);
  const keeps = unitPlanesOf(view).map((plane) => distanceTo(plane, point) >= -noiseOf(plane, point));
  return {
    isInView: !keeps.slice(0, view.viewPlaneCount).includes(false),
    isInside: !keeps.includes(false, view.viewPlaneCount),
  };
}
