import { MAX_PLANES } from '../../wgsl/lib/sizes.wgsl?layout';
import { CROSSED, OUTSIDE, sideOfBox } from './box-test.js';
import type { View } from './view.js';

/** Deeper than a tree of 2³² items. */
const MAX_DEPTH = 18;

/** What `cuttingPlanes` gives for a box of which nothing remains. */
export const REMOVED = -1;

/**
 * Follows which planes cross a box, on the way down a tree of boxes. Each box is tested only against those that cross the
 * box around it. Depth 0 is all of space. It decides as `fateOf` does in wgsl/lib/plane.wgsl.
 */
export class PlaneFilter {
  view!: View;
  /** For each depth: the planes that cross the box, how many are the view volume's and the user's, and its flags. */
  readonly #planes = new Uint8Array(MAX_DEPTH * MAX_PLANES);
  readonly #viewCrossings = new Uint8Array(MAX_DEPTH);
  readonly #userCrossings = new Uint8Array(MAX_DEPTH);
  readonly #outsideView = new Uint8Array(MAX_DEPTH);
  readonly #outsideUser = new Uint8Array(MAX_DEPTH);

  start(view: View): void {
    this.view = view;
    for (let k = 0; k < view.planes.length; k++) this.#planes[k] = k;
    this.#viewCrossings[0] = view.viewPlaneCount;
    this.#userCrossings[0] = view.planes.length - view.viewPlaneCount;
  }

  /** Enters the box at `boxes[at]`, which lies within the last one entered at `depth - 1`. */
  enter(depth: number, boxes: Float32Array, at: number): void {
    const { view } = this;
    const planes = this.#planes;
    const parent = depth - 1;
    let outsideView = this.#outsideView[parent];
    let outsideUser = this.#outsideUser[parent];
    let viewCrossings = 0;
    let crossings = 0;
    for (let i = 0, count = this.#viewCrossings[parent] + this.#userCrossings[parent]; i < count; i++) {
      const k = planes[parent * MAX_PLANES + i];
      const side = sideOfBox(view.planes[k], view, boxes, at);
      if (side === CROSSED) {
        planes[depth * MAX_PLANES + crossings++] = k;
        if (k < view.viewPlaneCount) viewCrossings++;
      } else if (side === OUTSIDE) {
        if (k < view.viewPlaneCount) outsideView = 1;
        else outsideUser = 1;
      }
    }
    this.#viewCrossings[depth] = viewCrossings;
    this.#userCrossings[depth] = crossings - viewCrossings;
    this.#outsideView[depth] = outsideView;
    this.#outsideUser[depth] = outsideUser;
  }

  isOutsideUser(depth: number): boolean {
    return this.#outsideUser[depth] === 1;
  }

  /** How many user planes cross the box. Each may have a contour in it, whatever the other planes do. */
  userCrossings(depth: number): number {
    return this.#userCrossings[depth];
  }

  /** For a box that is outside a user plane, and in which no contour is wanted. */
  dropUserCrossings(depth: number): void {
    this.#userCrossings[depth] = 0;
  }

  /** How many planes can cut a primitive in the box, or REMOVED. */
  cuttingPlanes(depth: number): number {
    const viewCrossings = this.#viewCrossings[depth];
    const userCrossings = this.#userCrossings[depth];
    const { keepOutside } = this.view;
    if (this.#outsideView[depth]) return REMOVED;
    if (this.#outsideUser[depth]) return keepOutside ? viewCrossings : REMOVED;
    return keepOutside && !userCrossings ? REMOVED : viewCrossings + userCrossings;
  }
}
