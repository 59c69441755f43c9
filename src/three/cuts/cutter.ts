import type { Box3, Matrix4, Object3D } from 'three/webgpu';
import type { Drawable } from '../renderer/calls.js';
import type { Commands } from '../renderer/driver.js';
import type { Pool } from '../shapes/pool.js';
import type { Shape } from '../shapes/shape.js';
import type { Copies } from './copies.js';
import type { Region, Remains } from './region.js';

/** An object that is clipped, as of this frame. */
export interface Owner {
  readonly object: Drawable;
  readonly copies?: Copies;
  /** False if no pass is expected to draw it. */
  readonly isShown: boolean;
}

/** A shape as one object, or one copy within an object, places it. */
export interface Instance {
  readonly owner: Owner;
  readonly copy: number;
  readonly shape: Shape;
  /** Undefined while the shape has no pool. */
  cutter?: Cutter;
  /** Its place among the cutter's instances. */
  index: number;
}

/** Cuts instances of the shapes of one pool. All but `encode` answer for the last encode. */
export interface Cutter {
  readonly pool: Pool;
  readonly instances: readonly Instance[];
  /** Its `matrixWorld` places boxes and fans. */
  readonly space: Object3D;
  encode(encoder: () => GPUCommandEncoder, region: Region): void;
  remainsOf(instance: Instance): Remains;
  /** Draws what remains of an instance that is crossed, in its shape's space. */
  drawCut(pass: GPURenderPassEncoder, instance: Instance): void;
  /** Draws `count` whole copies of a shape, with the rows of vertex buffer 1 from `first` on. */
  drawWhole(pass: GPURenderPassEncoder, shape: Shape, count: number, first: number): void;
  /** The box of a crossed instance. No other with the same fans meets it. */
  boxOf(instance: Instance): Box3;
  /** Draws triangles that wind around an instance's cap in a plane. Instances that share them get the same function. */
  fansOf(instance: Instance, plane: number): Commands | undefined;
  destroy(): void;
}

/** From an instance's shape into the world. */
export function worldMatrixOf({ owner: { object, copies }, copy }: Instance, target: Matrix4): Matrix4 {
  return copies
    ? target.fromArray(copies.matrices, 16 * copy).premultiply(object.matrixWorld)
    : target.copy(object.matrixWorld);
}

export const isShown = ({ owner, copy }: Instance): boolean => owner.isShown && (owner.copies?.isShown(copy) ?? true);
