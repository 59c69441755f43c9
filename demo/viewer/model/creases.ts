import { Triangle, Vector3 } from 'three';
import { DistinctRows } from '../../files/mesh/rows.js';
import type { FlatMesh as ModelMesh } from '../../files/flat.js';

/** Faces that meet at more than 40° show a line. */
const CREASE_COSINE = Math.cos((40 * Math.PI) / 180);

export interface Creases {
  positions: Float32Array;
  /** Two for each line. */
  indices: Uint32Array;
}

/** The edges at which two triangles of one part meet at an angle, whether or not they share their vertices. */
export function creasesOf({ positions, indices, parts }: Pick<ModelMesh, 'positions' | 'indices' | 'parts'>): Creases {
  const places = new DistinctRows(3, positions.length / 3);
  const placeOf = Uint32Array.from({ length: positions.length / 3 }, (_, vertex) => {
    places.row.set(positions.subarray(3 * vertex, 3 * vertex + 3));
    return places.add();
  });

  const normals = new Float32Array(indices.length);
  const lines: number[] = [];
  const [triangle, normal, other] = [new Triangle(), new Vector3(), new Vector3()];
  for (const { first, count } of parts) {
    // For each edge that one triangle has had so far, where that triangle starts.
    const waiting = new Map<number, number>();
    for (let start = first; start < first + count; start += 3) {
      triangle.a.fromArray(positions, 3 * indices[start]);
      triangle.b.fromArray(positions, 3 * indices[start + 1]);
      triangle.c.fromArray(positions, 3 * indices[start + 2]);
      if (triangle.getNormal(normal).lengthSq() === 0) continue;
      normal.toArray(normals, start);
      for (let corner = 0; corner < 3; corner++) {
        const from = placeOf[indices[start + corner]];
        const to = placeOf[indices[start + ((corner + 1) % 3)]];
        const twinKey = to * placeOf.length + from;
        const twin = waiting.get(twinKey);
        if (twin === undefined) waiting.set(from * placeOf.length + to, start);
        else if (normal.dot(other.fromArray(normals, twin)) < CREASE_COSINE) lines.push(from, to);
        waiting.delete(twinKey);
      }
    }
  }
  return { positions: places.values(), indices: new Uint32Array(lines) };
}
