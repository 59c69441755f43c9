import { Box3, Vector3, type Matrix4 } from 'three';
import type { Piece } from '../source.js';

/** Sets `target` to a corner's place in file coordinates, in doubles. */
export function placeOf({ positions }: Piece, matrix: Matrix4 | undefined, corner: number, target: Vector3): Vector3 {
  target.fromArray(positions.values, 3 * positions.indices[corner]);
  return matrix ? target.applyMatrix4(matrix) : target;
}

/** Throws if a coordinate is not finite as a 32-bit float. */
export function boundsOf(pieces: Piece[], matrix?: Matrix4): Box3 {
  const bounds = new Box3();
  const place = new Vector3();
  for (const piece of pieces) {
    for (let corner = 0; corner < piece.positions.indices.length; corner++) {
      bounds.expandByPoint(placeOf(piece, matrix, corner, place));
      if (!Number.isFinite(Math.fround(place.manhattanLength())))
        throw new Error(`a vertex is not at a finite position: (${place.toArray().join(', ')})`);
    }
  }
  return bounds;
}

/** Below this, 32-bit floats round by less than a tenth of a thousandth. */
const NEAR = 2 ** 11;

/** Past these, they round by more than half a thousandth, and by more than a two-hundredth. */
const WIDE = 2 ** 14;
const VERY_WIDE = 2 ** 17;

/** Zero, unless 32-bit floats would hold the model much better around a point near its centre. */
export function chooseOrigin(bounds: Box3, warn: (message: string) => void): Vector3 {
  const centre = bounds.getCenter(new Vector3());
  const size = Math.max(...bounds.getSize(new Vector3())) || 1;
  const distance = Math.max(...centre.toArray().map(Math.abs));
  const far = distance > 64 * size || (distance > size && distance + size / 2 > NEAR);

  // Subtracting a multiple of a power of two is exact for far coordinates that were 32-bit floats already.
  const step = 2 ** Math.floor(Math.log2(size / 64));

  // A far model is taken for a site in metres. A wide one around zero is more likely a building in millimetres.
  const reach = size / 2 + (far ? step / 2 : distance);
  if (reach > (far ? WIDE : VERY_WIDE)) {
    const error = 2 ** (Math.floor(Math.log2(reach)) - 24);
    warn(`The model is so wide that its coordinates are rounded by up to ${error.toPrecision(1)} units.`);
  }
  if (!far) return new Vector3();
  return centre.divideScalar(step).round().multiplyScalar(step).addScalar(0); // Adding 0 turns −0 into 0.
}
