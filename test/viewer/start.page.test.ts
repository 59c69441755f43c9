import { expect, onTestFinished, test } from 'vitest';
import { useSite } from '../support/site.ts';
import { BLOCKS, Viewer } from './driver.ts';

const site = await useSite();

async function start(options) {
  const { page, errors } = await site.open('', options);
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  const viewer = new Viewer(page);
  await viewer.settle();
  return viewer;
}

test('the page starts with a machine cut open', async () => {
  const viewer = await start();
  expect(await viewer.text('[role=status]')).toMatch(/^Planetary gearmotor [\d,]+ triangles$/);
  expect(await viewer.text('[role=alert]')).toBe('');
  expect((await viewer.rows()).map(([name]) => name)).toContain('Sun gear');
  expect(await viewer.text('#measures')).not.toContain('open');

  const shown = await viewer.picture(await (await viewer.page.$('canvas')).screenshot());
  expect(shown.share(([red, , blue]) => red > blue + 60)).toBeGreaterThan(0.005);
});

test('on a phone nothing overflows, no notice covers the model, one finger orbits and two zoom', async () => {
  const viewer = await start({ viewport: { width: 360, height: 740, isMobile: true, hasTouch: true } });
  const { page } = viewer;
  await viewer.open(`${'a long name '.repeat(8)}.obj`, BLOCKS);
  const edges = await page.$$eval('header *, section > *, .button', (all) =>
    all.map((element) => element.getBoundingClientRect().right),
  );
  expect(Math.max(...edges)).toBeLessThanOrEqual(360);

  await viewer.open('broken.glb', 'glTF');
  const [stage, alert] = await Promise.all(
    ['canvas', '#problem'].map(async (one) => (await page.$(one)).boundingBox()),
  );
  expect(alert.y).toBeGreaterThanOrEqual(stage.y + stage.height);

  async function swipe(...paths) {
    const fingers = [];
    for (const [from] of paths) fingers.push(await page.touchscreen.touchStart(...from));
    for (const [index, [, to]] of paths.entries()) await fingers[index].move(...to);
    for (const finger of fingers) await finger.end();
    await viewer.settle();
    return viewer.picture();
  }
  const [x, y] = await viewer.center('canvas');
  const first = await viewer.picture();
  const turned = await swipe([
    [x - 150, y + 90],
    [x - 90, y + 90],
  ]);
  expect(turned.difference(first)).toBeGreaterThan(0.05);
  const pinched = await swipe(
    [
      [x - 150, y + 40],
      [x - 75, y + 40],
    ],
    [
      [x + 150, y + 40],
      [x + 75, y + 40],
    ],
  );
  expect(pinched.coverage / turned.coverage).toBeCloseTo(0.25, 1);

  const knob = await viewer.center('[data-handle=plane-1]');
  await swipe([knob, [knob[0] + 20, knob[1] - 5]]);
  expect(await viewer.volume()).toBeLessThan(9);
});

test.each([
  ['WebGPU', () => delete Navigator.prototype.gpu, /no WebGPU. Use a current Chrome/],
  ['an adapter', () => (GPU.prototype.requestAdapter = async () => null), /turn on hardware acceleration/],
])('without %s, the page says what to do', async (_, before, advice) => {
  const viewer = await start({ before });
  expect(await viewer.text('[role=alert]')).toMatch(advice);
  expect(await (await viewer.page.$('[role=alert]')).isIntersectingViewport()).toBe(true);
});
