import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, createServer, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, inject, onTestFinished, test } from 'vitest';
import { dawnEnvironment, launchBrowser } from '../../scripts/browser.ts';
import { installApp } from './install.ts';

/** The plane takes off a tip of half the size: an eighth of the volume, on a quarter of the base. */
const EXPECTED = {
  triangles: 7,
  volume: expect.closeTo((1 / 6) * (7 / 8), 6),
  areas: [expect.closeTo(1 / 2 / 4, 6)],
  distance: expect.closeTo(1.5, 6),
};

const APPS = {
  'npm pack': () => inject('app'),
  // This is the last commit, which npm builds through `prepare`. The optional three.js is left out.
  'a git URL': () =>
    installApp(join(inject('scratch'), 'cloned'), `git+${pathToFileURL(inject('checkout'))}`, 'webgpu'),
};

const browser = await launchBrowser();
afterAll(() => browser.close());

/** Opens each page on the server, and expects it to have cut the mesh. */
async function expectCuts(server, ...paths) {
  onTestFinished(() => server.close());
  for (const path of paths) {
    const page = await browser.newPage();
    await page.goto(server.resolvedUrls.local[0] + path, { timeout: 0 });
    expect(await page.evaluate('globalThis.result'), path).toEqual(EXPECTED);
    await page.close();
  }
}

describe.each(Object.keys(APPS))('installed from %s, it cuts a mesh', (source) => {
  const pages = ['index.html', 'worker.html'];
  let root;
  const config = (more) => ({ root, configFile: false, logLevel: 'error', preview: { port: 0 }, ...more });
  beforeAll(() => void (root = APPS[source]()), 900_000);

  test("on Vite's development server, in a page and in a worker", async () => {
    const server = await createServer(config({ server: { port: 0, watch: null } }));
    await expectCuts(await server.listen(), ...pages);
  });

  test('in a Vite build, in a page and in a worker', async () => {
    await build(config({ build: { rolldownOptions: { input: pages.map((page) => join(root, page)) } } }));
    await expectCuts(await preview(config()), ...pages);
  });

  test('from static files with an import map', async () => {
    await expectCuts(await preview(config({ build: { outDir: '.' } })), 'import-map.html');
  });

  test('in Node on the webgpu package', async () => {
    const output = execFileSync(process.execPath, ['node.js'], { cwd: root, env: await dawnEnvironment() });
    expect(JSON.parse(output)).toEqual(EXPECTED);
  });
});
