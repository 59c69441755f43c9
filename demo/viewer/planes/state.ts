import { batch, computed, signal } from '@preact/signals-core';
import type { EncodeOptions } from 'webgpu-clip';
import { span } from '../math/bounds.js';
import { anchorOf, axisOf, equation, faceOf, pointAt, travel, type Plane } from '../math/plane.js';
import { AXES, dot, scale, type Vec3 } from '../math/vec3.js';
import { model } from '../model/state.js';
import { bounds } from '../parts/state.js';
import { view } from '../camera/state.js';

export const MAX_PLANES = 64;

export interface CutPlane extends Plane {
  /** The least number from 1 up that was free. The plane is `CLIP_PLANE0 + id - 1`. */
  id: number;
  enabled: boolean;
}

/** Sorted by id. */
export const planes = signal<CutPlane[]>([]);

/** Whether to cut away what the planes enclose, and keep the rest. */
export const inverted = signal(false);

export const selectedId = signal(0);

// When the selected plane goes, as by an undo, the last one takes its place.
planes.subscribe((all) => {
  if (!all.some(({ id }) => id === selectedId.value)) selectedId.value = all.at(-1)?.id ?? 0;
});

export const enabledPlanes = computed(() => planes.value.filter(({ enabled }) => enabled));

/** The arguments of `encode`. Without a `viewProjection`, a moving camera costs no compute and changes no measure. */
export const clipping = computed((): EncodeOptions => ({
  planes: enabledPlanes.value.map(equation),
  // With no plane there is nothing to cut away, either way.
  keep: inverted.value && enabledPlanes.value.length ? 'outside' : 'inside',
}));

/** Whether the planes leave a point in place. One that is within `slack` of a cap counts. */
export function isKept(point: Vec3, slack: number): boolean {
  const { keep } = clipping.value;
  const heights = enabledPlanes.value.map(equation).map(([a, b, c, d]) => dot([a, b, c], point) + d);
  return keep === 'inside' ? Math.min(...heights) >= -slack : Math.min(...heights) <= slack;
}

export const selectedPlane = computed(() => planes.value.find(({ id }) => id === selectedId.value));

export const planeName = ({ id }: CutPlane): string => `Plane ${id}`;

export function face(plane: CutPlane): Vec3[] {
  const others = enabledPlanes.value.filter(({ id }) => id !== plane.id);
  return faceOf(plane, others, bounds.value);
}

export const anchor = (plane: CutPlane): Vec3 => anchorOf(plane, face(plane));

/** The plane's distance from the file's origin, along `travel`. */
export const position = (plane: Plane): number => dot(travel(plane), plane.point) + originAlong(plane);

/** The positions between which the plane meets the model's box. */
export const positionRange = (plane: Plane): number[] =>
  span(bounds.value, travel(plane)).map((end) => end + originAlong(plane));

const originAlong = (plane: Plane): number => dot(travel(plane), model.value.origin);

/** Turns the direction of the side that remains into a plane's normal, and back: they differ in an inverted cut. */
export const keeping = (direction: Vec3): Vec3 => scale(direction, inverted.value ? -1 : 1);

/** The axis or its opposite: whichever removes the side that the camera sees. */
const openToCamera = (axis: Vec3): Vec3 => keeping(scale(view.value.facing(axis), -1));

export function updatePlane(id: number, change: Partial<Omit<CutPlane, 'id'>>): void {
  planes.value = planes.value.map((plane) => (plane.id === id ? { ...plane, ...change } : plane));
}

export function movePlane(plane: CutPlane, to: number): void {
  updatePlane(plane.id, { point: pointAt(plane, to - originAlong(plane)) });
}

export function flipPlane({ id, normal }: CutPlane): void {
  updatePlane(id, { normal: scale(normal, -1) });
}

/** Turns a plane about its point. */
export function turnPlane(plane: CutPlane, normal: Vec3): void {
  if (normal.every((value) => value === 0)) {
    throw new RangeError(`${planeName(plane)} needs a normal other than 0, 0, 0. Set another component first.`);
  }
  updatePlane(plane.id, { normal });
}

export function snapToAxis(plane: CutPlane, axis: number): void {
  if (axisOf(plane) !== axis) turnPlane(plane, openToCamera(AXES[axis]));
}

/** Lays a plane on a face of the model, and keeps what is behind the face. */
export function snapToFace(id: number, point: Vec3, outward: Vec3): void {
  // Vertices are floats: rounding puts the plane exactly in a face that is square to an axis.
  updatePlane(id, { point: point.map(Math.fround) as Vec3, normal: keeping(scale(outward, -1)), enabled: true });
}

/** Adds a plane through the middle of the model, across the axis that the fewest planes use, nearest the camera. */
export function addPlane(): void {
  const { min, max, center } = bounds.value;
  const uses = (axis: number): number => planes.value.filter((plane) => axisOf(plane) === axis).length;
  // A plane that lies in a flat model cuts nothing.
  const isFlat = (axis: number): number => Number(min[axis] === max[axis]);
  const facing = (axis: number): number => Math.abs(view.value.basis.back[axis]);
  const [axis] = [0, 1, 2].sort((a, b) => isFlat(a) - isFlat(b) || uses(a) - uses(b) || facing(b) - facing(a));
  const free = planes.value.findIndex(({ id }, index) => id !== index + 1);
  const index = free < 0 ? planes.value.length : free;
  const plane = { id: index + 1, enabled: true, normal: openToCamera(AXES[axis]), point: center };
  batch(() => {
    planes.value = planes.value.toSpliced(index, 0, plane);
    selectedId.value = plane.id;
  });
}

export function removePlane(id: number): void {
  planes.value = planes.value.filter((plane) => plane.id !== id);
}
