import { expect, test } from 'vitest';
import { useSite } from '../support/site.ts';

const site = await useSite();

/** The colour of the page at a point, once the next frames have been drawn. */
async function colorAt(page, x, y) {
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  const png = await page.screenshot({ encoding: 'base64' });
  return page.evaluate(
    async (png, x, y) => {
      const context = new OffscreenCanvas(1, 1).getContext('2d');
      context.drawImage(await createImageBitmap(await (await fetch(`data:image/png;base64,${png}`)).blob()), -x, -y);
      return [...context.getImageData(0, 0, 1, 1).data];
    },
    png,
    x,
    y,
  );
}

test('the example shows a cap, names it under the pointer, and follows its slider', async () => {
  const { page, errors } = await site.open('examples/three.html', { viewport: { width: 480, height: 360 } });
  const status = () => page.$eval('[role=status]', (element) => element.textContent);
  await page.waitForFunction(() => document.querySelector('[role=status]').textContent !== 'Loading…');
  await page.mouse.move(240, 180);
  expect(await status()).toBe("The core's cap");
  const [red, , blue] = await colorAt(page, 240, 180);
  expect(blue).toBeGreaterThan(red + 80);

  await page.focus('input');
  await page.keyboard.press('Home');
  expect((await colorAt(page, 240, 180))[2]).toBeLessThan(blue - 30);
  await page.mouse.move(241, 180);
  expect(await status()).toBe('Point at the model');
  expect(errors).toEqual([]);
});

test('the react-three-fiber example is cut under StrictMode, and again after it was unmounted', async () => {
  const { page, errors } = await site.open('examples/react.html', { viewport: { width: 480, height: 360 } });
  /** The box is blue, and within an orange ball. */
  const shows = (part) =>
    expect
      .poll(
        async () => {
          const [red, , blue] = await colorAt(page, 240, 180);
          return blue > red + 40 ? 'box' : red > blue + 40 ? 'ball' : 'nothing';
        },
        { timeout: 120_000 },
      )
      .toBe(part);
  await shows('box');
  await page.click('[type=checkbox]');
  await shows('ball');
  await page.click('[type=checkbox]');
  await shows('box');
  await page.focus('[type=range]');
  await page.keyboard.press('Home');
  await shows('nothing');
  expect(errors).toEqual([]);
});
