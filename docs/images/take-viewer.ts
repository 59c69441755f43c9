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
  page.setDefaultTimeout(300_000);
  await page.setViewport({ width: 1366, height: 768 });
  await page.goto(server.resolvedUrls!.local[0]);
  const settle = async (): Promise<void> => {
    await page.evaluate('new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))');
    await page.waitForSelector('canvas[aria-busy="false"]');
  };
  await settle();
  // Halved and partly exploded, with the shafts left whole, seen from a little closer.
  await page.type('[type=search]', 'shaft\n');
  await page.click('::-p-aria(Uncut[role="button"])');
  await page.focus('[type=search]');
  await page.keyboard.press('Escape');
  await page.focus('input[aria-label=Explode]');
  for (const key of ['Escape', 'PageUp', 'PageUp', 'PageUp'] as const) await page.keyboard.press(key);
  await page.evaluate('document.activeElement.blur()');
  await settle();
  await page.mouse.move(700, 420);
  await page.mouse.wheel({ deltaY: -130 });
  await settle();
  // A scroll is drawn coarsely until it has come to rest.
  await page.waitForFunction('document.querySelector("canvas").width === document.querySelector("canvas").clientWidth');
  await settle();
  await page.screenshot({ path: resolve(import.meta.dirname, 'viewer.png') });
} finally {
  await browser.close();
  await server.close();
}
