import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import loadManifold from 'manifold-3d';
import { expect, test } from 'vitest';
import { flatten } from '../files/flat.ts';
import { readModel } from '../../demo/files/read.ts';
import { seeded } from '../support/random.ts';
import { randomPlanes } from '../support/shapes.ts';
import { useSite } from '../support/site.ts';
import { toManifold, trimmedVolume } from '../support/solids.ts';

const manifold = await loadManifold();
manifold.setup();
const before = `import('/@fs/${join(import.meta.dirname, 'models-page.ts')}').then((module) => (globalThis.measure = module.measure), () => {})`;
const { page } = await (await useSite()).open('bench/index.html', { viewport: { width: 64, height: 64 }, before });
await page.waitForFunction('globalThis.measure');

async function load(name) {
  const bytes = new Uint8Array(readFileSync(join(import.meta.dirname, '../../../shared/models', name)));
  const [mesh] = flatten(await readModel([{ name, bytes }])).meshes;
  const along = (k) => mesh.positions.filter((_, i) => i % 3 === k).sort();
  const [low, high] = [0, -1].map((end) => [0, 1, 2].map((k) => along(k).at(end)));
  const centre = low.map((value, k) => (value + high[k]) / 2);
  const size = Math.max(...high.map((value, k) => value - low[k]));
  const measure = (encodes) =>
    page.evaluate(
      (...given) => globalThis.measure(...given),
      { positions: [...mesh.positions], indices: [...mesh.indices], parts: mesh.parts },
      encodes,
    );

  /** The whole model, then both sides of 1, 3 and 12 random planes near its centre. */
  const random = seeded(name.length);
  const planeSets = [1, 3, 12].map((count) =>
    randomPlanes(random, count, 0.02, 0.3).map(([a, b, c, d]) => [
      a,
      b,
      c,
      d * size - a * centre[0] - b * centre[1] - c * centre[2],
    ]),
  );
  const encodes = [{}, ...planeSets.flatMap((planes) => [{ planes }, { planes, keep: 'outside' }])];
  return { mesh, centre, size, measure, planeSets, encodes };
}

function expectSidesToAddUp([whole, ...sides]) {
  for (let i = 0; i < sides.length; i += 2) {
    expect(Math.abs(sides[i].volume + sides[i + 1].volume - whole.volume)).toBeLessThanOrEqual(
      1e-5 * Math.abs(whole.volume) + 1e-9,
    );
  }
  expect(sides.map(({ openEdges }) => openEdges)).toEqual(sides.map(() => 0));
}

test.each([
  'spot.obj',
  'mengerSponge3.glb',
  'plate_holes.STL',
  'utah_teapot.stl',
  'BoxInterleaved.glb',
  'BoxMeshopt.glb',
  'fuze_ascii.ply',
  'sphere_vnormals_bbe.ply',
])('%s has the volume that manifold-3d gives, closed', async (name) => {
  const { mesh, size, measure, planeSets, encodes } = await load(name);
  const results = await measure(encodes);
  expectSidesToAddUp(results);
  const solid = toManifold(manifold, mesh);
  planeSets.forEach((planes, i) => {
    const { volume, openParts, capArea, sectionArea } = results[1 + 2 * i];
    expect(Math.abs(volume - trimmedVolume(solid, planes)) / solid.volume()).toBeLessThan(1e-5);
    expect(Math.abs(capArea - sectionArea) / size ** 2).toBeLessThan(1e-5);
    expect(openParts).toBe(0);
  });
});

test.each([
  ['cycloidal.ply', false],
  ['car.glb', false],
  ['OrientationTest.glb', false],
  ['GpuInstancesMetadata.gltf', false],
  ['multibody.stl', false],
  ['2CylinderEngine.glb', true],
  ['house-5-3.glb', true],
  ['regr01.obj', true],
  ['cornell_box.obj', true],
  ['concave_polygon.obj', true],
])('%s: closed parts stay closed, and both sides add up to the whole', async (name, open) => {
  const { measure, encodes } = await load(name);
  const results = await measure(encodes);
  expectSidesToAddUp(results);
  expect(results[0].openParts > 0).toBe(open);
});

test('the sponge, halved along each axis, keeps half of (20/27)³ of its cube', async () => {
  const { centre, size, measure } = await load('mengerSponge3.glb');
  const encodes = [0, 1, 2].map((axis) => ({ planes: [[...centre.map((_, k) => +(k === axis)), -centre[axis]]] }));
  for (const { volume, openEdges, capArea, sectionArea } of await measure(encodes)) {
    expect(volume / size ** 3).toBeCloseTo((20 / 27) ** 3 / 2, 5);
    expect([openEdges, capArea / size ** 2, sectionArea / size ** 2]).toEqual([
      0,
      expect.closeTo((4 / 9) ** 3, 5),
      expect.closeTo((4 / 9) ** 3, 5),
    ]);
  }
});
