import Module from 'manifold-3d';
import { expect, test } from 'vitest';
import { gearmotor } from '../../demo/viewer/sample/gearmotor.ts';
import { copies } from '../../demo/viewer/sample/solid.ts';

const { Manifold, Mesh } = await Module().then((module) => (module.setup(), module));

/** Throws unless the triangles are closed and consistently wound. */
function toManifold(solid) {
  const mesh = new Mesh({
    numProp: 3,
    vertProperties: new Float32Array(solid.flat()),
    triVerts: Uint32Array.from(solid.keys()),
  });
  mesh.merge();
  return new Manifold(mesh);
}

const parts = Object.values(gearmotor())
  .flat()
  .map(({ name, solid, centers = [[0, 0]] }) => ({ name, solid: copies(solid, centers) }));

test.each(parts)('$name is closed and faces outwards', ({ solid }) => {
  for (const body of toManifold(solid).decompose()) expect(body.volume()).toBeGreaterThan(0);
});

test('no two parts overlap by more than their facets do', () => {
  const solids = parts.map(({ name, solid }) => ({ name, manifold: toManifold(solid) }));
  const overlaps = solids.flatMap((a, index) =>
    solids
      .slice(0, index)
      .filter(
        (b) => a.manifold.intersect(b.manifold).volume() > 0.01 * Math.min(a.manifold.volume(), b.manifold.volume()),
      )
      .map((b) => `${a.name}, ${b.name}`),
  );
  expect(overlaps).toEqual([]);
});
