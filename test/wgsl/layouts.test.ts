import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { layoutOf, SHADERS } from '../../scripts/wgsl-plugin.ts';

const SOURCE = join(SHADERS, '../src');

const typeOf = (value) =>
  typeof value === 'number' ? 'number' : `Readonly<Record<'${Object.keys(value).join("' | '")}', number>>`;

test('the types of the layouts that the host imports are current; `npm run layouts` rewrites them', async () => {
  const sources = readdirSync(SOURCE, { recursive: true }).filter((file) => /(?<!\.d)\.ts$/.test(file));
  const text = sources.map((file) => readFileSync(join(SOURCE, file), 'utf8')).join('');
  const shaders = new Set([...text.matchAll(/\/wgsl\/([\w/-]+\.wgsl)\?layout'/g)].map(([, shader]) => shader));

  let types = '// Written by `npm run layouts`. The values come from the shaders, at build time.\n';
  for (const shader of [...shaders].sort()) {
    const entries = Object.entries(await layoutOf(join(SHADERS, shader)));
    const lines = entries.map(([name, value]) => `  export const ${name}: ${typeOf(value)};\n`);
    types += `\ndeclare module '*/${shader}?layout' {\n${lines.join('')}}\n`;
  }
  await expect(types).toMatchFileSnapshot(join(SOURCE, 'wgsl-layouts.d.ts'));
});

test('constants are worked out, and structs follow the rules of alignment', async () => {
  expect(await layoutOf(join(SHADERS, 'lib/plane.wgsl'))).toMatchObject({
    SNAP: 2 ** -21,
    BOX_MARGIN: 2 ** -19,
    Plane: { equation: 0, tolerance: 4, number: 5, words: 8 },
  });
  expect(await layoutOf(join(SHADERS, 'lib/caps.wgsl'))).toMatchObject({
    MAX_FACE_CORNERS: 67,
    CapDraws: { faces: 5, fans: 5 + 64 * 13 },
  });
  expect(await layoutOf(join(SHADERS, 'lib/sizes.wgsl'))).toMatchObject({ CLUSTER_SIZE: 256, NONE: 2 ** 32 - 1 });
});
