import { Matrix3, Vector3, type Matrix4 } from 'three';
import type { Vec3 } from '../model.js';
import type { Channel, Piece } from '../source.js';
import { creasedNormals } from './normals.js';
import { placeOf } from './origin.js';
import { DistinctRows } from './rows.js';

/** Where each attribute begins in a baked vertex, and how many floats the vertex has. */
export const VERTEX = { position: 0, normal: 3, color: 6, width: 9 };

export interface Baked {
  /** Interleaved as in `VERTEX`. Lines and points have normals of zero. */
  vertices: Float32Array;
  indices: Uint32Array;
}

const WHITE = new Vector3(1, 1, 1);
const BLACK = new Vector3();

/**
 * Places a piece relative to `origin`, gives every corner a normal and a colour, and merges the corners that are equal.
 * @param progress Takes the number of corners done.
 */
export function bake(
  piece: Piece,
  matrix: Matrix4 | undefined,
  origin: Vector3,
  defaultColor: Vec3,
  progress: (corners: number) => void,
): Baked {
  const count = piece.positions.indices.length;
  const triangles = piece.topology === 'triangle-list';
  // A mirror turns triangles inside out, unless two of their corners change places.
  const mirrored = triangles && matrix !== undefined && matrix.determinant() < 0;
  const sourceOf = (corner: number): number => (mirrored ? corner - (corner % 3) + ((3 - (corner % 3)) % 3) : corner);
  const normalMatrix = matrix ? new Matrix3().getNormalMatrix(matrix) : new Matrix3();
  const tint = piece.tint ? new Vector3(...piece.tint) : WHITE;
  const value = new Vector3();

  function computeNormals(): ReturnType<typeof creasedNormals> {
    const places = new DistinctRows(3, count);
    const welded = new Uint32Array(count);
    for (let corner = 0; corner < count; corner++) {
      placeOf(piece, matrix, sourceOf(corner), value).sub(origin).toArray(places.row);
      welded[corner] = places.add();
    }
    return creasedNormals(places.values(), welded);
  }

  let computedNormal: ReturnType<typeof creasedNormals> | undefined;
  const vertices = new DistinctRows(VERTEX.width, count);
  const indices = new Uint32Array(count);
  for (let corner = 0; corner < count; corner++) {
    const source = sourceOf(corner);
    placeOf(piece, matrix, source, value).sub(origin).toArray(vertices.row, VERTEX.position);

    if (triangles) {
      if (read(piece.normals, source, value) && value.applyMatrix3(normalMatrix).lengthSq() > 0) value.normalize();
      else (computedNormal ??= computeNormals())(corner, value);
      value.toArray(vertices.row, VERTEX.normal);
    }

    if (read(piece.colors, source, value)) value.multiply(tint);
    else value.fromArray(piece.tint ?? defaultColor);
    value.clamp(BLACK, WHITE).toArray(vertices.row, VERTEX.color);

    indices[corner] = vertices.add();
    if (corner % 2 ** 16 === 0) progress(corner);
  }
  return { vertices: vertices.values(), indices };
}

/** Sets `target` to the channel's value at a corner, and tells whether there is one. */
function read(channel: Channel | undefined, corner: number, target: Vector3): boolean {
  if (!channel || 3 * channel.indices[corner] >= channel.values.length) return false;
  return Number.isFinite(target.fromArray(channel.values, 3 * channel.indices[corner]).lengthSq());
}
