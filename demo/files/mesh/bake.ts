import { Matrix3, Vector3, type Matrix4 } from 'three';
import type { Texture, Vec3 } from '../model.js';
import type { Channel, Piece } from '../source.js';
import { creasedNormals } from './normals.js';
import { placeOf } from './origin.js';
import { DistinctRows } from './rows.js';

/** A piece with one index for all the attributes of a corner. */
export interface Baked {
  positions: Float32Array;
  indices: Uint32Array;
  /** For triangles. */
  normals?: Float32Array;
  colors: Float32Array;
  texture?: Texture;
  uvs?: Float32Array;
}

/** Where each attribute begins in the row of a vertex. A piece without a texture has rows that end before the uv. */
const [POSITION, NORMAL, COLOR, UV, END] = [0, 3, 6, 9, 11];

const CORNERS_PER_REPORT = 2 ** 16;

const WHITE = new Vector3(1, 1, 1);
const BLACK = new Vector3();

/**
 * Places a piece by `matrix` and relative to `offset`, gives every corner a normal and a colour, and merges the corners
 * that are equal.
 * @param progress Takes the number of corners done.
 */
export function bake(
  piece: Piece,
  matrix: Matrix4 | undefined,
  offset: Vector3,
  paletteColor: Vec3,
  progress: (corners: number) => void,
): Baked {
  const count = piece.positions.indices.length;
  const triangles = piece.topology === 'triangle-list';
  // A mirror turns triangles inside out, unless two of their corners change places.
  const mirrored = triangles && matrix !== undefined && matrix.determinant() < 0;
  const sourceOf = (corner: number): number => (mirrored ? corner - (corner % 3) + ((3 - (corner % 3)) % 3) : corner);
  const normalMatrix = matrix ? new Matrix3().getNormalMatrix(matrix) : new Matrix3();
  const { texture } = piece;
  const uvs = texture && piece.uvs;
  const tint = piece.tint ? new Vector3(...piece.tint) : WHITE;
  const plainColor = piece.tint ?? piece.fallback ?? (uvs ? WHITE.toArray() : paletteColor);
  const value = new Vector3();

  function computeNormals(): ReturnType<typeof creasedNormals> {
    const places = new DistinctRows(3, count);
    const welded = new Uint32Array(count);
    for (let corner = 0; corner < count; corner++) {
      placeOf(piece, matrix, sourceOf(corner), value).sub(offset).toArray(places.row);
      welded[corner] = places.add();
    }
    return creasedNormals(places.values(), welded);
  }

  let computedNormal: ReturnType<typeof creasedNormals> | undefined;
  const vertices = new DistinctRows(uvs ? END : UV, count);
  const { row } = vertices;
  const indices = new Uint32Array(count);
  for (let corner = 0; corner < count; corner++) {
    const source = sourceOf(corner);
    placeOf(piece, matrix, source, value).sub(offset).toArray(row, POSITION);

    if (triangles) {
      if (read(piece.normals, source, value) && value.applyMatrix3(normalMatrix).lengthSq() > 0) value.normalize();
      else (computedNormal ??= computeNormals())(corner, value);
      value.toArray(row, NORMAL);
    }

    if (read(piece.colors, source, value)) value.multiply(tint);
    else value.fromArray(plainColor);
    value.clamp(BLACK, WHITE).toArray(row, COLOR);

    if (uvs) for (let i = 0; i < 2; i++) row[UV + i] = uvs.values[2 * uvs.indices[source] + i] || 0;

    indices[corner] = vertices.add();
    if (corner % CORNERS_PER_REPORT === 0) progress(corner);
  }
  return {
    positions: vertices.columns(POSITION, NORMAL),
    indices,
    normals: triangles ? vertices.columns(NORMAL, COLOR) : undefined,
    colors: vertices.columns(COLOR, UV),
    ...(uvs && { texture, uvs: vertices.columns(UV, END) }),
  };
}

/** Sets `target` to the channel's value at a corner, and tells whether there is one. */
function read(channel: Channel | undefined, corner: number, target: Vector3): boolean {
  if (!channel || 3 * channel.indices[corner] >= channel.values.length) return false;
  return Number.isFinite(target.fromArray(channel.values, 3 * channel.indices[corner]).lengthSq());
}
