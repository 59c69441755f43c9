import { corners, type Bounds } from '../math/bounds.js';
import { advance, AXES, cross, dot, subtract, turn, type Vec3 } from '../math/vec3.js';

/** A turntable camera. */
export interface Camera {
  target: Vec3;
  /** From the target to the eye. Without perspective, it still sets the scale. */
  distance: number;
  /** Radians about the up axis, from the front view. */
  yaw: number;
  /** Radians above the horizon. */
  pitch: number;
  up: 'y' | 'z';
  perspective: boolean;
}

/** Unit vectors: to the right of the screen, to its top, and out of it. */
export interface Basis {
  right: Vec3;
  up: Vec3;
  back: Vec3;
}

/** Half the height of the view, one unit from the eye. */
export const HALF_HEIGHT = Math.tan((14 * Math.PI) / 180);

const FIT_MARGIN = 1.08;

export const upAxis = ({ up }: Pick<Camera, 'up'>): Vec3 => AXES[up === 'y' ? 1 : 2];

const frontAxis = (camera: Camera): Vec3 => cross(AXES[0], upAxis(camera));

export function basisOf(camera: Camera): Basis {
  const level = turn(frontAxis(camera), AXES[0], camera.yaw);
  const right = cross(upAxis(camera), level);
  const back = turn(level, upAxis(camera), camera.pitch);
  return { right, up: cross(back, right), back };
}

export const eyeOf = (camera: Camera): Vec3 => advance(camera.target, basisOf(camera).back, camera.distance);

export function orbit(camera: Camera, yaw: number, pitch: number): Camera {
  return {
    ...camera,
    yaw: camera.yaw + yaw,
    pitch: Math.max(-Math.PI / 2, Math.min(Math.PI / 2, camera.pitch + pitch)),
  };
}

/** Scales the view about a point, which keeps its place on screen. A factor below 1 moves closer. */
export function zoom(camera: Camera, factor: number, about: Vec3, { radius }: Bounds): Camera {
  const distance = Math.max(radius * 1e-4, Math.min(radius * 100, camera.distance * factor));
  return { ...camera, distance, target: advance(about, subtract(camera.target, about), distance / camera.distance) };
}

/** Puts the eye on the side of the target that the unit vector `back` points to. */
export function lookFrom(camera: Camera, back: Vec3): Camera {
  const [side, front] = [dot(back, AXES[0]), dot(back, frontAxis(camera))];
  const level = Math.hypot(side, front);
  return { ...camera, yaw: level ? Math.atan2(side, front) : 0, pitch: Math.atan2(dot(back, upAxis(camera)), level) };
}

/** Moves the camera, without turning it, so that the box just fits a view of the given width over height. */
export function fit(camera: Camera, bounds: Bounds, aspect: number): Camera {
  const { right, up, back } = basisOf(camera);
  const distances = corners(bounds).map((corner) => {
    const offset = subtract(corner, bounds.center);
    const reach = Math.max(Math.abs(dot(offset, right)) / aspect, Math.abs(dot(offset, up)));
    return (reach * FIT_MARGIN) / HALF_HEIGHT + (camera.perspective ? dot(offset, back) : 0);
  });
  return { ...camera, target: bounds.center, distance: Math.max(bounds.radius * 1.5, ...distances) };
}
