// A plain clipper in doubles, and measures of geometry. The GPU's results are compared with these.
import { vec3 } from 'gl-matrix';

export const distance = (plane, [x, y, z]) => plane[0] * x + plane[1] * y + plane[2] * z + plane[3];

/** The primitives of a mesh or a read-back, each as a list of points. */
export function primitivesOf({ positions, indices }, arity = 3, size = 3) {
  return Array.from({ length: indices.length / arity }, (_, i) =>
    Array.from(indices.subarray(i * arity, (i + 1) * arity), (v) => [...positions.subarray(v * size, (v + 1) * size)]),
  );
}

/** Sutherland–Hodgman. A line is a polygon of two corners. */
export function clipPolygon(polygon, planes) {
  return planes.reduce(
    (corners, plane) =>
      corners.flatMap((a, i) => {
        const b = corners[(i + 1) % corners.length];
        const [da, db] = [distance(plane, a), distance(plane, b)];
        const crossing = da >= 0 !== db >= 0 ? [a.map((value, k) => value + ((b[k] - value) * da) / (da - db))] : [];
        return da >= 0 ? [a, ...crossing] : crossing;
      }),
    polygon,
  );
}

export function vectorArea(polygon) {
  const sum = [0, 0, 0];
  for (let i = 2; i < polygon.length; i++) {
    const [a, b] = [polygon[i - 1], polygon[i]].map((point) => vec3.sub([], point, polygon[0]));
    vec3.scaleAndAdd(sum, sum, vec3.cross([], a, b), 0.5);
  }
  return sum;
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const polygonArea = (polygon) => vec3.length(vectorArea(polygon));
export const areaOf = (geometry) => sum(primitivesOf(geometry).map(polygonArea));
export const clippedArea = (mesh, planes) => sum(primitivesOf(mesh).map((t) => polygonArea(clipPolygon(t, planes))));

export const volumeOf = (geometry) =>
  sum(primitivesOf(geometry).map(([a, b, c]) => vec3.dot(a, vec3.cross([], b, c)) / 6));

export function viewPlanes(matrix, depthMode = 'zero-to-one') {
  const [x, y, z, w] = [0, 1, 2, 3].map((row) => [0, 4, 8, 12].map((column) => matrix[column + row]));
  const side = (row, sign) => w.map((value, k) => value + sign * row[k]);
  return [side(x, 1), side(x, -1), side(y, 1), side(y, -1), depthMode === 'zero-to-one' ? z : side(z, 1), side(z, -1)];
}

/** How often each directed edge occurs, by exact position. */
function edgeUses(geometry, size) {
  const uses = new Map();
  for (const triangle of primitivesOf(geometry, 3, size)) {
    triangle.forEach((a, i) => {
      const key = `${a}|${triangle[(i + 1) % 3]}`;
      uses.set(key, (uses.get(key) ?? 0) + 1);
    });
  }
  return uses;
}

const reversed = (key) => key.split('|').reverse().join('|');

/** The edges that no opposite edge matches, as pairs of points. A crack or a T-junction shows here. */
export function openEdges(geometry, size = 3) {
  const uses = edgeUses(geometry, size);
  return [...uses]
    .filter(([key, count]) => count > (uses.get(reversed(key)) ?? 0))
    .map(([key]) => key.split('|').map((point) => point.split(',').map(Number)));
}

/** The edges that are not used exactly once in each direction. */
export function nonManifoldEdges(geometry) {
  const uses = edgeUses(geometry, 3);
  return [...uses].filter(([key, count]) => count !== 1 || uses.get(reversed(key)) !== 1).map(([key]) => key);
}
