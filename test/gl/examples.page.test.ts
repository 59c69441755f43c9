import { expect, test } from 'vitest';
import { colorsAt, useSite } from '../support/site.ts';

const site = await useSite();

const grid = (columns, rows, place) =>
  Array.from({ length: columns * rows }, (_, i) => place(i % columns, Math.floor(i / columns)));
const PATIENCE = { timeout: 30_000, interval: 250 };

test('the mirror shows the ring, and its plane keeps the reflection below it', async () => {
  // Frames are stepped by hand, all at time 0.
  const before = () => (window.requestAnimationFrame = (frame) => ((window.step = () => frame(0)), 0));
  const { page, errors } = await site.open('examples/mirror.html', { before });
  await page.waitForFunction('window.step', { polling: 100 });
  const points = grid(60, 40, (x, y) => [0.3 + x / 150, 0.05 + y / 45]);
  const frame = async () => (await page.evaluate('step()'), colorsAt(page, points));
  const litCount = (colors) => colors.filter(([red]) => red > 150).length;

  await expect.poll(async () => litCount(await frame()), PATIENCE).toBeGreaterThan(50);
  const clipped = await frame();
  const changedCount = (colors) => colors.filter((color, i) => `${color}` !== `${clipped[i]}`).length;
  expect(changedCount(await frame())).toBe(0);
  await page.$eval('input', (input) => input.click());
  // Without the plane, the reflection of the part that dips in stands up through the mirror.
  await expect.poll(async () => changedCount(await frame()), PATIENCE).toBeGreaterThan(10);
  expect(errors).toEqual([]);
  await page.close();
});

test('panels fight under the usual depth, and none does under reversed depth', async () => {
  const { page, errors } = await site.open('examples/reversed-depth.html');
  const panels = (left) => grid(3, 4, (x, y) => [left + 0.25 + (x - 1) * 0.155, 0.5 + (y - 1.5) * 0.235]);
  const greens = async (left) => (await colorsAt(page, panels(left))).map(([red, green]) => green > 150 && red < 100);
  await expect.poll(() => greens(0.5), PATIENCE).toEqual(Array(12).fill(true));
  const usual = await greens(0);
  expect(usual[0]).toBe(true);
  expect(usual.slice(4).filter(Boolean).length).toBeLessThan(4);
  expect(errors).toEqual([]);
  await page.close();
});

test('without WebGPU, an example says what to do', async () => {
  const { page } = await site.open('examples/mirror.html', { before: () => delete Navigator.prototype.gpu });
  await expect.poll(() => page.$eval('[role=alert]', (alert) => alert.textContent), PATIENCE).toMatch(/WebGPU.*Chrome/);
  await page.close();
});
