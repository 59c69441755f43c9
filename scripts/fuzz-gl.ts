// Runs generated cases on Mesa and on the OpenGL context, and lists those that differ. Needs libosmesa6.
//   npm run fuzz:gl -- [--count 100] [--first 0] [--kind far] [--feature depth-clip-control] [--out differing.json]
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { createServer } from 'vite';
import { generate, KINDS } from '../test/gl/generate/index.ts';
import { record } from '../test/gl/mesa.ts';
import { alias } from '../vite.config.ts';
import { launchBrowser } from './browser.ts';
import { wgsl } from './wgsl-plugin.ts';

const { values: options } = parseArgs({
  options: {
    count: { type: 'string', default: '100' },
    first: { type: 'string', default: '0' },
    kind: { type: 'string', multiple: true, default: KINDS },
    feature: { type: 'string', multiple: true, default: [] },
    out: { type: 'string' },
  },
});
const unknown = options.kind.find((kind) => !KINDS.includes(kind));
if (unknown) throw new Error(`--kind is ${unknown}, not one of ${KINDS.join(', ')}`);
const seeds = Array.from({ length: Number(options.count) }, (_, i) => Number(options.first) + i);
if (!seeds.length || !seeds.every(Number.isInteger)) throw new Error('--count and --first must be whole numbers');

const server = await createServer({
  configFile: false,
  root: resolve(import.meta.dirname, '..'),
  cacheDir: 'node_modules/.vite/fuzz-gl',
  plugins: [wgsl()],
  resolve: { alias },
  optimizeDeps: { noDiscovery: true },
  server: { port: 0, watch: null },
});
await server.listen();
const browser = await launchBrowser();
try {
  const page = await browser.newPage();
  await page.goto(`${server.resolvedUrls!.local[0]}test/gl/fuzz.html?${options.feature.join('&')}`);
  await page.waitForFunction('globalThis.differences');
  const differing = [];
  for (const kind of options.kind) {
    const before = differing.length;
    for (const seed of seeds) {
      const recorded = await record(generate(kind, seed));
      const faults = (await page.evaluate(`differences(${JSON.stringify(recorded)})`)) as string[];
      if (!faults.length) continue;
      differing.push(recorded);
      console.log(`  ${recorded.name}: ${faults.join('; ')}`);
    }
    console.log(`${kind}: ${differing.length - before} of ${seeds.length} differ`);
  }
  if (options.out) writeFileSync(options.out, JSON.stringify(differing));
} finally {
  await browser.close();
  await server.close();
}
