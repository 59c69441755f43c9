// Upper bounds on what an encode writes. A frame reads nothing back, so buffers are sized by these beforehand.
import { gaugeOf, sideOfBox } from './box-side.js';
import type { View } from './view.js';

export interface Need {
  /** Primitives in the output. */
  primitives: number;
  /** Primitives that a plane crosses. */
  jobs: number;
  /** Primitives that replace those. */
  listed: number;
  /** New vertices. */
  fresh: number;
  /** Contour segments. */
  segments: number;
}

export const NEEDS = ['primitives', 'jobs', 'listed', 'fresh', 'segments'] as const;

export const needOf = (value: (kind: keyof Need) => number): Need =>
  Object.fromEntries(NEEDS.map((kind) => [kind, value(kind)])) as unknown as Need;

/** What, besides the planes, decides how much a primitive can become. */
export interface Traits {
  readonly arity: number;
  readonly flat: boolean;
  readonly sections: boolean;
}

const OUTSIDE_USER = 1;
const OUTSIDE_VIEW = 2;

/** Adds up the need of boxes of primitives, which may nest. It mirrors `fateOf` in sides.wgsl. */
export class Tally {
  readonly need = needOf(() => 0);
  /** For each depth of nesting: the planes that cross the box, how many they are, and what rejects it. */
  readonly #planes = new Uint8Array(16 * 70);
  readonly #crossing = new Uint8Array(16);
  readonly #crossingView = new Uint8Array(16);
  readonly #outside = new Uint8Array(16);
  readonly #gauge: number[];

  constructor(
    readonly view: View,
    readonly traits: Traits,
  ) {
    this.#gauge = gaugeOf(view.planes, view);
    view.planes.forEach((_, k) => (this.#planes[k] = k));
    this.#crossing[0] = view.planes.length;
    this.#crossingView[0] = view.viewPlaneCount;
  }

  /** Enters a box within the one at `depth - 1`. Returns whether smaller boxes in it could lower the bound. */
  enter(depth: number, boxes: Float32Array, at: number): boolean {
    const { view } = this;
    const planes = this.#planes;
    let outside = this.#outside[depth - 1];
    let crossing = 0;
    let crossingView = 0;
    for (let i = 0; i < this.#crossing[depth - 1]; i++) {
      const k = planes[(depth - 1) * 70 + i];
      const side = sideOfBox(this.#gauge, k, boxes, at, 0);
      if (side < 0) outside |= k < view.viewPlaneCount ? OUTSIDE_VIEW : OUTSIDE_USER;
      if (side !== 0) continue;
      planes[depth * 70 + crossing++] = k;
      if (k < view.viewPlaneCount) crossingView++;
    }
    if (outside & OUTSIDE_USER && crossing > crossingView && this.#removesParts(boxes, at)) crossing = crossingView;
    this.#crossing[depth] = crossing;
    this.#crossingView[depth] = crossingView;
    this.#outside[depth] = outside;
    return this.#cutters(depth) > 0 || (this.traits.sections && crossing > crossingView);
  }

  /** Counts `count` primitives in the box at `depth`. At depth 0 they may lie anywhere. */
  add(depth: number, count: number): void {
    const { need, view } = this;
    const { arity, flat, sections } = this.traits;
    const planes = this.#cutters(depth);
    const contours = sections ? this.#crossing[depth] - this.#crossingView[depth] : 0;
    const cut = planes > 0 && arity > 1;
    need.segments += count * contours;
    if (cut || contours) need.jobs += count;
    if (!cut) {
      if (planes >= 0) need.primitives += count;
      return;
    }
    // Each plane makes two vertices and adds one corner. What surrounds a polygon has up to two triangles more.
    const made = 2 * planes + (flat ? 2 : 0);
    const triangles = planes + (view.keepOutside ? Math.min(planes, 3) : 1);
    const pieces = arity === 3 ? triangles : view.keepOutside ? 2 : 1;
    need.fresh += count * (view.keepOutside ? made : Math.min(made, arity === 3 ? planes + 3 : 2));
    need.listed += count * pieces;
    need.primitives += count * pieces;
  }

  /** Whether a user plane removes every part that reaches into the box, so that none has a contour. */
  #removesParts(boxes: Float32Array, at: number): boolean {
    const { viewPlaneCount, planes, partSize } = this.view;
    for (let k = viewPlaneCount; k < planes.length && partSize < Infinity; k++) {
      if (sideOfBox(this.#gauge, k, boxes, at, partSize) < 0) return true;
    }
    return false;
  }

  /** How many planes can cut a primitive in the box at `depth`, or -1 if all of them are removed. */
  #cutters(depth: number): number {
    const outside = this.#outside[depth];
    const crossing = this.#crossing[depth];
    const crossingView = this.#crossingView[depth];
    if (!this.view.keepOutside) return outside ? -1 : crossing;
    if (outside) return outside & OUTSIDE_VIEW ? -1 : crossingView;
    return crossing > crossingView ? crossing : -1;
  }
}
