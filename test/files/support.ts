import { expect } from 'vitest';
import { flatten } from '../../demo/files/flat.ts';
import { readModel } from '../../demo/files/read.ts';

const toBytes = (content) => (typeof content === 'string' ? new TextEncoder().encode(content) : content);

/** Reads `{ name: text or bytes }`, and checks what every model promises. */
export async function read(files, options = {}) {
  const named = Object.entries(files).map(([name, content]) => ({ name, bytes: toBytes(content) }));
  const model = flatten(await readModel(named, options));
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
