// Tells the passes what the caller's vertex shader does to the boxes' space.
import { Camera } from '../../wgsl/lib/camera.wgsl?layout';
import { IDENTITY, type Matrix, multiply } from '../base/matrix.js';
import type { CutFormat } from '../plan/format.js';
import type { EncodeView } from '../planes/view.js';

/** The matrices that take a vertex to clip space, after an instance's. The last is applied first. */
function factorsOf({ space, transforms }: CutFormat, view: EncodeView, viewProjection: Matrix): Matrix[] {
  if (space === 'object') return [viewProjection, view.model];
  // A cut in clip space has applied the encode's matrices, to its vertices or to its instances.
  const isProjected = view.matrix.some((value, i) => value !== view.model[i]);
  return [isProjected ? IDENTITY : viewProjection, transforms ? view.matrix : IDENTITY];
}

/** A `Camera` struct, without its spread. */
export function packCamera(format: CutFormat, view: EncodeView, viewProjection: Matrix): Float32Array {
  const factors = factorsOf(format, view, viewProjection);
  // The cut transforms vertices from its origin, and so rounds them as if they lay that much farther out.
  const fromOrigin = format.transforms ? [...IDENTITY.slice(0, 12), ...view.origin, 1] : IDENTITY;
  const magnitudes = [...factors, fromOrigin].map((factor) => Array.from(factor, Math.abs));
  const camera = new Float32Array(Camera.words);
  camera.set(multiply(factors[0], factors[1]), Camera.matrix);
  camera.set(magnitudes.reduce(multiply), Camera.magnitude);
  camera.set(view.wRange, Camera.wRange);
  if (!camera.every(Number.isFinite)) {
    throw new RangeError('predict: viewProjection is so large that its product with model is not finite');
  }
  return camera;
}

/** It has every box reach the eye, and so culls none. */
export const blindCamera = (): Float32Array => new Float32Array(Camera.words);
