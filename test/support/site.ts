import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createServer } from 'vite';
import { afterAll } from 'vitest';
import { launchBrowser } from '../../scripts/browser.ts';

/**
 * Serves the demo as `npm start` does, with a browser, for one test file.
 * `open(path)` gives a page and the list of its uncaught errors and WebGPU warnings.
 */
export async function useSite() {
  const cacheDir = mkdtempSync(join(tmpdir(), 'webgpu-clip-'));
  const server = await createServer({
    configFile: resolve(import.meta.dirname, '../../vite.config.ts'),
    cacheDir,
    logLevel: 'error',
    server: { port: 0, watch: null },
  });
  await server.listen();
  const browser = await launchBrowser();
  afterAll(async () => {
    await browser.close();
    await server.close();
    rmSync(cacheDir, { recursive: true, force: true });
  });
  const url = server.resolvedUrls.local[0];

  async function open(path = '', { viewport = { width: 1000, height: 700 }, before = undefined } = {}) {
    const page = await browser.newPage();
    const errors = [];
    page.setDefaultTimeout(120_000);
    page.on('pageerror', (error) => errors.push(String(error)));
    page.on('console', (message) => {
      if (/While (validating|calling|encoding)|Error while parsing WGSL/.test(message.text()))
        errors.push(message.text());
    });
    await page.setViewport(viewport);
    if (before) await page.evaluateOnNewDocument(before);
    await page.goto(url + path);
    return { page, errors };
  }
  return { browser, url, open };
}

/** The colours that the screen shows at points of the canvas, given as fractions from its upper left. */
export async function colorsAt(page, points) {
  const png = await (await page.$('canvas')).screenshot({ encoding: 'base64' });
  return page.evaluate(
    async (png, points) => {
      const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${png}`)).blob());
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d', { willReadFrequently: true });
      context.drawImage(image, 0, 0);
      return points.map(([x, y]) => [...context.getImageData(x * image.width, y * image.height, 1, 1).data]);
    },
    png,
    points,
  );
}
