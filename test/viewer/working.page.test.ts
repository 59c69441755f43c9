import { readFileSync } from 'node:fs';
import { Resvg } from '@resvg/resvg-js';
import { describe, expect, test } from 'vitest';
import { readDxf, signedArea } from '../export/readers.ts';
import { house } from '../files/cad-samples.ts';
import { useSite } from '../support/site.ts';
import { BLOCKS, useViewer } from './driver.ts';
import { gltfOf, PATCHED_CUBE, tubeObj } from './samples.ts';

const viewer = await useViewer(await useSite(), { viewport: { width: 900, height: 600 } });
const { page } = viewer;

const TOP = '<b>Top</b>';
const names = async () => (await viewer.rows()).slice(1).map(([name]) => name);

/** The place on the page of a point that the planes leave, by way of a view from the front without perspective. */
async function frontView() {
  const view = JSON.parse(readFileSync(new URL('fixtures/blocks-v1.view.json', import.meta.url), 'utf8'));
  const { camera, planes } = view;
  await viewer.open(
    'front.json',
    JSON.stringify({ ...view, parts: { hidden: [], seeThrough: [], uncut: [] }, planes: [planes[0]] }),
  );
  const [x, y] = await viewer.center('canvas');
  const height = await page.$eval('canvas', (canvas) => canvas.clientHeight);
  const scale = height / (2 * camera.distance * Math.tan((14 * Math.PI) / 180));
  return (right, up) => [x + (right - camera.target[0]) * scale, y - (up - camera.target[1]) * scale];
}

describe('parts', () => {
  test('are hidden and isolated, and the picture, the measures and the exports follow', async () => {
    expect(await viewer.items()).toEqual(['Base', TOP]);
    const whole = await viewer.picture();
    await viewer.select('Base');
    await viewer.press('Hide');
    expect([await viewer.volume(), await names()]).toEqual([2, [TOP]]);
    expect((await viewer.picture()).coverage).toBeLessThan(whole.coverage / 2);
    const svg = String((await viewer.download('SVG')).bytes);
    expect([svg.includes('Top'), svg.includes('Base')]).toEqual([true, false]);
    await viewer.press('Isolate');
    expect([await viewer.volume(), await viewer.items('.hidden')]).toEqual([8, [TOP]]);
    await viewer.press('Hide');
    expect([await viewer.volume(), (await viewer.picture()).coverage]).toEqual([0, 0]);
    await viewer.press('Reset');
    expect(await viewer.volume()).toBe(10);
  });

  test('are selected in the picture, and one that is see-through is measured but not picked', async () => {
    const at = await frontView();
    const before = await viewer.picture();
    await viewer.click(at(0.5, 0.5));
    expect(await viewer.items('[aria-selected=true]')).toEqual(['Base']);
    expect((await viewer.picture()).difference(before)).toBeGreaterThan(0.1);
    await viewer.keys('t');
    await viewer.click(at(0.5, 0.5));
    expect([await viewer.items('[aria-selected=true]'), await viewer.volume()]).toEqual([[], 5]);
    expect((await viewer.picture()).share(([, , , alpha]) => alpha > 20 && alpha < 127)).toBeGreaterThan(0.1);
  });

  test('are left uncut', async () => {
    await viewer.select(TOP);
    await viewer.press('Uncut');
    expect([await viewer.volume(), await names()]).toEqual([8 + 4, ['Base']]);
  });

  test('move apart with the slider, and the section with them', async () => {
    await (await viewer.control('Explode')).press('End');
    await viewer.settle();
    // The centres were 1.5 apart, and are 2.5 times that now.
    expect(await page.$eval('.sheet canvas', (canvas) => canvas.ariaLabel)).toBe('Flat section, 4 by 5.25');
    expect(await viewer.volume()).toBe(10);
  });

  test('of 50,000 are searched and walked by keyboard, with few of them in the page', async () => {
    const groups = Array.from({ length: 50 }, (_, group) => ({
      name: `Rack ${group}`,
      children: Array.from({ length: 1000 }, (_, index) => 50 + 1000 * group + index),
    }));
    const pins = Array.from({ length: 50_000 }, (_, pin) => ({
      name: `Pin ${pin}`,
      mesh: 0,
      // The first plane leaves only the first, so that frames are quick.
      translation: [pin % 250, Math.floor(pin / 250), pin ? 0 : -100],
    }));
    await viewer.open('racks.gltf', gltfOf({ nodes: [...groups, ...pins], roots: [...groups.keys()], mode: 'point' }));
    expect((await viewer.items()).length).toBeLessThanOrEqual(300);
    await page.focus('[role=tree]');
    await viewer.keys('End');
    expect(await viewer.items('[aria-selected=true]')).toEqual(['Pin 49999']);
    await viewer.keys('ArrowLeft', 'ArrowLeft', 'h', 'ArrowUp');
    expect([await viewer.items('.hidden'), await viewer.items('[aria-selected=true]')]).toEqual([
      ['Rack 49'],
      ['Pin 48999'],
    ]);
    await viewer.type('Search the parts', 'pin 31415');
    expect([await viewer.items(), await viewer.items('[aria-selected=true]')]).toEqual([
      ['Rack 31', 'Pin 31415'],
      ['Pin 31415'],
    ]);
  });
});

