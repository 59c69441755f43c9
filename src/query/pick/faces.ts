// The CPU's copy of `isBackedOutside` in wgsl/clip/classify_primitives.wgsl, for those who cast rays at the mesh.
import { SNAP } from '../../../wgsl/lib/plane.wgsl?layout';
import { dot, normalOf, subtract, type Vector } from '../../base/vector.js';
import type { ClipPlane } from '../../planes/box-test.js';
import type { View } from '../../planes/view.js';
import { FLIPPED, SHEET } from '../../solid/flags.js';

function liesIn({ equation, tolerance }: ClipPlane, offset: Vector): boolean {
  const terms = [...offset.map((value, k) => value * equation[k]), equation[3]];
  return Math.abs(dot(equation, offset) + equation[3]) <= Math.max(tolerance, SNAP * Math.max(...terms.map(Math.abs)));
}

/**
 * Whether a triangle lies in a user plane, with its material on the outside. In a cut with sections it is then outside
 * itself: removed if the inside is kept, and kept otherwise. `corners` are in the view's space, as they were given.
 */
export function isBackedOutside(view: View, corners: [Vector, Vector, Vector], flags: number): boolean {
  if (flags & SHEET) return false;
  const offsets = corners.map((corner) => subtract(corner, view.origin));
  const facing = (plane: ClipPlane): number => dot(normalOf(...corners), plane.equation) * (flags & FLIPPED ? -1 : 1);
  return view.planes
    .slice(view.viewPlaneCount)
    .some((plane) => offsets.every((offset) => liesIn(plane, offset)) && facing(plane) >= 0);
}
