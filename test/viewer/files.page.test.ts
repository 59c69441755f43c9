import { Box3 } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { describe, expect, test } from 'vitest';
import { MAX_FILE_BYTES } from '../../demo/files/limits.ts';
import { useSite } from '../support/site.ts';
import { boxes, useViewer } from './driver.ts';

const viewer = await useViewer(await useSite());
const { page } = viewer;

const status = () => viewer.text('[role=status]');
const bufferOf = ({ bytes }) => new Uint8Array(bytes).buffer;
const parseGlb = async (file) => (await new GLTFLoader().parseAsync(bufferOf(file), '')).scene;

const SURVEY = boxes({
  Pier: [
    [500000, 5000000, 5000000],
    [500001, 5000001, 5000001],
  ],
});

describe('opening', () => {
  test('the one status has the name and the triangles, and names stay text', async () => {
    await viewer.open('<img src=x>.obj', SURVEY);
    expect(await status()).toBe('<img src=x>.obj 12 triangles');
    expect([(await page.$$('[role=status]')).length, (await page.$$('[role=alert]')).length]).toEqual([1, 1]);
  });

  test('files that belong together open together, and their colours are drawn', async () => {
    await viewer.open('green.obj', `mtllib green.mtl\nusemtl leaf\n${SURVEY}`, 'green.mtl', 'newmtl leaf\nKd 0 1 0\n');
    await viewer.press('Enable Plane 1');
    expect((await viewer.picture()).share(([red, green]) => green > red + 60)).toBeGreaterThan(0.1);
  });

  test('opening shows its progress, and can be cancelled', async () => {
    const hadProgress = await page.evaluate((text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], 'unwanted.obj'));
      dispatchEvent(new DragEvent('drop', { dataTransfer }));
      const bar = document.querySelector('progress');
      document.querySelector('[aria-label="Cancel opening"]').click();
      return bar !== null;
    }, SURVEY);
    await viewer.settle();
    expect([hadProgress, await page.$('progress')]).toEqual([true, null]);
    expect([await status(), await viewer.text('[role=alert]')]).toEqual(['blocks.obj 24 triangles', '']);
  });

  test('a dropped file opens', async () => {
    await page.evaluate((text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], 'dropped.obj'));
      document.querySelector('canvas').dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    }, SURVEY);
    await viewer.settle();
    expect([await status(), await viewer.volume()]).toEqual(['dropped.obj 12 triangles', 0.5]);
  });

  test.each([
    ['broken.glb', 'glTF'],
    ['drawing.step', 'ISO-10303-21;'],
    ['huge.stl', MAX_FILE_BYTES + 1],
  ])('%s is refused by name, and the model and its plane stay', async (name, content) => {
    await viewer.type('Position', 0.5);
    await viewer.open(name, content);
    expect(await viewer.text('[role=alert]')).toContain(`${name}: `);
    expect([await status(), await viewer.volume()]).toEqual(['blocks.obj 24 triangles', 5]);
    await viewer.press('Dismiss the message');
    expect(await viewer.text('[role=alert]')).toBe('');
  });

  test('lines are cut, counted and drawn', async () => {
    await viewer.open('wires.obj', 'v 0 0 0\nv 4 0 0\nv 0 3 0\nv 1 3 0\nv 3 1 0\nv 4 1 0\nl 1 2\nl 3 4\nl 5 6\n');
    expect(await status()).toBe('wires.obj 0 triangles, 3 lines');
    expect(await viewer.numbers('#statistics')).toMatchObject({ 'lines in': 3, 'lines out': 2 });
    expect((await viewer.picture()).coverage).toBeGreaterThan(0);
    expect((await parseGlb(await viewer.download('GLB'))).children[0].isLineSegments).toBe(true);
  });

  test('surveyed coordinates are typed, shown and exported to the millimetre', async () => {
    await viewer.open('survey.obj', SURVEY);
    await viewer.type('Position', 5000000.251);
    expect([await viewer.value('Position'), await viewer.volume()]).toEqual([5000000.251, 0.251]);
    await viewer.press('Look along Z', 'Handles');
    await viewer.click(await viewer.center('canvas'));
    await viewer.press('Handles');
    expect(await viewer.numbers('#picked')).toMatchObject({ X: 500000.5, Y: 5000000.5, Z: 5000000.251 });
    const { max } = new Box3().setFromObject(await parseGlb(await viewer.download('GLB')));
    expect(max.z).toBeCloseTo(5000000.251, 5);

    const stl = new STLLoader().parse(bufferOf(await viewer.download('STL')));
    const shift = (await viewer.text('#activity')).match(/Add (.*) to those/)[1].split(', ');
    stl.computeBoundingBox();
    expect(stl.boundingBox.max.z + Number(shift[2])).toBeCloseTo(5000000.251, 5);
  });
});

describe('export', () => {
  test('STL is the closed solid that remains', async () => {
    const file = await viewer.download('STL');
    const { array } = new STLLoader().parse(bufferOf(file)).attributes.position;
    let volume = 0;
    for (let i = 0; i < array.length; i += 9) {
      // Flux of (0, 0, z): it is zero through all but the caps.
      const [ax, ay, az, bx, by, bz, cx, cy, cz] = array.subarray(i, i + 9);
      volume += (((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) * (az + bz + cz)) / 6;
    }
    expect([file.name, volume]).toEqual(['blocks-cut.stl', expect.closeTo(10, 5)]);
  });

  test('GLB has the parts by name, each in one colour with its caps', async () => {
    const { children } = await parseGlb(await viewer.download('GLB'));
    expect(children.map(({ userData }) => userData.name)).toEqual(['Base', '<b>Top</b>']);
    expect(children.map(({ geometry }) => geometry.hasAttribute('color'))).toEqual([false, false]);
    expect(children[0].material.color).not.toEqual(children[1].material.color);
  });

  test('SVG and DXF have the section at true scale', async () => {
    const svg = String((await viewer.download('SVG')).bytes);
    expect(svg.match(/<path /g)).toHaveLength(2);
    expect(parseFloat(svg.match(/ width="(.*?)mm"/)[1])).toBeCloseTo(4, 0);
    const dxf = String((await viewer.download('DXF')).bytes);
    expect(dxf.match(/^POLYLINE$/gm)).toHaveLength(2);
    expect(dxf).toMatch(/\$EXTMAX\n10\n4\n20\n3\n/);
  });

  test('the chosen unit labels the measures and scales the drawing', async () => {
    await page.select('[aria-label=Unit]', 'in');
    expect(await viewer.text('#volume')).toBe('10 in³');
    const svg = String((await viewer.download('SVG')).bytes);
    expect(parseFloat(svg.match(/ width="(.*?)mm"/)[1]) / 25.4).toBeCloseTo(4, 0);
  });

  test('PNG is the picture', async () => {
    const picture = await viewer.picture((await viewer.download('PNG')).bytes);
    expect(picture.coverage).toBeGreaterThan(0.1);
    expect(picture.difference(await viewer.picture())).toBe(0);
  });

  test('with nothing to export, it says why', async () => {
    await viewer.type('Position', -1);
    for (const [format, cause] of [
      ['STL', 'the planes leave nothing'],
      ['SVG', 'no plane cuts a surface'],
    ]) {
      await viewer.press(format);
      expect(await viewer.text('[role=alert]')).toContain(`Could not export ${format}: ${cause}`);
    }
  });
});
