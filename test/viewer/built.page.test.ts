import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build, preview } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../../scripts/browser.ts';
import { BLOCKS, Viewer } from './driver.ts';

test('the built site works from a subfolder, and asks for nothing outside it', async () => {
  const root = mkdtempSync(join(tmpdir(), 'webgpu-clip-site-'));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const configFile = resolve(import.meta.dirname, '../../vite.config.ts');
  await build({ configFile, logLevel: 'error', build: { outDir: join(root, 'folder') } });
  const server = await preview({ configFile: false, appType: 'mpa', build: { outDir: root }, preview: { port: 0 } });
  onTestFinished(() => server.close());
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());

  const home = `${server.resolvedUrls.local[0]}folder/`;
  const page = await browser.newPage();
  const faults = [];
  page.setDefaultTimeout(120_000);
  page.on('pageerror', (error) => faults.push(String(error)));
  page.on('response', (response) => response.status() >= 400 && faults.push(response.url()));
  page.on(
    'request',
    (request) => /^http/.test(request.url()) && !request.url().startsWith(home) && faults.push(request.url()),
  );
  await page.goto(home);
  const viewer = new Viewer(page);
  await viewer.settle();
  await viewer.open('blocks.obj', BLOCKS);

  expect(await viewer.volume()).toBe(10);
  expect((await viewer.picture()).coverage).toBeGreaterThan(0.1);
  expect(faults).toEqual([]);
  for (const link of await page.$$eval('nav a', (all) => all.map(({ href }) => href))) {
    expect((await fetch(link)).status, link).toBe(200);
  }
});
