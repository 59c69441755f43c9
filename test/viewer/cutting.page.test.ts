import { describe, expect, test } from 'vitest';
import { useSite } from '../support/site.ts';
import { boxes, useViewer } from './driver.ts';

const viewer = await useViewer(await useSite());
const { page } = viewer;

const near = (values, digits = 3) => values.map((value) => expect.closeTo(value, digits));
const passes = () => page.evaluate(() => ({ ...window.passes }));
const ARROW = '[data-handle=arrow] path';

describe('planes', () => {
  test('a new model is halved, and measured for each plane and part', async () => {
    expect(await viewer.volume()).toBe(10);
    expect(await viewer.rows()).toEqual([
      ['Plane 1', 10, 18],
      ['Base', 8, 12],
      ['<b>Top</b>', 2, 6],
    ]);
    // Each box keeps its back, and three triangles of each of four sides.
    expect(await viewer.numbers('#statistics')).toMatchObject({ 'triangles in': 24, 'triangles out': 28 });
    expect((await viewer.numbers('#statistics'))['frame time']).toBeGreaterThan(0);
  });

  test('dragging the arrow moves the plane with the pointer, and measures during the drag', async () => {
    const before = await viewer.picture();
    const [knob, tip] = [await viewer.center('[data-handle=plane-1]'), await viewer.center(ARROW)];
    const pull = tip.map((value, axis) => (knob[axis] - value) / 2);
    const whileHeld = async () => {
      await viewer.settle();
      expect(await viewer.volume()).toBeLessThan(9);
      expect(await viewer.center('[data-handle=plane-1]')).toEqual(near([knob[0] + pull[0], knob[1] + pull[1]], -0.7));
    };
    await viewer.drag(tip, pull, { whileHeld });
    const after = await viewer.picture();
    expect(await viewer.volume()).toBeCloseTo(10 * (await viewer.value('Position')), 3);
    expect(await viewer.normal()).toEqual([0, 0, -1]);
    expect([after.width, after.height]).toEqual([before.width, before.height]);
    expect(after.coverage).toBeLessThan(before.coverage - 0.01);
  });

  test('dragging an arc with Shift turns the plane in steps of 15°', async () => {
    await page.keyboard.down('Shift');
    await viewer.drag(await viewer.center('[data-handle=turn-0] circle'), [25, 0]);
    await page.keyboard.up('Shift');
    const [sine, cosine] = [Math.sin(Math.PI / 12), Math.cos(Math.PI / 12)];
    expect(await viewer.normal()).toEqual(near([-sine, 0, -cosine]));
    expect((await viewer.rows())[0][1]).toBeCloseTo(10 / cosine, 3);
  });

  test('a plane is typed, flipped, disabled and removed', async () => {
    await viewer.type('Position', 0.5);
    expect(await viewer.volume()).toBe(5);
    await viewer.press('Flip Plane 1');
    expect([await viewer.volume(), await viewer.value('Position')]).toEqual([15, 0.5]);
    await viewer.press('Enable Plane 1');
    expect([await viewer.volume(), await viewer.rows()]).toEqual([20, []]);
    await viewer.press('Enable Plane 1', 'Add');
    expect(await viewer.volume()).toBe(7.5);
    await viewer.press('Remove Plane 1');
    expect([await viewer.volume(), (await viewer.rows())[0]]).toEqual([10, ['Plane 2', 6, 14]]);
  });

  test('a normal is typed one component after another', async () => {
    await viewer.type('Normal X', 1);
    await viewer.type('Normal Z', 0);
    await viewer.type('Position', 3);
    expect([await viewer.normal(), await viewer.volume()]).toEqual([[1, 0, 0], 4]);
  });

  test.each([
    ['Normal Z', 0, -1, /normal other than 0, 0, 0/],
    ['Position', '', 1, /Position must be a finite number/],
    ['Position', '1e300', 1, /Position must be a finite number/],
  ])('%s "%s" is refused, and changes nothing', async (name, entry, kept, message) => {
    await viewer.type(name, entry);
    expect(await viewer.text('[role=alert]')).toMatch(message);
    expect([await viewer.value(name), await viewer.volume()]).toEqual([kept, 10]);
  });

  test('the slider works by keyboard', async () => {
    await (await viewer.control('Move Plane 1')).press('End');
    await viewer.settle();
    expect([await viewer.value('Position'), await viewer.volume()]).toEqual([2, 20]);
  });

  test('a plane snaps to an axis, and to a clicked face', async () => {
    await viewer.press('Y');
    expect([await viewer.normal(), await viewer.volume()]).toEqual([[0, -1, 0], 12]);
    await viewer.press('Enable Plane 1', 'Look along X', 'Face');
    await viewer.click(await viewer.center('canvas'));
    expect([await viewer.normal(), await viewer.value('Position')]).toEqual([[-1, 0, 0], 4]);
    expect(await viewer.volume()).toBe(20);
  });

  test('one click gives a section box, and another what it left', async () => {
    await viewer.press('Section box');
    const [inside, picture] = [await viewer.volume(), await viewer.picture()];
    expect(await page.$$('.planes li')).toHaveLength(6);
    expect(inside).toBeGreaterThan(2);
    expect(inside).toBeLessThan(8);
    // The selected side faces the eye, and cuts.
    expect([await viewer.normal(), await viewer.value('Position')]).toEqual([[0, 0, -1], 1]);
    await viewer.press('Invert');
    expect(await viewer.volume()).toBeCloseTo(20 - inside, 3);
    expect((await viewer.picture()).coverage).toBeGreaterThan(2 * picture.coverage);
  });

  test('one click cuts the nearest corner away', async () => {
    await viewer.press('Corner');
    expect(await viewer.volume()).toBe(20 - 1 - 1);
  });

  test('undoing a section box brings the plane back, selected', async () => {
    await viewer.press('Section box', 'Undo');
    expect([await viewer.volume(), await viewer.value('Position')]).toEqual([10, 1]);
  });

  test('64 planes are the most', async () => {
    await (await viewer.control('Add')).evaluate((add) => Array.from({ length: 70 }, () => add.click()));
    await viewer.settle();
    expect([(await page.$$('.planes li')).length, await viewer.volume()]).toEqual([64, 3]);
  });
});

