import { Box3, Triangle, Vector3 } from 'three';
import { expect } from 'vitest';
import { readModel } from '../../demo/files/read.ts';

const toBytes = (content) => (typeof content === 'string' ? new TextEncoder().encode(content) : content);

/** Reads `{ name: text or bytes }`, and checks what every model promises. */
export async function read(files, options = {}) {
  const named = Object.entries(files).map(([name, content]) => ({ name, bytes: toBytes(content) }));
  const model = await readModel(named, options);
  model.meshes.forEach(checkMesh);
  return model;
}

export const meshOf = async (files) => (await read(files)).meshes[0];

function checkMesh({ topology, positions, indices, normals, colors, parts }) {
  expect(positions.every(Number.isFinite)).toBe(true);
  expect(indices.every((index) => 3 * index < positions.length)).toBe(true);
  expect(colors.length).toBe(positions.length);
  expect(colors.every((value) => value >= 0 && value <= 1)).toBe(true);
  expect([...parts.map((part) => part.first), indices.length]).toEqual([0, ...parts.map((p) => p.first + p.count)]);
  if (topology !== 'triangle-list') return;
  expect(normals.length).toBe(positions.length);
  expect(normals.every((_, i) => i % 3 || Math.abs(Math.hypot(...normals.subarray(i, i + 3)) - 1) < 1e-5)).toBe(true);
}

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
