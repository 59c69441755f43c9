import { acceleratedRaycast, MeshBVH } from 'three-mesh-bvh';
import * as THREE from 'three/webgpu';
import { expect, test } from 'vitest';
import { shoulder } from '../support/shapes.ts';
import { block, frontCamera, GREEN, plane, RED, SIZE, unlit, useThree } from './support.ts';

const stage = await useThree();
const down = (x, y, ...range) =>
  new THREE.Raycaster(new THREE.Vector3(x, y, 10), new THREE.Vector3(0, 0, -1), ...range);
const summary = (hits) => hits.map((hit) => [+hit.point.z.toFixed(9), hit.plane]);

test('a ray hits the cap, with no render before, and follows the plane', async () => {
  const { clip } = await stage();
  const mesh = block(unlit('red', { side: THREE.DoubleSide }));
  const clipping = await clip(mesh, { planes: [plane(1, 0, 0, 0.5), plane(0, 0, -1, 0.25)] });
  const hits = down(0.1, 0.3).intersectObject(mesh);
  expect(summary(hits)).toEqual([
    [0.25, 1],
    [-1, undefined],
  ]);
  expect(hits[0]).toMatchObject({ distance: 9.75, object: mesh });
  expect(hits[0].face.normal.z).toBe(1);
  expect(down(-0.75, 0).intersectObject(mesh)).toEqual([]);
  expect(down(1.5, 0).intersectObject(mesh)).toEqual([]);
  expect(down(0.1, 0.3, 0, 9).intersectObject(mesh)).toEqual([]);
  expect(summary(down(0.1, 0.3, 10).intersectObject(mesh))).toEqual([[-1, undefined]]);

  clipping.planes[1].constant = 2;
  expect(summary(down(0.1, 0.3).intersectObject(mesh))[0]).toEqual([1, undefined]);
  clipping.planes[1].constant = 0;
  clipping.caps = false;
  expect(summary(down(0.1, 0.3).intersectObject(mesh))).toEqual([[-1, undefined]]);
});

test("a cap's normal is in the object's space, as a face's is", async () => {
  const { clip } = await stage();
  const mesh = block();
  mesh.rotation.set(0.3, 0.5, 0);
  mesh.scale.set(-1, 2, 3);
  await clip(mesh, { planes: [plane(0, -3, -4, 0)] });
  const [{ face }] = down(0, 0).intersectObject(mesh);
  const normal = face.normal.applyNormalMatrix(new THREE.Matrix3().getNormalMatrix(mesh.matrixWorld));
  expect(normal.distanceTo(new THREE.Vector3(0, 0.6, 0.8))).toBeLessThan(1e-12);
});

const open = () => new THREE.CylinderGeometry(1.2, 0.8, 2.5, 24, 1, true);
const MODELS = {
  'a knot': () => new THREE.Mesh(new THREE.TorusKnotGeometry(1, 0.4, 48, 8), unlit('red')),
  'a tube with open ends': () => new THREE.Mesh(open(), unlit('red', { side: THREE.DoubleSide })),
  'a block that is inside out': () =>
    new THREE.Mesh(block().geometry.scale(-1, 1, 1), unlit('red', { side: THREE.BackSide })),
  'sibling meshes that close a block': () =>
    new THREE.Group().add(
      ...[0, 12, 24].map((start) => {
        const faces = block();
        faces.geometry.setDrawRange(start, 12);
        return faces;
      }),
    ),
};

