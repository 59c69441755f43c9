import { Box3, Vector3, type Matrix4 } from 'three';
import { METRES_PER, type Unit } from '../model.js';
import type { Piece } from '../source.js';

/** Sets `target` to a corner's place under a matrix, in doubles. */
export function placeOf({ positions }: Piece, matrix: Matrix4 | undefined, corner: number, target: Vector3): Vector3 {
  target.fromArray(positions.values, 3 * positions.indices[corner]);
  return matrix ? target.applyMatrix4(matrix) : target;
}

function checkPlace(place: Vector3): Vector3 {
  if (Number.isFinite(Math.fround(place.manhattanLength()))) return place;
  throw new Error(`a vertex is not at a finite position: (${place.toArray().join(', ')})`);
}

/** Throws if a coordinate is not finite as a 32-bit float. */
export const checkFinite = (box: Box3): Box3 => box.set(checkPlace(box.min), checkPlace(box.max));

/** Throws like `checkFinite`. */
export function boundsOf(pieces: Piece[], matrix?: Matrix4): Box3 {
  const bounds = new Box3();
  const place = new Vector3();
  for (const piece of pieces)
    for (let corner = 0; corner < piece.positions.indices.length; corner++)
      bounds.expandByPoint(checkPlace(placeOf(piece, matrix, corner, place)));
  return bounds;
}

/** Below this, 32-bit floats round by less than a tenth of a thousandth. */
const NEAR = 2 ** 11;

/** Past these, they round by more than half a thousandth, and by more than a two-hundredth. */
const WIDE = 2 ** 14;
const VERY_WIDE = 2 ** 17;

const largest = ({ x, y, z }: Vector3): number => Math.max(Math.abs(x), Math.abs(y), Math.abs(z));

/** Zero, unless 32-bit floats would hold what is in the box much better around a point near its centre. */
export function chooseOrigin(bounds: Box3): Vector3 {
  const centre = bounds.getCenter(new Vector3());
  const size = largest(bounds.getSize(new Vector3())) || 1;
  const distance = largest(centre);
  const far = distance > 64 * size || (distance > size && distance + size / 2 > NEAR);
  if (!far) return new Vector3();

  // Subtracting a multiple of a power of two is exact for far coordinates that were 32-bit floats already.
  const step = 2 ** Math.floor(Math.log2(size / 64));
  return centre.divideScalar(step).round().multiplyScalar(step).addScalar(0); // Adding 0 turns −0 into 0.
}

/** Warns if 32-bit floats around `origin` lose millimetres. */
export function warnIfWide(bounds: Box3, origin: Vector3, unit: Unit | undefined, warn: (text: string) => void): void {
  const reach = Math.max(largest(bounds.min.clone().sub(origin)), largest(bounds.max.clone().sub(origin)));
  // Without a unit, a far model is taken for a site in metres. One around zero is more likely a building in millimetres.
  const limit = (origin.lengthSq() > 0 ? WIDE : VERY_WIDE) / METRES_PER[unit ?? 'm'];
  if (reach <= limit) return;
  const error = Number((2 ** (Math.floor(Math.log2(reach)) - 24)).toPrecision(1));
  warn(`The model is so wide that its coordinates are rounded by up to ${error} ${unit ?? 'units'}.`);
}