test('a storey gives its plan from above, with a layer for each class, and its room is never measured', async () => {
  await viewer.open('house.ifc', house());
  await viewer.choose('Storey', 'Erdgeschoß');
  expect([await viewer.value('Position'), await viewer.normal(), await names()]).toEqual([1.2, [0, 0, -1], ['Wall']]);
  const [plain, volume] = [await viewer.picture(), await viewer.volume()];
  const { name, bytes } = await viewer.download('DXF');
  const { dxf, loops } = readDxf(String(bytes));
  expect([name, dxf.header.$INSUNITS, Object.keys(dxf.tables.layer.layers)]).toEqual([
    'house-Erdgeschoß.dxf',
    6,
    ['IfcWall'],
  ]);
  // The wall, on either side of its opening.
  expect(loops.map((loop) => Math.round(signedArea(loop))).sort()).toEqual([1, 2]);

  await page.click('[role=treeitem].hidden .eye');
  await viewer.settle();
  expect([await viewer.volume(), await names()]).toEqual([volume, ['Wall']]);
  expect((await viewer.picture()).difference(plain)).toBeGreaterThan(0.2);

  await viewer.choose('Storey', 'Upper');
  const svg = String((await viewer.download('SVG')).bytes);
  expect([await viewer.value('Position'), svg.match(/label=".*"/g)]).toEqual([4.2, ['label="IfcColumn"']]);
  await viewer.press('Ortho');
});

describe('materials', () => {
  const [RED, GREEN] = [{ baseColorFactor: [1, 0, 0, 1] }, { baseColorFactor: [0, 1, 0, 1] }];
  const isMostly = (channel) => (pixel) =>
    pixel.slice(0, 3).every((value, other) => other === channel || pixel[channel] > value + 90);

  test.each([
    ['two glTF primitives', ['patches.gltf', gltfOf({ materials: [RED, GREEN] })]],
    ['two OBJ groups', ['patches.obj', PATCHED_CUBE, 'patches.mtl', 'newmtl red\nKd 1 0 0\nnewmtl green\nKd 0 1 0\n']],
  ])('a cube in %s is capped and measured as one, and keeps its colours', async (_, files) => {
    await viewer.open(...files);
    expect([await viewer.volume(), (await viewer.rows()).map((row) => row.slice(1))]).toEqual([
      0.5,
      [
        [1, 4],
        [1, 4],
      ],
    ]);
    expect(await viewer.text('#measures')).not.toContain('open');
    await viewer.press('Look along Z', 'Hatching');
    const swatch = await page.$eval('.sections .swatch', ({ style }) => style.background.match(/\d+/g).map(Number));
    expect((await viewer.picture()).middle).toEqual([...swatch, 255].map((value) => expect.closeTo(value, -1)));
    await viewer.press('Look along Z', 'Hatching');
    expect((await viewer.picture()).share(isMostly(1))).toBeGreaterThan(0.1);
    await viewer.press('Look along X');
    expect((await viewer.picture()).share(isMostly(0))).toBeGreaterThan(0.1);
  });

  test('a texture shows upright on its own primitive, and a mirrored instance is lit alike', async () => {
    const flag = '<rect width="8" height="4" fill="blue"/><rect y="4" width="8" height="4" fill="lime"/>';
    const png = new Resvg(`<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8">${flag}</svg>`)
      .render()
      .asPng();
    const nodes = [
      { mesh: 0, translation: [-1, 0, 0] },
      { mesh: 0, translation: [1, 0, 0], scale: [-1, 1, 1] },
    ];
    await viewer.open('flags.gltf', gltfOf({ nodes, png, materials: [RED, { baseColorTexture: { index: 0 } }] }));
    await viewer.press('Enable Plane 1', 'Look along Z');
    const picture = await viewer.picture();
    const at = (x, y) => picture.at(picture.width * x, picture.height / 2 + picture.width * y);
    expect([isMostly(2)(at(0.2, -0.08)), isMostly(1)(at(0.2, 0.08)), at(0.8, 0.08)]).toEqual([
      true,
      true,
      at(0.2, 0.08),
    ]);
    await viewer.press('Look along Y');
    expect((await viewer.picture()).share(isMostly(0))).toBeGreaterThan(0.1);
  });
});

test('a large model is drawn in two passes, to the same picture', async () => {
  // Of the 12,288 triangles of each cube, the first plane removes all but those of the first three.
  const places = [
    [0, 0, -3],
    [0.5, 0.5, -1.5],
    [0.2, 0.2, 0],
    [0, 0, 3],
  ];
  async function frameOf(count) {
    const nodes = Array.from({ length: count }, (_, index) => ({ mesh: 0, translation: places[Math.min(index, 3)] }));
    await viewer.open('cubes.gltf', gltfOf({ nodes, segments: 32 }));
    const before = await page.evaluate(() => window.passes.beginRenderPass);
    await page.focus('canvas');
    await viewer.keys('ArrowLeft');
    return [(await page.evaluate(() => window.passes.beginRenderPass)) - before, await viewer.picture()];
  }
  await viewer.press('Edges');
  const [[passes, picture], [fewPasses, expected]] = [await frameOf(42), await frameOf(4)];
  await viewer.press('Edges');
  expect([fewPasses, passes, await viewer.text('[role=alert]')]).toEqual([1, 2, '']);
  expect(expected.coverage).toBeGreaterThan(0.02);
  expect(picture.difference(expected)).toBeLessThan(0.001);
});

