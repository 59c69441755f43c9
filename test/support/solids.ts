import { areaOf, sum } from './reference.ts';

/** The manifold-3d solid of a closed mesh. The caller deletes it. */
export function toManifold({ Manifold, Mesh }, { positions, indices }) {
  const mesh = new Mesh({ numProp: 3, vertProperties: positions, triVerts: indices });
  mesh.merge();
  return new Manifold(mesh);
}

/** The volume that manifold-3d leaves of a solid. Planes move by a hair, as it can err on one through a face. */
export function trimmedVolume(solid, planes) {
  const steps = [solid];
  for (const [a, b, c, d] of planes) steps.push(steps.at(-1).trimByPlane([a, b, c], -d / Math.hypot(a, b, c) - 1e-9));
  const volume = steps.at(-1).volume();
  for (const step of steps.slice(1)) step.delete();
  return volume;
}

/** Caps that fold over each other would still be closed and hold the right volume, but not this area. */
export const capAreaOf = ({ positions, indices, parts }) =>
  sum(
    parts.map(({ first, count, capCount }) =>
      areaOf({ positions, indices: indices.subarray(first + count - capCount, first + count) }),
    ),
  );
