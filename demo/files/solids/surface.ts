import { Box3, Vector3 } from 'three';
import { List } from '../arrays.js';
import { trianglesByVertex } from '../mesh/normals.js';
import { DistinctRows } from '../mesh/rows.js';

export interface Surface {
  positions: Float32Array;
  indices: Uint32Array;
}

export function boxOf(surfaces: Surface[]): Box3 {
  const box = new Box3();
  const point = new Vector3();
  for (const { positions } of surfaces)
    for (let i = 0; i < positions.length; i += 3) box.expandByPoint(point.fromArray(positions, i));
  return box;
}

/** Calls `visit` with the corners of each triangle, relative to `from`. It may change them. */
function forEachTriangle(
  surfaces: Surface[],
  from: Vector3,
  visit: (a: Vector3, b: Vector3, c: Vector3) => unknown,
): void {
  const [a, b, c] = [new Vector3(), new Vector3(), new Vector3()];
  for (const { positions, indices } of surfaces) {
    const corner = (target: Vector3, i: number): Vector3 => target.fromArray(positions, 3 * indices[i]).sub(from);
    for (let i = 0; i < indices.length; i += 3) visit(corner(a, i), corner(b, i + 1), corner(c, i + 2));
  }
}

/** Negative if the surface faces inwards. Where it is open, it is closed by a cone to the centre of its box. */
export function volumeOf(surfaces: Surface[]): number {
  let sum = 0;
  forEachTriangle(surfaces, boxOf(surfaces).getCenter(new Vector3()), (a, b, c) => (sum += a.dot(b.cross(c))));
  return sum / 6;
}

/** The sum of the triangles' areas along their normals. It is zero for a closed surface, even one with cracks. */
export function vectorAreaOf(surface: Surface): Vector3 {
  const sum = new Vector3();
  forEachTriangle([surface], new Vector3(), (a, b, c) => sum.add(b.sub(a).cross(c.sub(a))));
  return sum.divideScalar(2);
}

/** 1 for a point inside a closed surface, 0 outside and about a half on it: the solid angle that it fills, over 4π. */
export function windingNumber(surfaces: Surface[], point: Vector3): number {
  let sum = 0;
  forEachTriangle(surfaces, point, (a, b, c) => {
    const cosines = 1 + a.normalize().dot(b.normalize()) + b.dot(c.normalize()) + c.dot(a);
    sum += 2 * Math.atan2(a.dot(b.cross(c)), cosines);
  });
  return sum / (4 * Math.PI);
}

/**
 * The edges where a surface ends: those that an odd number of its triangles use, or only copies of one triangle.
 * @param step Positions are rounded to multiples of it, so that a seam is found in spite of rounding.
 * @returns For each edge its two ends, in steps.
 */
export function rimOf({ positions, indices }: Surface, step: number): Float32Array {
  const places = new DistinctRows(3, positions.length / 3);
  const placeOf = new Uint32Array(positions.length / 3).map((_, vertex) => {
    for (let axis = 0; axis < 3; axis++) places.row[axis] = Math.round(positions[3 * vertex + axis] / step);
    return places.add();
  });
  const corners = indices.map((vertex) => placeOf[vertex]);
  const { starts, triangles } = trianglesByVertex(corners, places.count);
  const ends = places.values();
  const rim = new List(Float32Array);

  // For the edges from the current vertex, by their other end.
  const uses = new Uint32Array(places.count);
  const apex = new Uint32Array(places.count);
  const isShared = new Uint8Array(places.count);
  const neighbours: number[] = [];
  function use(end: number, opposite: number): void {
    if (uses[end]++ === 0) neighbours.push(end);
    else if (apex[end] !== opposite) isShared[end] = 1;
    apex[end] = opposite;
  }

  for (let a = 0; a < places.count; a++) {
    for (let i = starts[a]; i < starts[a + 1]; i++) {
      const first = 3 * triangles[i];
      const own = corners.indexOf(a, first) - first;
      const [b, c] = [corners[first + ((own + 1) % 3)], corners[first + ((own + 2) % 3)]];
      if (a === b || b === c || c === a) continue;
      if (a < b) use(b, c);
      if (a < c) use(c, b);
    }
    for (let b = neighbours.pop(); b !== undefined; b = neighbours.pop()) {
      if (uses[b] % 2 === 1 || !isShared[b])
        for (const end of [a, b]) for (let axis = 0; axis < 3; axis++) rim.push(ends[3 * end + axis]);
      uses[b] = isShared[b] = 0;
    }
  }
  return rim.view();
}
