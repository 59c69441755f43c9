import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import { build, preview } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import siteConfig from '../../vite.config.ts';
import { useSite } from '../support/site.ts';
import { house, occtSample, threeMf } from './cad-samples.ts';
import { binaryPly, binaryStl, glb, gltfFiles, gltfScene, obj } from './samples.ts';

const site = await useSite();
const { page } = await site.open();
// As text, since Vitest would rewrite the import. A reload of the page would lose the variable.
const load = (target, url) => target.evaluate(`import('${url}').then((module) => void (window.files = module))`);
await load(page, '/files/open.ts');

function compressed(Extension) {
  const { document } = gltfScene();
  document.createExtension(Extension).setRequired(true);
  return glb(document);
}

const SAMPLES = [
  { 'a.stl': binaryStl() },
  { 'a.obj': obj() },
  { 'a.ply': binaryPly() },
  await gltfFiles(),
  { 'a.3mf': threeMf() },
  { 'draco.glb': await compressed(KHRDracoMeshCompression) },
  { 'meshopt.glb': await compressed(EXTMeshoptCompression) },
];

/** Opens files in the page, and gives the number of indices or the error's message. */
const open = (target, files) =>
  target.evaluate(
    (entries) =>
      window.files.openFiles(entries.map(([name, bytes]) => new File([Uint8Array.from(bytes)], name))).then(
        (model) => model.meshes[0].indices.length,
        (error) => error.message,
      ),
    Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]),
  );

async function expectAllToOpen(target) {
  for (const files of SAMPLES) expect(await open(target, files)).toBe(12);
  expect(await open(target, { 'a.step': occtSample('cube-units/cube-mm.step') })).toBe(36);
  expect(await open(target, { 'a.ifc': house() })).toBeGreaterThan(36);
}

test('opens every format under the development server, which does not reload the page', async () => {
  await expectAllToOpen(page);
});

test('opens every format in a static build, from its own files alone', async () => {
  const outDir = mkdtempSync(join(tmpdir(), 'webgpu-clip-'));
  onTestFinished(() => rmSync(outDir, { recursive: true }));
  const config = { ...siteConfig({ mode: 'production' }), configFile: false, logLevel: 'error' };
  const input = join(config.root, 'files/open.ts');
  const output = { entryFileNames: 'open.js' };
  config.build = { outDir, rolldownOptions: { input, output, preserveEntrySignatures: 'strict' } };
  await build(config);
  const server = await preview({ ...config, preview: { port: 0 } });
  onTestFinished(() => server.close());

  const [url] = server.resolvedUrls.local;
  const built = await site.browser.newPage();
  onTestFinished(() => built.close());
  const requests = [];
  built.on('request', (request) => requests.push(request.url()));
  await built.goto(`${url}open.js`);
  await load(built, `${url}open.js`);
  expect(await open(built, SAMPLES[0])).toBe(12);
  expect(requests.filter((request) => /occt|ifc|wasm/.test(request))).toEqual([]);
  await expectAllToOpen(built);
  expect(requests.filter((request) => !request.startsWith(url))).toEqual([]);
  expect(requests.some((request) => request.endsWith('.wasm'))).toBe(true);
});

test('rejects with the name and the cause', async () => {
  expect(await open(page, { 'pièce.stl': binaryStl().subarray(0, 99) })).toMatch(/^pièce.stl: truncated/);
});

test('refuses a file past the limit without starting a worker', async () => {
  const result = await page.evaluate(async () => {
    const { openFiles, MAX_FILE_BYTES } = window.files;
    const file = Object.defineProperty(new File([], 'huge.stl'), 'size', { value: MAX_FILE_BYTES + 1 });
    return Promise.race([openFiles([file]).catch((error) => error.message), new Promise((done) => setTimeout(done))]);
  });
  expect(result).toBe('huge.stl: too large (513 MiB); the limit is 512 MiB.');
});

test('reports progress through a large file, and can be stopped', async () => {
  const { fractions, stages, stopped } = await page.evaluate(async (content) => {
    const file = new File([content, 'f 1 2 3\n'.repeat(400_000)], 'large.obj');
    const [fractions, stages] = [[], []];
    await window.files.openFiles([file], {
      onProgress: (fraction, stage) => (fractions.push(fraction), stages.push(stage)),
    });

    const controller = new AbortController();
    const onProgress = (fraction) => fraction > 0 && controller.abort();
    const stopped = await window.files
      .openFiles([file], { onProgress, signal: controller.signal })
      .catch((e) => e.name);
    return { fractions, stages, stopped };
  }, obj());
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
  expect(fractions.length).toBeGreaterThan(10);
  expect([...new Set(stages)]).toEqual(['Reading', 'Parsing', 'Preparing']);
  expect(stopped).toBe('AbortError');
});

test('the site shows the licences of the readers', async () => {
  const { page } = await site.open('licences.html');
  await page.waitForSelector('details');
  const texts = await page.$$eval('details', (all) =>
    Object.fromEntries(all.map((each) => [each.querySelector('summary').textContent, each.textContent])),
  );
  expect(texts.occt).toContain('LESSER GENERAL PUBLIC LICENSE');
  expect(texts['occt-import-js']).toContain('LESSER GENERAL PUBLIC LICENSE');
  expect(texts['web-ifc']).toContain('Mozilla Public License');
});
