import { batch } from '@preact/signals-core';
import { pad } from '../math/bounds.js';
import { boxPlanes, type Plane } from '../math/plane.js';
import { add, advance, AXES, dot, mainAxis, subtract, type Vec3 } from '../math/vec3.js';
import { bounds } from '../parts/state.js';
import { addPlane, inverted, planes, selectedId } from './state.js';
import { view } from '../camera/state.js';

/** The share of the model's width and height that a new section box keeps. */
const BOX_SHARE = 0.6;

export function replacePlanes(next: Plane[], selected: Plane | undefined, invert: boolean): void {
  batch(() => {
    planes.value = next.map((plane, index) => ({ ...plane, id: index + 1, enabled: true }));
    selectedId.value = next.findIndex((plane) => plane === selected) + 1;
    inverted.value = invert;
  });
}

/** One plane through the middle of the model. */
export function makeHalf(): void {
  batch(() => {
    replacePlanes([], undefined, false);
    addPlane();
  });
}

/** Cuts away the eighth of the model that is nearest the camera. */
export function makeCorner(): void {
  const sides = AXES.map((axis) => ({ normal: view.value.facing(axis), point: bounds.value.center }));
  replacePlanes(sides, sides[mainAxis(view.value.basis.back)], true);
}

/** A box from the middle of the model to its far side, so that every side which faces the camera cuts. */
export function makeSectionBox(): void {
  // The padding gives the box of a flat model some thickness.
  const room = pad(bounds.value, 0.02);
  const { back } = view.value.basis;
  const depthAxis = mainAxis(back);
  const half = subtract(room.max, room.center).map(
    (reach, axis) => reach * (axis === depthAxis ? 0.5 : BOX_SHARE),
  ) as Vec3;
  const center = advance(room.center, view.value.facing(AXES[depthAxis]), -half[depthAxis]);
  const sides = boxPlanes({ min: subtract(center, half), max: add(center, half), center });
  const [inView] = sides.toSorted((a, b) => dot(a.normal, back) - dot(b.normal, back));
  replacePlanes(sides, inView, false);
}