describe('the picture', () => {
  test('caps have the colours of the table, and can be switched with hatching and outlines', async () => {
    const pictures = [await viewer.picture()];
    for (const name of ['Hatching', 'Edges', 'Outlines', 'Caps']) {
      await viewer.press(name);
      pictures.unshift(await viewer.picture());
      expect(pictures[0].difference(pictures[1]), name).toBeGreaterThan(0.001);
    }
    await viewer.press('Caps', 'Look along Z');
    const { middle } = await viewer.picture();
    await viewer.press('Hatching', 'Edges', 'Outlines');
    const swatch = await page.$eval('.sections .swatch', ({ style }) => style.background.match(/\d+/g).map(Number));
    expect(middle).toEqual(near([...swatch, 255], -1));
  });

  test('every clip-control mode gives the same picture, upside down from the upper left', async () => {
    await viewer.press('Hatching');
    const expected = await viewer.picture();
    expect(expected.difference(expected, { upsideDown: true })).toBeGreaterThan(0.05);
    const steps = ['0 to 1', 'Reversed depth', '−1 to 1', 'Upper left', '0 to 1', 'Reversed depth', '−1 to 1'];
    for (const [index, step] of steps.entries()) {
      await viewer.press(step);
      const upsideDown = index >= steps.indexOf('Upper left');
      // Edges differ a little upside down, since the pattern of samples is not mirrored with them.
      const tolerance = upsideDown ? 0.01 : 0.001;
      expect((await viewer.picture()).difference(expected, { upsideDown }), `step ${index}`).toBeLessThan(tolerance);
    }
    await viewer.press('Lower left', 'Hatching');
  });

  test('getClipPlane is in eye coordinates', async () => {
    await viewer.press('Look along Z');
    const [[, ...front]] = await viewer.rows('.equations');
    await viewer.type('Position', 0.25);
    expect(front.slice(0, 3)).toEqual([0, 0, -1]);
    expect(await viewer.rows('.equations')).toEqual([['0', ...near([0, 0, -1, front[3] - 0.75])]]);
    await viewer.press('Look along X');
    expect(await viewer.rows('.equations')).toEqual([['0', 1, 0, 0, -0.75]]);
  });

  test('the flat view has each part and the size of the section, small and enlarged', async () => {
    await viewer.press('Hatching', 'Enlarge the section');
    const swatches = await page.$$eval('.sections .swatch', (all) => all.map(({ style }) => style.background));
    for (const sheet of ['#drawing > .sheet canvas', 'dialog[open] .sheet canvas']) {
      const [label, png] = await page.$eval(sheet, (canvas) => [canvas.ariaLabel, canvas.toDataURL().split(',')[1]]);
      const picture = await viewer.picture(Buffer.from(png, 'base64'));
      const [base, top] = swatches.map((css) => picture.share(([r, g, b]) => css === `rgb(${r}, ${g}, ${b})`));
      expect([label, base / top]).toEqual(['Flat section, 4 by 3', expect.closeTo(8 / 2, 0)]);
    }
    await page.keyboard.press('Escape');
    await viewer.press('Hatching');
  });

  test('a click names the part and the point, also upside down', async () => {
    await viewer.press('Look along Z');
    const [x, y] = await viewer.center('canvas');
    for (const [origin, rise] of [
      ['Upper left', -150],
      ['Lower left', 150],
    ]) {
      await viewer.press(origin);
      await viewer.click([x, y - rise]);
      expect(await viewer.text('#picked')).toMatch(/^<b>Top<\/b>.*Cap of Plane 1/);
      expect(await viewer.numbers('#picked')).toMatchObject({ X: 2, Z: 1, 'Volume left': 2 });
      expect(await viewer.center('.marker')).toEqual(near([x, y - rise], 0));
    }
    await viewer.click([x - 250, y - 200]);
    expect(await page.$('#picked')).toBeNull();
  });
});

