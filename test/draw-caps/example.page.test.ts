import { expect, test } from 'vitest';
import { colorsAt, useSite } from '../support/site.ts';

const site = await useSite();
const PATIENCE = { timeout: 60_000, interval: 250 };

test('the deferred example lights its caps, and finds one under the pointer', async () => {
  const { page, errors } = await site.open('examples/deferred.html', { viewport: { width: 1000, height: 820 } });
  const points = Array.from({ length: 3600 }, (_, i) => [((i % 60) + 0.5) / 80, (Math.floor(i / 60) + 0.5) / 60]);
  const isCap = ([red, , blue]) => red > 140 && blue < 60;
  const capPoints = async () => (await colorsAt(page, points)).flatMap((color, i) => (isCap(color) ? [points[i]] : []));
  await expect.poll(async () => (await capPoints()).length, PATIENCE).toBeGreaterThan(40);

  const caps = await capPoints();
  const point = caps[caps.length >> 1];
  const { x, y, width, height } = await (await page.$('canvas')).boundingBox();
  await page.mouse.move(x + point[0] * width, y + point[1] * height);
  await expect.poll(async () => (await colorsAt(page, [point]))[0][1], PATIENCE).toBeGreaterThan(145);
  expect(errors).toEqual([]);
  await page.close();
});
