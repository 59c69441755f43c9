import { batch, signal } from '@preact/signals-core';
import { upAxis } from '../camera/camera.js';
import { advance, normalize, scale, tangents, turn, type Vec3 } from '../math/vec3.js';
import type { Pixel } from '../camera/view.js';
import { anchor, keeping, selectedId, updatePlane, type CutPlane } from './state.js';
import { camera, view } from '../camera/state.js';

/** The radius of the arcs that turn a plane, in pixels, and how far along them their grips sit. */
export const ARC_RADIUS = 72;
export const GRIP_ANGLE = Math.PI / 4;

const SNAP_ANGLE = Math.PI / 12;

/** Where a plane's handles are. `out` points to the side that is cut away, and the two `sides` lie in the plane. */
export interface Pose {
  center: Vec3;
  out: Vec3;
  sides: Vec3[];
}

/** The handles in the user's hand. They follow the pointer, not the changing outline of their plane. */
export const held = signal<(Pose & { id: number; angle?: number }) | undefined>();

export function poseOf(plane: CutPlane): Pose {
  if (held.value?.id === plane.id) return held.value;
  const out = keeping(scale(normalize(plane.normal), -1));
  // Turned to the camera, the two arcs lie apart on screen.
  const sides = tangents(out, upAxis(camera.value)).map((side) => view.value.facing(side));
  return { center: anchor(plane), out, sides };
}

/** The length of one pixel at a point of the scene. */
export const pixelAt = (point: Vec3): number => view.value.pixelSize(view.value.depth(point));

/** Calls `onMove` with how far the pointer has pulled a point along a unit direction, until it lets go. */
function pull(press: PointerEvent, point: Vec3, direction: Vec3, onMove: (by: number, snap: boolean) => void): void {
  const unit = pixelAt(point);
  const [from, to] = [point, advance(point, direction, unit)].map((end) => view.value.project(end));
  const seen: Pixel = [to[0] - from[0], to[1] - from[1]];
  // A direction that points at the eye has no length on screen: down then stands for it.
  const [x, y] = Math.hypot(...seen) > 0.15 ? seen : [0, 1];

  const layer = (press.currentTarget as SVGElement).ownerSVGElement!;
  const drag = new AbortController();
  const move = ({ pointerId, clientX, clientY, shiftKey }: PointerEvent): void => {
    if (pointerId !== press.pointerId) return;
    const pixels = ((clientX - press.clientX) * x + (clientY - press.clientY) * y) / (x * x + y * y);
    batch(() => onMove(pixels * unit, shiftKey));
  };
  const release = (): void => {
    drag.abort();
    held.value = undefined;
  };
  layer.setPointerCapture(press.pointerId);
  layer.addEventListener('pointermove', move, { signal: drag.signal });
  layer.addEventListener('lostpointercapture', release, { signal: drag.signal });
}

export function slide(press: PointerEvent, plane: CutPlane): void {
  const { id } = plane;
  const pose = poseOf(plane);
  pull(press, pose.center, pose.out, (by) => {
    const center = advance(pose.center, pose.out, by);
    held.value = { ...pose, id, center };
    updatePlane(id, { point: center });
  });
  selectedId.value = id;
}

/** Tilts a plane towards one of the sides of its pose. With Shift, in steps of 15°. */
export function tilt(press: PointerEvent, plane: CutPlane, sideIndex: number): void {
  const { id } = plane;
  const { center, out, sides } = poseOf(plane);
  const toward = (angle: number): Vec3 => turn(out, sides[sideIndex], angle);
  const radius = ARC_RADIUS * pixelAt(center);
  pull(press, advance(center, toward(GRIP_ANGLE), radius), toward(GRIP_ANGLE + Math.PI / 2), (by, snap) => {
    const angle = snap ? Math.round(by / radius / SNAP_ANGLE) * SNAP_ANGLE : by / radius;
    held.value = { id, center, out: toward(angle), sides: sides.with(sideIndex, toward(angle + Math.PI / 2)), angle };
    // Rounded, so that a quarter turn lands on an axis.
    updatePlane(id, {
      point: center,
      normal: keeping(toward(angle).map((value) => -Number(value.toFixed(12))) as Vec3),
    });
  });
}