describe('the camera', () => {
  test('orbits, pans and zooms without compute, and nothing is drawn at rest', async () => {
    const [x, y] = await viewer.center('canvas');
    const from = [x - 250, y + 200];
    const start = await passes();
    let picture = await viewer.picture();
    const moves = [
      () => viewer.drag(from, [60, 10]),
      () => viewer.drag(from, [40, 30], { button: 'right' }),
      () => page.mouse.wheel({ deltaY: 200 }),
      () => page.keyboard.press('ArrowUp'),
      () => page.keyboard.press('f'),
    ];
    for (const move of moves) {
      await move();
      await viewer.settle();
      const next = await viewer.picture();
      expect(next.difference(picture), String(move)).toBeGreaterThan(0.02);
      picture = next;
    }
    const end = await passes();
    expect(end.beginComputePass).toBe(start.beginComputePass);
    await page.mouse.move(x, y, { steps: 10 });
    await viewer.settle();
    expect(await passes()).toEqual(end);
    expect(await viewer.volume()).toBe(10);
  });

  test('without perspective, the near end of a box is as large as its middle', async () => {
    await viewer.open(
      'slab.obj',
      boxes({
        Slab: [
          [0, 0, 0],
          [2, 1, 9],
        ],
      }),
    );
    await viewer.press('Ortho', 'Look along Z');
    const { width, height, coverage } = await viewer.picture();
    await viewer.press('Enable Plane 1');
    expect((await viewer.picture()).coverage * width * height).toBeCloseTo(coverage * width * height, -3.5);
    await viewer.press('Ortho');
    expect((await viewer.picture()).coverage).toBeGreaterThan(1.5 * coverage);
  });
});

test('a lost device is replaced, with the same model and planes', async () => {
  await viewer.type('Position', 0.5);
  const before = await viewer.picture();
  const count = await page.evaluate(() => {
    // With questions to the old device still open.
    const flip = document.querySelector('[aria-label="Flip Plane 1"]');
    flip.click();
    flip.click();
    queueMicrotask(() => window.devices.at(-1).destroy());
    return window.devices.length;
  });
  await page.waitForFunction((count) => window.devices.length > count, {}, count);
  await viewer.settle();
  expect((await viewer.picture()).difference(before)).toBe(0);
  await viewer.press('Flip Plane 1');
  expect([await viewer.volume(), await viewer.text('[role=alert]')]).toEqual([15, '']);
});