describe('measuring', () => {
  test('on the model snaps to corners and edges, also from just outside, and converts', async () => {
    const at = await frontView();
    await viewer.press('Distance');
    await viewer.click(at(-0.04, -0.04));
    await viewer.click(at(3.97, 0.04));
    await viewer.press('Angle');
    for (const [x, y] of [
      [4, 0],
      [0, 0],
      [3, 3],
    ])
      await viewer.click(at(x + 0.02, y - 0.03));
    expect(await viewer.measurements()).toEqual(['4 cm', '45°']);
    await viewer.choose('Unit', 'mm');
    expect([await viewer.measurements(), await viewer.text('#volume')]).toEqual([['40 mm', '45°'], '5,000 mm³']);
    expect(await viewer.text('#annotations .measurement text')).toBe('40 mm');
    await viewer.press('Remove Distance 1');
    expect(await viewer.measurements()).toEqual(['45°']);
  });

  test('on the flat section works by pointer and by keyboard', async () => {
    await viewer.open('tube.obj', tubeObj(3, 5));
    await viewer.press('Diameter');
    await page.$eval('#drawing > .sheet .marks', (layer) => layer.focus());
    await viewer.keys('ArrowRight', 'Enter', 'ArrowRight', 'Enter');
    expect((await viewer.measurements()).sort()).toEqual(['Ø 10', 'Ø 6']);

    await viewer.press('Enlarge the section');
    await page.click('dialog ::-p-text(Distance)');
    await viewer.press('Zoom in', 'Zoom out');
    await viewer.drag(await viewer.center('dialog .sheet'), [40, 0]);
    const rims = await page.$$eval('dialog .measurement:not(.snap) circle', (all) =>
      all.map((end) => end.getBoundingClientRect()).map(({ x, y }) => [x + 4, y + 1]),
    );
    await viewer.click(await viewer.center('dialog .measurement polyline'));
    await viewer.click(rims[0]);
    await viewer.keys('Escape');
    const [diameter, , radius] = (await viewer.measurements()).map((text) => parseFloat(text.replace('Ø', '')));
    expect(radius).toBeCloseTo(diameter / 2, 1);
  });

  test('an implausible size gets the offer of another unit', async () => {
    await viewer.open('engine.gltf', gltfOf({ nodes: [{ mesh: 0, scale: [741, 100, 100] }] }));
    await viewer.press('Make it 741 mm');
    expect([await viewer.text('#volume'), await page.$('.offer')]).toEqual(['3,705,000 mm³', null]);
  });
});

describe('undo and saved views', () => {
  test('a drag is one step, and steps are undone and redone by key and by button', async () => {
    await viewer.drag(await viewer.center('[data-handle=arrow] path'), [20, -10]);
    const dragged = await viewer.volume();
    await viewer.select('Base');
    await viewer.keys('h', 'Control+z');
    expect(await viewer.volume()).toBe(dragged);
    await viewer.press('Undo');
    expect([await viewer.volume(), dragged < 10]).toEqual([10, true]);
    await viewer.keys('Control+z', 'Control+Shift+z');
    expect(await viewer.volume()).toBe(dragged);
  });

  test('a saved view opens again with its model, to the same picture', async () => {
    await viewer.press('Corner', 'Look along X');
    await viewer.select(TOP);
    await viewer.keys('t', 'Escape');
    const [picture, volume] = [await viewer.picture(), await viewer.volume()];
    const { name, bytes } = await viewer.download('Save view');
    await viewer.open('blocks.obj', BLOCKS, name, bytes);
    expect([name, await viewer.volume(), (await viewer.picture()).difference(picture)]).toEqual([
      'blocks.view.json',
      volume,
      0,
    ]);
  });

  test('a view of version 1 opens, on another model without its states, and a broken one changes nothing', async () => {
    const text = readFileSync(new URL('fixtures/blocks-v1.view.json', import.meta.url), 'utf8');
    await viewer.open('old.json', text);
    expect([await viewer.text('#volume'), await viewer.items('.hidden')]).toEqual(['4 cm³', [TOP]]);
    await viewer.open('broken.json', text.replace('"inverted": false', '"inverted": 0'));
    expect(await viewer.text('[role=alert]')).toBe('broken.json: view.inverted must be true or false.');
    await viewer.open('renamed.obj', BLOCKS.replace('Base', 'Plinth'), 'old.json', text);
    expect([await viewer.volume(), await viewer.items('.hidden')]).toEqual([5, []]);
    expect(await viewer.text('#activity')).toContain('saved for blocks.obj, whose parts differ');
  });
});
