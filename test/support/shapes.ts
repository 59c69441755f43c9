// Small meshes as { positions, indices }, wound counter-clockwise from outside.
import { mat4, vec3 } from 'gl-matrix';

export const meshOf = (positions, indices) => ({
  positions: Float32Array.from(positions.flat()),
  indices: Uint32Array.from(indices.flat()),
});

export const BOX_FACES = {
  left: [0, 4, 6, 2],
  right: [1, 3, 7, 5],
  front: [0, 1, 5, 4],
  back: [2, 6, 7, 3],
  bottom: [0, 2, 3, 1],
  top: [4, 5, 7, 6],
};

export function box(low = [0, 0, 0], high = [1, 1, 1], without = []) {
  const corners = Array.from({ length: 8 }, (_, i) => low.map((value, k) => ((i >> k) & 1 ? high[k] : value)));
  const faces = Object.entries(BOX_FACES).filter(([name]) => !without.includes(name));
  return meshOf(
    corners,
    faces.map(([, [a, b, c, d]]) => [a, b, c, a, c, d]),
  );
}

export const cube = (half) => box([-half, -half, -half], [half, half, half]);

export function octahedron() {
  const corners = [0, 1, 2].flatMap((axis) => [1, -1].map((sign) => [0, 1, 2].map((k) => (k === axis ? sign : 0))));
  const faces = Array.from({ length: 8 }, (_, i) => {
    const [x, y, z] = [i & 1, (i >> 1) & 1, i >> 2];
    return (x + y + z) % 2 ? [x, 4 + z, 2 + y] : [x, 2 + y, 4 + z];
  });
  return meshOf(corners, faces);
}

/** A closed profile of [radius, z], counter-clockwise, turned about z. Points on the axis stay unwelded. */
export function lathe(profile, sides, phase = 0) {
  const positions = [];
  const indices = [];
  profile.forEach(([radius, z], i) => {
    const j = (i + 1) % profile.length;
    for (let s = 0; s < sides; s++) {
      const angle = (2 * Math.PI * s) / sides + phase;
      positions.push([radius * Math.cos(angle) + 0, radius * Math.sin(angle) + 0, z]);
      const t = (s + 1) % sides;
      if (radius) indices.push([i * sides + s, i * sides + t, j * sides + t]);
      if (profile[j][0]) indices.push([i * sides + s, j * sides + t, j * sides + s]);
    }
  });
  return meshOf(positions, indices);
}

export function torus(rings = 24, sides = 48, thickness = 0.35) {
  const angles = Array.from({ length: rings }, (_, i) => (2 * Math.PI * i) / rings);
  return lathe(
    angles.map((angle) => [0.8 + thickness * Math.cos(angle), thickness * Math.sin(angle)]),
    sides,
  );
}

/** One mesh of several. With `parts`, each is a part. */
export function join(meshes, { parts = false } = {}) {
  const joined = { positions: [], indices: [], parts: [] };
  for (const { positions, indices } of meshes) {
    const base = joined.positions.length / 3;
    joined.parts.push({ first: joined.indices.length, count: indices.length });
    for (const index of indices) joined.indices.push(index + base);
    for (const value of positions) joined.positions.push(value);
  }
  return { ...meshOf(joined.positions, joined.indices), ...(parts && { parts: joined.parts }) };
}

export const insideOut = (mesh) => ({ ...mesh, indices: mesh.indices.slice().reverse() });

export const unweld = ({ positions, indices }) => ({
  positions: Float32Array.from([...indices].flatMap((i) => [...positions.subarray(i * 3, i * 3 + 3)])),
  indices: indices.map((_, i) => i),
});

export function shuffled(mesh, random) {
  const indices = mesh.indices.slice();
  for (let i = indices.length / 3 - 1; i > 0; i--) {
    const j = Math.floor(random(0, i + 1));
    const held = indices.slice(i * 3, i * 3 + 3);
    indices.copyWithin(i * 3, j * 3, j * 3 + 3).set(held, j * 3);
  }
  return { ...mesh, indices };
}

/** A plain array of doubles: gl-matrix would make floats. */
export const identity = () => mat4.identity(new Array(16));

