import type { Matrix4 } from 'three/webgpu';
import type { Drawable } from '../renderer/calls.js';
import type { Shape } from '../shapes/shape.js';
import type { Copies } from './copies.js';

/** An object that is clipped, as of this frame. */
export interface Owner {
  readonly object: Drawable;
  readonly copies?: Copies;
  /** False if no pass is expected to draw it. */
  readonly isShown: boolean;
}

/** A shape as one object, or one copy within an object, places it. */
export interface Instance<Of extends Owner = Owner> {
  readonly owner: Of;
  readonly copy: number;
  readonly shape: Shape;
}

/** From an instance's shape into its object's space. */
export const ownMatrixOf = ({ owner: { copies }, copy }: Instance, target: Matrix4): Matrix4 =>
  copies ? target.fromArray(copies.matrices, 16 * copy) : target.identity();

export function worldMatrixOf(instance: Instance, target: Matrix4): Matrix4 {
  const { object, copies } = instance.owner;
  return copies ? ownMatrixOf(instance, target).premultiply(object.matrixWorld) : target.copy(object.matrixWorld);
}

export const isShown = ({ owner, copy }: Instance): boolean => owner.isShown && (owner.copies?.isShown(copy) ?? true);
