// Replaces the declarations that tsc wrote to dist/src with those that the package's entry points reach.
import { rmSync } from 'node:fs';
import { dirname, relative, sep } from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import { entries } from '../vite.config.ts';

const declarationsOf = (source: string): string => `dist/${relative('.', source).replace(/ts$/, 'd.ts')}`;

/** The folder of dist/src that holds a file. */
const stageOf = (file: string): string => dirname(relative('dist/src', file)).split(sep)[0];

const entryStages = Object.values(entries).map((source) => stageOf(declarationsOf(source)));

const bundle = await rollup({
  input: Object.fromEntries(Object.entries(entries).map(([name, source]) => [name, declarationsOf(source)])),
  external: /^three($|\/)/,
  plugins: [dts()],
});
await bundle.write({
  dir: 'dist',
  // The types that entry points share are filed by stage, as the source is.
  manualChunks: (file) => (entryStages.includes(stageOf(file)) ? undefined : stageOf(file)),
  chunkFileNames: 'shared/[name].d.ts',
  minifyInternalExports: false,
  hoistTransitiveImports: false,
});
rmSync('dist/src', { recursive: true });
