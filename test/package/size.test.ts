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

test('an app that only clips loads at most 20 kB gzipped', async () => {
  const root = inject('app');
  const { output } = await build({
    root,
    configFile: false,
    logLevel: 'error',
    build: { write: false, rolldownOptions: { input: join(root, 'clip-only.js') } },
  });
  const entries = output.filter(({ isEntry }) => isEntry);
  const bytes = loadedWith(output, entries).reduce((sum, { code }) => sum + gzipSync(code, { level: 9 }).length, 0);
  console.log(`Clipping alone: ${bytes} bytes gzipped`);
  expect(bytes).toBeLessThanOrEqual(20_000);
});

test('earcut is loaded only to read caps back', async () => {
  const configFile = join(inject('checkout'), 'vite.config.ts');
  const [{ output }] = await build({ configFile, mode: 'library', build: { write: false } });
  const hasEarcut = ({ moduleIds }) => moduleIds?.some((id) => id.includes('/earcut/'));
  const needing = output.filter((chunk) => chunk.type === 'chunk' && loadedWith(output, [chunk]).some(hasEarcut));
  expect(needing.map(({ name }) => name)).toEqual(['capped']);
});
