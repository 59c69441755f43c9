import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useSite } from '../support/site.ts';

const site = await useSite();
// Vite reloads the page once, when it meets the module's dependencies.
const before = `import('/@fs/${join(import.meta.dirname, 'model-page.ts')}').then((module) => (globalThis.compare = module.compare), () => {})`;
const { page, errors } = await site.open('examples/three.html', { viewport: { width: 64, height: 64 }, before });
await page.waitForFunction('globalThis.compare');

const compare = (name) =>
  page.evaluate(
    (file) => globalThis.compare(file),
    readFileSync(join(import.meta.dirname, '../../../shared/models', name), 'base64'),
  );

test.each([
  ['2CylinderEngine.glb', true],
  ['house-5-3.glb', true],
  ['car.glb', true],
  ['mengerSponge3.glb', true],
  ['OrientationTest.glb', true],
  ['BoxInterleaved.glb', true],
  ['BoxMeshopt.glb', true],
  ['planePoints.glb', false],
  ['GpuInstancesMetadata.gltf', true],
  ['animated/Fox.glb', true],
  ['animated/RobotExpressive.glb', true],
  ['animated/CesiumMilkTruck.glb', true],
])('%s is cut as by ClippingGroup', async (name, solid) => {
  const { cut, wrong, caps, fallbacks } = await compare(name);
  expect(cut).toBeGreaterThan(2000);
  expect(wrong).toBeLessThan(cut / 100);
  expect(caps > 200).toBe(solid);
  expect(fallbacks).toEqual([]);
  expect(errors).toEqual([]);
});
