import { Matrix3, Matrix4, Vector3 } from 'three';

/** Bakes each material instance into a part of its own, in model coordinates. */
export const flatten = (model) => ({
  ...model,
  meshes: model.meshes.map((mesh) => flattenMesh(mesh, model.nodes)),
});

function flattenMesh(mesh, nodes) {
  const solids = new Map();
  for (const part of mesh.parts) {
    const { first, count, color } = solids.get(part.solid) ?? { ...part, count: 0 };
    const mean = new Vector3(...color).lerp(new Vector3(...part.color), part.count / (count + part.count));
    solids.set(part.solid, { ...part, first, count: count + part.count, color: mean.toArray() });
  }
  const [positions, normals, colors, indices] = [[], [], [], []];
  const value = new Vector3();
  const material = mesh.instances.filter(({ node }) => !nodes[node].immaterial);
  const parts = material.map((instance) => {
    const { first, count, color } = solids.get(instance.part);
    const matrix = new Matrix4().fromArray(instance.matrix);
    const normalMatrix = new Matrix3().getNormalMatrix(matrix);
    const corners = mesh.indices.slice(first, first + count);
    if (mesh.normals && matrix.determinant() < 0)
      for (let i = 0; i < count; i += 3) corners.subarray(i + 1, i + 3).reverse();
    const low = corners.reduce((a, b) => Math.min(a, b));
    const high = corners.reduce((a, b) => Math.max(a, b));
    for (const index of corners) indices.push(positions.length / 3 + index - low);
    for (let at = 3 * low; at <= 3 * high; at += 3) {
      positions.push(...value.fromArray(mesh.positions, at).applyMatrix4(matrix));
      colors.push(...value.fromArray(mesh.colors, at));
      if (mesh.normals) normals.push(...value.fromArray(mesh.normals, at).applyNormalMatrix(normalMatrix));
    }
    return { name: nodes[instance.node].name, first: indices.length - count, count, color };
  });
  return {
    topology: mesh.topology,
    positions: Float32Array.from(positions),
    indices: Uint32Array.from(indices),
    ...(mesh.normals && { normals: Float32Array.from(normals) }),
    colors: Float32Array.from(colors),
    parts,
  };
}
