import type { Bounds } from '../math/bounds.js';
import { basisOf, eyeOf, HALF_HEIGHT, type Basis, type Camera } from './camera.js';
import { trim } from '../math/plane.js';
import { advance, dot, scale, subtract, type Vec3 } from '../math/vec3.js';

/** CSS pixels from the top left of the canvas. */
export type Pixel = [number, number];

export interface Size {
  width: number;
  height: number;
}

/** The nearest that the near plane comes, as a share of the distance to the target. */
const NEAREST = 0.005;

/** Maps between the model's space and the pixels that a camera shows. */
export class View {
  /** As seen: `up` points to the top of the canvas even when the picture is upside down. */
  readonly basis: Basis;
  readonly eye: Vec3;

  constructor(
    readonly camera: Camera,
    readonly size: Size,
    readonly upsideDown: boolean,
  ) {
    const basis = basisOf(camera);
    this.basis = { ...basis, up: scale(basis.up, upsideDown ? -1 : 1) };
    this.eye = eyeOf(camera);
  }

  /** The direction or its opposite: whichever points out of the screen. */
  facing(direction: Vec3): Vec3 {
    return scale(direction, dot(direction, this.basis.back) < 0 ? -1 : 1);
  }

  /** How far in front of the eye a point lies. */
  depth(point: Vec3): number {
    return dot(subtract(this.eye, point), this.basis.back);
  }

  /** The near and far depths that enclose a box. */
  depthRange({ center, radius }: Bounds): [number, number] {
    const [depth, reach] = [this.depth(center), radius * 1.05];
    if (!this.camera.perspective) return [depth - reach, depth + reach];
    const near = Math.max(depth - reach, this.camera.distance * NEAREST);
    return [near, Math.max(depth + reach, 2 * near)];
  }

  /** The length that one pixel covers at a depth. */
  pixelSize(depth = this.camera.distance): number {
    return (2 * HALF_HEIGHT * (this.camera.perspective ? depth : this.camera.distance)) / this.size.height;
  }

  /** Whether `project` has an answer for the point. */
  isAhead(point: Vec3): boolean {
    return this.pixelSize(this.depth(point)) > 0;
  }

  /** Cuts off the part of a polygon that `project` has no answer for. */
  ahead(polygon: Vec3[]): Vec3[] {
    if (!this.camera.perspective) return polygon;
    const normal = scale(this.basis.back, -1);
    return trim(polygon, { normal, point: advance(this.eye, normal, this.camera.distance * NEAREST) });
  }

  project(point: Vec3): Pixel {
    const offset = scale(subtract(point, this.eye), 1 / this.pixelSize(this.depth(point)));
    return [this.size.width / 2 + dot(offset, this.basis.right), this.size.height / 2 - dot(offset, this.basis.up)];
  }

  /** The point under a pixel, by default as deep as the camera's target. */
  unproject([x, y]: Pixel, depth = this.camera.distance): Vec3 {
    const { right, up, back } = this.basis;
    const unit = this.pixelSize(depth);
    const middle = advance(this.eye, back, -depth);
    return advance(advance(middle, right, (x - this.size.width / 2) * unit), up, (this.size.height / 2 - y) * unit);
  }
}
