import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { readDxf } from '../export/readers.ts';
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

test.each(readdirSync(resolve(folder, 'cad')).filter((name) => !/\.(md|tsv)$/.test(name)))(
  '%s is shown, with its parts',
  async (name) => {
    await viewer.openPaths(resolve(folder, 'cad', name));
    expect([await viewer.text('[role=status] strong'), await viewer.text('[role=alert]')]).toEqual([name, '']);
    expect(
      Math.min((await viewer.items()).length, await viewer.volume(), (await viewer.picture()).coverage),
    ).toBeGreaterThan(0);
  },
);

test('the bolted brackets keep their volume when they are exploded', async () => {
  await viewer.openPaths(resolve(folder, 'cad/as1-oc-214.stp'));
  await viewer.press('Enable Plane 1');
  await (await viewer.control('Explode')).press('End');
  await viewer.settle();
  expect((await viewer.items()).filter((name) => name === 'nut')).toHaveLength(8);
  expect((await viewer.volume()) / 764_430).toBeCloseTo(1, 3);
});

test('the plan of the duplex has its walls, doors and windows on layers, in metres', async () => {
  await viewer.openPaths(resolve(folder, 'cad/duplex.ifc'));
  await viewer.choose('Storey', 'Level 1');
  const { header, tables } = readDxf(String((await viewer.download('DXF')).bytes)).dxf;
  expect(Object.keys(tables.layer.layers)).toEqual(
    expect.arrayContaining(['IfcWallStandardCase', 'IfcDoor', 'IfcWindow']),
  );
  expect([header.$INSUNITS, header.$EXTMAX.y - header.$EXTMIN.y]).toEqual([6, expect.closeTo(17.85, 2)]);
});

test('the engine is offered millimetres', async () => {
  await viewer.openPaths(resolve(folder, '2CylinderEngine.glb'));
  expect(await viewer.text('.offer')).toMatch(/^Is the model really (74\d) m long\? Make it \1 mm$/);
});
