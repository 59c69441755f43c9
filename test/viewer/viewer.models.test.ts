import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { useSite } from '../support/site.ts';
import { useViewer } from './driver.ts';

const folder = resolve(import.meta.dirname, '../../../shared/models');
const files = readdirSync(folder);
const viewer = await useViewer(await useSite());

test.each(files.filter((name) => /\.(stl|obj|ply|gltf|glb)$/i.test(name)))('%s is shown and cut', async (name) => {
  const buffers = files.filter((file) => file === name.replace(/\.gltf$/, '.bin') && file !== name);
  await viewer.openPaths(...[name, ...buffers].map((file) => resolve(folder, file)));
  expect(await viewer.text('[role=status]')).toContain(name);
  const cut = await viewer.picture();
  await viewer.press('Enable Plane 1');
  expect(cut.difference(await viewer.picture())).toBeGreaterThan(0);
  expect(await viewer.text('[role=alert]')).toBe('');
});

test('half of the sponge is left', async () => {
  await viewer.openPaths(resolve(folder, 'mengerSponge3.glb'));
  const side = await (await viewer.control('Move Plane 1')).evaluate(({ min, max }) => max - min);
  expect((await viewer.volume()) / side ** 3).toBeCloseTo((20 / 27) ** 3 / 2, 5);
});
