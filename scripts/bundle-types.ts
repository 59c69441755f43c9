// Replaces the declarations that tsc wrote to dist/src with those that the package's entry points reach.
import { rmSync } from 'node:fs';
import { relative } from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import { entries } from '../vite.config.ts';

const declarationsOf = (source: string): string => `dist/${relative('.', source).replace(/ts$/, 'd.ts')}`;

const bundle = await rollup({
  input: Object.fromEntries(Object.entries(entries).map(([name, source]) => [name, declarationsOf(source)])),
  external: /^three($|\/)/,
  plugins: [dts()],
});
await bundle.write({
  dir: 'dist',
  chunkFileNames: 'shared/[name].ts',
  minifyInternalExports: false,
  hoistTransitiveImports: false,
});
rmSync('dist/src', { recursive: true });
