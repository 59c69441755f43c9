// Tests boxes against planes, as wgsl/lib/box_test.wgsl does on the GPU. An encode does this thousands of times, so it
// makes no object.
import { BOX_MARGIN } from '../../wgsl/lib/plane.wgsl?layout';
import { HIGH } from '../base/boxes.js';
import type { Extent } from '../mesh/extent.js';

/** A plane as the GPU gets it. */
export interface ClipPlane {
  /** For positions less the origin, rounded to floats. The largest component of the normal is ±1. */
  readonly equation: readonly number[];
  /** A distance up to this counts as zero: the rounding with which a far position was stored or placed. */
  readonly tolerance: number;
  /** For positions as they are, in doubles, and of any length. */
  readonly exact: readonly number[];
}

/** The GPU's margins are doubled, so that the CPU never settles a box that the GPU would look into. */
const MARGIN = 2 * BOX_MARGIN;
const TOLERANCES = 4;
/** A GPU may flush a distance this small to zero, which is inside. */
const FLUSHED = 2 ** -120;

export const INSIDE = 1;
export const CROSSED = 0;
export const OUTSIDE = -1;

/** Where the box at `boxes[at]`, `grown` on each side, lies. It is CROSSED unless one of the others is sure. */
export function sideOfBox(
  { equation, tolerance }: ClipPlane,
  { origin, wRange }: Extent,
  boxes: Float32Array,
  at: number,
  grown = 0,
): number {
  let middle = (equation[3] * (wRange[0] + wRange[1])) / 2;
  let radius = Math.abs(middle) * MARGIN + Math.abs(equation[3]) * (wRange[1] - wRange[0]) + TOLERANCES * tolerance;
  for (let k = 0; k < 3; k++) {
    const half = (boxes[at + HIGH + k] - boxes[at + k]) / 2 + grown;
    const centre = (boxes[at + HIGH + k] + boxes[at + k]) / 2 - origin[k];
    middle += equation[k] * centre;
    radius += Math.abs(equation[k]) * (half + (Math.abs(centre) + half) * MARGIN);
  }
  return middle >= radius ? INSIDE : middle < -radius - FLUSHED ? OUTSIDE : CROSSED;
}
