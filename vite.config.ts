import { readdirSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { defineConfig, type UserConfig } from 'vite';
import { dragon } from './scripts/bench-files.ts';
import { wgsl } from './scripts/wgsl-plugin.ts';

const path = (...parts: string[]): string => resolve(import.meta.dirname, ...parts);

export const entries = {
  index: path('src/index.ts'),
  caps: path('src/draw-caps/index.ts'),
  export: path('src/export/index.ts'),
  gl: path('src/gl/index.ts'),
  occlusion: path('src/occlusion/index.ts'),
  three: path('src/three/index.ts'),
};

/** Lets the demo and the tests import the source by the package's public names. */
export const alias = Object.entries(entries).map(([name, replacement]) => ({
  find: new RegExp(name === 'index' ? '^webgpu-clip$' : `^webgpu-clip/${name}$`),
  replacement,
}));

/** A chunk ends with the module that the others in it serve, or with a shader. */
const nameOfChunk = (moduleIds: string[]): string =>
  basename(moduleIds.findLast((id) => id.endsWith('.ts')) ?? '[name]', '.ts');

const library = (): UserConfig => ({
  plugins: [wgsl()],
  logLevel: 'warn',
  build: {
    lib: { entry: entries, formats: ['es'] },
    minify: false,
    sourcemap: true,
    license: { fileName: 'THIRD-PARTY-LICENSES.md' },
    rolldownOptions: {
      external: [/^three($|\/)/],
      // A package is versioned as a whole, so its files need no hashes.
      output: { chunkFileNames: ({ moduleIds }) => `${nameOfChunk(moduleIds)}.js` },
    },
  },
});

const site = (): UserConfig => ({
  root: path('demo'),
  base: './',
  plugins: [wgsl(), dragon()],
  resolve: { alias },
  worker: { format: 'es', plugins: () => [wgsl()] },
  // Vite does not look into workers for dependencies, and would reload the page on meeting them at the first file.
  optimizeDeps: { entries: ['**/*.html', 'files/worker.ts'] },
  build: {
    outDir: path('site'),
    emptyOutDir: true,
    rolldownOptions: {
      input: readdirSync(path('demo'), { recursive: true, encoding: 'utf8' })
        .filter((file) => file.endsWith('.html'))
        .map((file) => path('demo', file)),
    },
  },
});

export default defineConfig(({ mode }) => (mode === 'library' ? library() : site()));
