import { longestSide } from '../base/boxes.js';
import type { View } from './view.js';

/** What the sine of π leaves of a zero, with room for a few sums, as a share of the mesh's size. */
const RESIDUE = 2 ** -44;
/** For a mesh of unknown size. It is above zero, so that a box which lies flat in a plane still counts as crossed. */
const LEAST = 2 ** -100;

/**
 * The view for a cut with sections. A coordinate that was meant to be zero is often 1e-16, which no relative snap can
 * tell from a real distance. It would leave triangles of no area, and faces that are half in the plane.
 */
export function withResidue<V extends View>(view: V): V {
  const residue = Math.fround(Math.max(view.box ? longestSide(view.box) * RESIDUE : 0, LEAST));
  const planes = view.planes.map((plane, k) =>
    k < view.viewPlaneCount ? plane : { ...plane, tolerance: Math.max(plane.tolerance, residue) },
  );
  return { ...view, planes };
}
