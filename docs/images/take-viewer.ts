// Takes viewer.png again: npx tsx docs/images/take-viewer.ts
import { resolve } from 'node:path';
import { createServer } from 'vite';
import { launchBrowser } from '../../scripts/browser.ts';

const configFile = resolve(import.meta.dirname, '../../vite.config.ts');
const server = await createServer({ configFile, server: { port: 0, watch: null } });
await server.listen();
const browser = await launchBrowser();
try {
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  await page.setViewport({ width: 1366, height: 768 });
  await page.goto(server.resolvedUrls!.local[0]);
  const settle = async (): Promise<void> => {
    await page.evaluate('new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))');
    await page.waitForSelector('canvas[aria-busy="false"]');
  };
  await settle();
  // A quarter cut away, seen from a little closer.
  for (const name of ['Invert', 'Flip Plane 1', 'Add', 'Y', 'Select Plane 1'])
    await page.click(`::-p-aria(${name}[role="button"])`);
  await settle();
  await page.mouse.move(700, 420);
  await page.mouse.wheel({ deltaY: -80 });
  await settle();
  // A scroll is drawn coarsely until it has come to rest.
  await page.waitForFunction('document.querySelector("canvas").width === document.querySelector("canvas").clientWidth');
  await settle();
  await page.screenshot({ path: resolve(import.meta.dirname, 'viewer.png') });
} finally {
  await browser.close();
  await server.close();
}
