import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { expect, inject, test } from 'vitest';

/** The chunks that the given ones import statically, and themselves. */
function loadedWith(output, chunks) {
  const loaded = new Set(chunks);
  for (const { imports } of loaded) {
    for (const chunk of output) if (imports.includes(chunk.fileName)) loaded.add(chunk);
  }
  return [...loaded];
}

/** The bytes, minified and gzipped, of an app that uses all of these entry points. three.js itself is left out. */
async function sizeOf(...entries) {
  const root = inject('app');
  const input = join(root, 'measured.js');
  const imports = entries.map(
    (entry, i) => `import * as entry${i} from '${entry}';\nglobalThis.entry${i} = entry${i};\n`,
  );
  writeFileSync(input, imports.join(''));
  const { output } = await build({
    root,
    configFile: false,
    logLevel: 'error',
    build: { write: false, rolldownOptions: { input, external: /^three($|\/)/ } },
  });
  return output.reduce((sum, { code }) => sum + gzipSync(code, { level: 9 }).length, 0);
}

test('an app that clips, with sections, loads at most 80 kB gzipped', async () => {
  const root = inject('app');
  const { output } = await build({
    root,
    configFile: false,
    logLevel: 'error',
    build: { write: false, rolldownOptions: { input: join(root, 'clip-only.js') } },
  });
  const bytes = output.reduce((sum, { code }) => sum + gzipSync(code, { level: 9 }).length, 0);
  console.log(`The core, with all that it may load: ${bytes} bytes gzipped`);
  const { exports } = JSON.parse(readFileSync(join(inject('checkout'), 'package.json'), 'utf8'));
  const core = await sizeOf('webgpu-clip');
  console.log(`With ClipState: ${core}`);
  for (const path of Object.keys(exports).filter((key) => /^\.\/\w+$/.test(key))) {
    const entry = `webgpu-clip${path.slice(1)}`;
    console.log(`${entry}: ${await sizeOf(entry)} alone, ${(await sizeOf('webgpu-clip', entry)) - core} beside those`);
  }
  expect(bytes).toBeLessThanOrEqual(80_000);
});

test('the triangulation is loaded only to read caps back', async () => {
  const configFile = join(inject('checkout'), 'vite.config.ts');
  const [{ output }] = await build({ configFile, mode: 'library', build: { write: false } });
  const triangulates = ({ moduleIds }) => moduleIds?.some((id) => id.includes('/section/monotone'));
  const needing = output.filter((chunk) => chunk.type === 'chunk' && loadedWith(output, [chunk]).some(triangulates));
  expect(needing.map(({ name }) => name)).toEqual(['solids']);
});