export const translation = (offset) => mat4.fromTranslation(identity(), offset);

export const randomDirection = (random) => vec3.normalize([], [random(-1, 1), random(-1, 1), random(-1, 1)]);

export const randomRotation = (random) => mat4.fromRotation(identity(), random(0, 7), randomDirection(random));

export const randomPlanes = (random, count, least = -0.2, most = 0.9) =>
  Array.from({ length: count }, () => [...randomDirection(random), random(least, most)]);

export const boxPlanes = (low, high) =>
  [0, 1, 2].flatMap((axis) => [
    [...low.map((_, k) => +(k === axis)), -low[axis]],
    [...low.map((_, k) => -(k === axis)), high[axis]],
  ]);

export function transformed(mesh, matrix) {
  const positions = mesh.positions.slice();
  for (let i = 0; i < positions.length; i += 3) {
    positions.set(vec3.transformMat4([], positions.subarray(i, i + 3), matrix), i);
  }
  return { ...mesh, positions };
}

/** The plane that `matrix` turns `plane` into. */
export function transformedPlane(plane, matrix) {
  const inverse = mat4.invert(identity(), matrix);
  return plane.map((_, column) => plane.reduce((sum, value, row) => sum + value * inverse[column * 4 + row], 0));
}

/** The sides of a regular prism about the z axis. */
export const prismPlanes = (count, radius) =>
  Array.from({ length: count }, (_, i) => [
    Math.cos((2 * Math.PI * i) / count),
    Math.sin((2 * Math.PI * i) / count),
    0,
    radius,
  ]);

/** Large triangles above each other between z = 0 and 1. Every plane of a narrow prism cuts each of them. */
export function stack(count) {
  const corners = Array.from({ length: count }, (_, i) => (i + 0.5) / count).flatMap((z) => [
    -9,
    -9,
    z,
    9,
    -9,
    z,
    0,
    9,
    z,
  ]);
  return meshOf(
    corners,
    Array.from({ length: count * 3 }, (_, i) => i),
  );
}

/** Each triangle also in reverse. */
export const twoSided = (mesh) => join([mesh, insideOut(mesh)]);

/** A box with each face divided along its other diagonal. */
export function otherDiagonals({ positions, indices }) {
  const quads = Array.from({ length: indices.length / 6 }, (_, i) => indices.subarray(i * 6, i * 6 + 6));
  return { positions, indices: Uint32Array.from(quads.flatMap(([a, b, c, , , d]) => [b, c, d, b, d, a])) };
}

/** The unit cube at each of these corners, one after the other, each made by `style`. */
export const voxels = (corners, style = (mesh) => mesh) =>
  join(
    corners.map((low) =>
      style(
        box(
          low,
          low.map((value) => value + 1),
        ),
      ),
    ),
  );

/** The least corners of the cells of a cubic grid. */
export const gridOf = (size) =>
  Array.from({ length: size ** 3 }, (_, i) => [i % size, Math.floor(i / size) % size, Math.floor(i / size ** 2)]);

/** These faces of the unit cube. */
export const facesOf = (...names) =>
  box(
    undefined,
    undefined,
    Object.keys(BOX_FACES).filter((name) => !names.includes(name)),
  );

/** A profile of [half-width, z], as a solid on a square. */
function stepped(profile) {
  const mesh = lathe(
    profile.map(([half, z]) => [half * Math.SQRT2, z]),
    4,
    Math.PI / 4,
  );
  return { ...mesh, positions: mesh.positions.map((value) => Math.round(value) + 0) };
}

/** A 4 × 4 × 1 base with a 2 × 2 × 1 post on it. */
export const shoulder = () =>
  stepped([
    [0, 0],
    [2, 0],
    [2, 1],
    [1, 1],
    [1, 2],
    [0, 2],
  ]);

/** A 4 × 4 × 2 block with a 2 × 2 well from z = 1 up. */
export const cup = () =>
  stepped([
    [0, 0],
    [2, 0],
    [2, 2],
    [1, 2],
    [1, 1],
    [0, 1],
  ]);
