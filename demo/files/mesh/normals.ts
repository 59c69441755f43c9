import { Triangle, Vector3 } from 'three';

/** Faces that meet at more than 35° show an edge: a prism of ten sides is faceted, one of eleven is round. */
const CREASE_COSINE = Math.cos((35 * Math.PI) / 180);

/** A vertex with more triangles is the hub of a fan or the tip of a cone. It is shaded flat, in linear time. */
const MAX_SMOOTHED = 64;

/**
 * Gives a function that sets `target` to the unit normal at a corner: the mean over the triangles around its vertex
 * that face nearly as its own does. Weighting by area keeps a large flat face flat beside a fillet.
 * @param indices Welded triangles.
 */
export function creasedNormals(
  positions: Float32Array,
  indices: Uint32Array,
): (corner: number, target: Vector3) => void {
  const { normals, areas } = measure(positions, indices);
  const { starts, triangles } = trianglesByVertex(indices, positions.length / 3);
  const own = new Vector3();
  const other = new Vector3();

  return (corner, target) => {
    const triangle = Math.floor(corner / 3);
    const start = starts[indices[corner]];
    const end = starts[indices[corner] + 1];
    own.fromArray(normals, 3 * triangle);
    target.set(0, 0, 0);
    for (let i = start; i < end && end - start <= MAX_SMOOTHED; i++) {
      other.fromArray(normals, 3 * triangles[i]);
      if (own.dot(other) > CREASE_COSINE) target.addScaledVector(other, areas[triangles[i]]);
    }
    if (target.lengthSq() > 0) target.normalize();
    else if (own.lengthSq() > 0) target.copy(own);
    else target.set(0, 0, 1); // A triangle without area is never seen.
  };
}

function measure(positions: Float32Array, indices: Uint32Array): { normals: Float32Array; areas: Float64Array } {
  const normals = new Float32Array(indices.length);
  const areas = new Float64Array(indices.length / 3);
  const triangle = new Triangle();
  const normal = new Vector3();
  for (let i = 0; i < indices.length; i += 3) {
    triangle.a.fromArray(positions, 3 * indices[i]);
    triangle.b.fromArray(positions, 3 * indices[i + 1]);
    triangle.c.fromArray(positions, 3 * indices[i + 2]);
    triangle.getNormal(normal).toArray(normals, i);
    areas[i / 3] = triangle.getArea();
  }
  return { normals, areas };
}

/** The triangles around vertex v are `triangles` from `starts[v]` up to `starts[v + 1]`. */
export function trianglesByVertex(
  indices: Uint32Array,
  count: number,
): { starts: Uint32Array; triangles: Uint32Array } {
  const starts = new Uint32Array(count + 1);
  for (let i = 0; i < indices.length; i++) starts[indices[i]]++;
  for (let vertex = 1; vertex <= count; vertex++) starts[vertex] += starts[vertex - 1];
  const triangles = new Uint32Array(indices.length);
  for (let i = 0; i < indices.length; i++) triangles[--starts[indices[i]]] = Math.floor(i / 3);
  return { starts, triangles };
}