test.each(
  Object.keys(MODELS).flatMap((name) => [
    [name, false],
    [name, true],
  ]),
)('rays find what is drawn of %s, clipIntersection %s', async (name, clipIntersection) => {
  const { clip, shoot } = await stage();
  const model = MODELS[name]();
  model.rotation.set(0.3, 0.4, 0.1);
  const planes = [plane(0.1, 0.2, -1, 0.1), plane(-1, 0.1, -0.6, 0.2)];
  await clip(model, { planes, clipIntersection, caps: unlit(0x00ff00) });
  const picture = await shoot(new THREE.Scene().add(model), frontCamera());
  const wrong = picture.count((pixel, i) => {
    if (i % 7) return false;
    const [hit] = down(
      (((i % SIZE) + 0.5) / SIZE) * 4 - 2,
      2 - ((Math.floor(i / SIZE) + 0.5) / SIZE) * 4,
    ).intersectObject(model);
    return pixel.join() !== (!hit ? '0,0,0' : 'plane' in hit ? GREEN : RED).toString();
  });
  expect(picture.area(GREEN)).toBeGreaterThan(0.5);
  expect(wrong).toBeLessThan(6);
});

test('lines and points are hit only where they remain', async () => {
  const { clip } = await stage();
  const geometry = new THREE.BufferGeometry().setFromPoints([-0.1, 0.1].map((x) => new THREE.Vector3(x, 0, 0)));
  const [line, points] = [new THREE.Line(geometry), new THREE.Points(geometry)];
  await clip(new THREE.Group().add(line, points), { planes: [plane(1, 0, 0, 0)] });
  expect([-0.05, 0.05].map((x) => down(x, 0).intersectObject(line).length)).toEqual([0, 1]);
  expect(
    down(-0.1, 0)
      .intersectObject(points)
      .map(({ index }) => index),
  ).toEqual([1]);
});

test("three-mesh-bvh's firstHitOnly finds the first hit that remains", async () => {
  const { clip } = await stage();
  const mesh = Object.assign(block(unlit('red', { side: THREE.DoubleSide })), { raycast: acceleratedRaycast });
  mesh.geometry.boundsTree = new MeshBVH(mesh.geometry);
  const clipping = await clip(mesh, { planes: [plane(0, 0, -1, 0)], caps: false });
  const raycaster = Object.assign(down(0.1, 0.3), { firstHitOnly: true });
  expect(summary(raycaster.intersectObject(mesh))).toEqual([[-1, undefined]]);
  clipping.dispose();
  expect(mesh.raycast).toBe(acceleratedRaycast);
});

test('a mesh that takes no rays has no hits on its caps either', async () => {
  const { clip } = await stage();
  const [before, after] = [Object.assign(block(), { raycast() {} }), block()];
  const model = new THREE.Group().add(before, after);
  await clip(model, { planes: [plane(0, 0, -1, 0)] });
  expect(
    down(0, 0)
      .intersectObject(model)
      .map(({ object }) => object),
  ).toEqual([after]);
  after.raycast = () => {};
  expect(down(0, 0).intersectObject(model)).toEqual([]);
});

test.each([
  [false, -1, ['cap', 'surface']],
  [false, 1, ['cap', undefined]],
  [true, -1, ['cap', 'surface']],
  [true, 1, ['cap', undefined]],
])(
  'a face in the plane goes with its solid: clipIntersection %s, kept side %i',
  async (clipIntersection, side, expected) => {
    const { clip, shoot } = await stage();
    const { positions, indices } = shoulder();
    const geometry = new THREE.BufferGeometry()
      .setIndex([...indices])
      .setAttribute('position', new THREE.BufferAttribute(positions, 3));
    const mesh = new THREE.Mesh(geometry, unlit('red', { side: THREE.DoubleSide }));
    // The camera looks at the side that is cut away.
    mesh.scale.z = -side;
    await clip(mesh, { planes: [plane(0, 0, -1, -side)], clipIntersection, caps: unlit(0x00ff00) });
    const picture = await shoot(new THREE.Scene().add(mesh));
    const kindAt = (x) => {
      const [hit] = down(x, 0.1).intersectObject(mesh);
      return hit && ('plane' in hit ? 'cap' : 'surface');
    };
    expect([0.2, 1.5].map(kindAt)).toEqual(expected);
    expect([picture.area(GREEN), picture.area(RED)]).toEqual([4, expected[1] ? 12 : 0]);
  },
);
