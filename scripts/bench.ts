// Runs the benchmark in a headless browser. Markdown goes to the standard output, and progress to the standard error.
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { Page } from 'puppeteer-core';
import { createServer } from 'vite';
import type { Host } from '../demo/bench/headless.ts';
import { toMarkdown } from '../demo/bench/report/markdown.ts';
import { faultsOf, type Report } from '../demo/bench/report/report.ts';
import type { Settings } from '../demo/bench/run.ts';
import { alias } from '../vite.config.ts';
import { dragon, model } from './bench-files.ts';
import { launchBrowser } from './browser.ts';
import { wgsl } from './wgsl-plugin.ts';

const USAGE = `Usage: npm run bench -- [options]

  --only <names>     Cases to run, with commas between: "dragon/half", or either side of the slash. Default: all.
  --method <name>    Times only this method. It can be given several times. Default: all.
  --rounds <n>       How many times each method is timed. Default 5.
  --steps <n>        Queues at least this many frames before each wait, as a render loop does. Default 1.
  --json <file>      Also writes the report as JSON.
  --images <folder>  Also writes what each method drew, as PNG.
  --hardware         Uses the machine's GPU, if it has one, instead of the software adapter.
  --generated        Uses a generated knot instead of the dragon.
  --model <file>     Adds the cases "model/...", on this .glb file.
  --scale <factor>   Multiplies the sizes of generated meshes. Default 1.

It exits with 1 if a method fails or draws another image than the rest, but not if a target is missed.`;

const OPTIONS = {
  only: { type: 'string', multiple: true },
  method: { type: 'string', multiple: true },
  rounds: { type: 'string', default: '5' },
  steps: { type: 'string', default: '1' },
  json: { type: 'string' },
  images: { type: 'string' },
  hardware: { type: 'boolean' },
  generated: { type: 'boolean' },
  scale: { type: 'string', default: '1' },
  model: { type: 'string' },
  help: { type: 'boolean' },
} as const;

async function save(file: string, data: string | Buffer): Promise<void> {
  await mkdir(dirname(file), { recursive: true });
  await writeFile(file, data);
}

/** Gives `use` the benchmark's page, in a browser that has an adapter. */
async function withPage<T>(url: string, hardware: boolean, use: (page: Page) => Promise<T>): Promise<T> {
  const browser = await launchBrowser({ hardware });
  try {
    const page = await browser.newPage();
    await page.goto(url, { timeout: 0 });
    const hasAdapter = await page.evaluate(async () => !!(await navigator.gpu?.requestAdapter()));
    if (hasAdapter || !hardware) return await use(page);
  } finally {
    await browser.close();
  }
  console.error('Found no GPU. Using the software adapter.');
  return withPage(url, false, use);
}

async function runOn(page: Page, settings: Settings, imageFolder?: string): Promise<Report> {
  let current = '';
  const host: Host = {
    showProgress(caseName, activity) {
      if (process.stderr.isTTY) process.stderr.write(`\x1b[K${caseName}, ${activity}\r`);
      else if (caseName !== current) console.error((current = caseName));
    },
  };
  if (imageFolder) {
    host.savePicture = (caseName, method, png) => {
      const name = `${caseName} ${method}`.match(/\w+/g)!.join('-');
      return save(join(imageFolder, `${name}.png`), Buffer.from(png.split(',')[1], 'base64'));
    };
  }
  for (const [name, call] of Object.entries(host)) await page.exposeFunction(name, call);
  // As text, so that the import is resolved in the page and not by this script's loader.
  const run = `import('./headless.ts').then(({ runHeadless }) => runHeadless(${JSON.stringify(settings)}))`;
  return page.evaluate(run) as Promise<Report>;
}

async function main(): Promise<void> {
  const { values } = parseArgs({ options: OPTIONS });
  if (values.help) return console.log(USAGE);
  const settings: Settings = {
    only: values.only?.flatMap((names) => names.split(',')),
    methods: values.method,
    mesh: values.generated ? 'knot' : 'dragon',
    rounds: Number(values.rounds),
    steps: Number(values.steps),
    scale: Number(values.scale),
    hasModel: !!values.model,
  };
  const root = resolve(import.meta.dirname, '..');
  const server = await createServer({
    configFile: false,
    root: join(root, 'demo'),
    plugins: [wgsl(), dragon(), !!values.model && model(values.model)],
    resolve: { alias },
    optimizeDeps: { entries: ['bench/*.{html,ts}'] },
    // Its own cache, so that it does not disturb a running `npm start`.
    cacheDir: join(root, 'node_modules/.vite-bench'),
    logLevel: 'error',
    server: { port: 0, watch: null },
  });
  try {
    const url = `${(await server.listen()).resolvedUrls!.local[0]}bench/index.html`;
    const report = await withPage(url, !!values.hardware, (page) => runOn(page, settings, values.images));
    if (process.stderr.isTTY) process.stderr.write('\x1b[K');
    console.log(toMarkdown(report));
    if (values.json) await save(values.json, `${JSON.stringify(report, null, 2)}\n`);
    const faults = report.cases.flatMap((entry) => faultsOf(entry).map((fault) => `${entry.name}: ${fault}`));
    if (faults.length) throw new Error(faults.join('\n'));
  } finally {
    await server.close();
  }
}

await main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
