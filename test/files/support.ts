import { expect } from 'vitest';
import { flatten } from './flat.ts';
import { readModel } from '../../demo/files/read.ts';

const toBytes = (content) => (typeof content === 'string' ? new TextEncoder().encode(content) : content);

/** Reads `{ name: text or bytes }`, and checks what every model promises. */
export async function readAssembly(files, options = {}) {
  const named = Object.entries(files).map(([name, content]) => ({ name, bytes: toBytes(content) }));
  const model = await readModel(named, options);
  model.meshes.forEach(checkMesh);
  checkTree(model);
  return model;
}

/** The same with each instance baked into a part. */
export const read = async (files, options = {}) => flatten(await readAssembly(files, options));

/** The names of the nodes, indented by their depth. */
export function treeOf({ nodes }) {
  const indent = ({ parent }) => (parent === undefined ? '' : `  ${indent(nodes[parent])}`);
  return nodes.map((node) => indent(node) + node.name);
}

export const meshOf = async (files) => (await read(files)).meshes[0];

function checkTree({ nodes, meshes }) {
  const owners = new Set(meshes.flatMap(({ instances }) => instances.map(({ node }) => node)));
  const path = [];
  const faults = nodes.filter(({ name, parent }, index) => {
    while (path.length > 0 && path.at(-1) !== parent) path.pop();
    const isInOrder = path.at(-1) === parent;
    path.push(index);
    return !name || !isInOrder || !(owners.has(index) || nodes[index + 1]?.parent === index);
  });
  expect(faults).toEqual([]);
}

function checkMesh({ topology, positions, indices, normals, colors, uvs, parts, instances }) {
  expect(parts.every(({ solid }, i) => solid === i || solid === parts[i - 1].solid)).toBe(true);
  expect(new Set(instances.map(({ part }) => part))).toEqual(new Set(parts.map(({ solid }) => solid)));
  expect(instances.every(({ matrix }) => matrix.every(Number.isFinite))).toBe(true);
  if (uvs) expect(3 * uvs.length).toBe(2 * positions.length);
  expect(positions.every(Number.isFinite)).toBe(true);
  expect(indices.every((index) => 3 * index < positions.length)).toBe(true);
  expect(colors.length).toBe(positions.length);
  expect(colors.every((value) => value >= 0 && value <= 1)).toBe(true);
  expect([...parts.map((part) => part.first), indices.length]).toEqual([0, ...parts.map((p) => p.first + p.count)]);
  if (topology !== 'triangle-list') return;
  expect(normals.length).toBe(positions.length);
  expect(normals.every((_, i) => i % 3 || Math.abs(Math.hypot(...normals.subarray(i, i + 3)) - 1) < 1e-5)).toBe(true);
}
