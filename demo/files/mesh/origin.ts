import { Box3, Vector3 } from 'three';
import type { Piece } from '../source.js';

/** Sets `target` to a corner's place in file coordinates, in doubles. */
export function placeOf({ positions, matrix }: Piece, corner: number, target: Vector3): Vector3 {
  target.fromArray(positions.values, 3 * positions.indices[corner]);
  return matrix ? target.applyMatrix4(matrix) : target;
}

/** Throws if a coordinate is not finite as a 32-bit float. */
export function boundsOf(pieces: Piece[]): Box3 {
  const bounds = new Box3();
  const place = new Vector3();
  for (const piece of pieces) {
    for (let corner = 0; corner < piece.positions.indices.length; corner++) {
      bounds.expandByPoint(placeOf(piece, corner, place));
      if (!Number.isFinite(Math.fround(place.manhattanLength())))
        throw new Error(`a vertex is not at a finite position: (${place.toArray().join(', ')})`);
    }
  }
  return bounds;
}

/** Below this, 32-bit floats round by less than a tenth of a thousandth. */
const NEAR = 2048;

/** Zero for a model that 32-bit floats hold well where it is. Otherwise a round point near its centre. */
export function chooseOrigin(bounds: Box3, warn: (message: string) => void): Vector3 {
  const centre = bounds.getCenter(new Vector3());
  const size = Math.max(...bounds.getSize(new Vector3())) || 1;
  const distance = Math.max(...centre.toArray().map(Math.abs));
  if (distance + size / 2 < NEAR && distance < 64 * size) return new Vector3();

  // Only a site is held to millimetres. A large model around zero is most likely in a small unit.
  const error = 2 ** (Math.floor(Math.log2(size / 2)) - 24);
  if (error > 0.0005 && distance > size)
    warn(`The model is so wide that its coordinates are rounded by up to ${error.toPrecision(1)} units.`);
  // Subtracting a multiple of a power of two is exact for far coordinates that were 32-bit floats already.
  const step = 2 ** Math.floor(Math.log2(size / 16));
  return centre.divideScalar(step).round().multiplyScalar(step).addScalar(0);
}
