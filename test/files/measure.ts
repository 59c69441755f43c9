import { Box3, Triangle, Vector3 } from 'three';
import { expect } from 'vitest';

/** The triple of each corner in turn. */
export const corners = (mesh, key = 'positions') =>
  Array.from(mesh.indices, (index) => [...mesh[key].subarray(3 * index, 3 * index + 3)]);

/** Area, signed volume and bounds of corners that form triangles. */
export function measure(points) {
  const vectors = points.map((point) => new Vector3(...point));
  const { min, max } = new Box3().setFromPoints(vectors);
  let [area, volume] = [0, 0];
  for (let i = 0; i + 2 < vectors.length; i += 3) {
    const [a, b, c] = vectors.slice(i, i + 3);
    area += new Triangle(a, b, c).getArea();
    volume += a.dot(b.clone().cross(c)) / 6;
  }
  return { area, volume, min: min.toArray(), max: max.toArray() };
}

/** How many triangles share each edge, by exact position. */
export function edgeUses(points) {
  const uses = new Map();
  points.forEach((point, i) => {
    const key = [point.join(), points[i % 3 === 2 ? i - 2 : i + 1].join()].sort().join(' ');
    uses.set(key, (uses.get(key) ?? 0) + 1);
  });
  return [...uses.values()];
}

export const near = (values, digits = 5) => values.map((value) => expect.closeTo(value, digits));
