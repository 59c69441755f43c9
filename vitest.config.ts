import { defineConfig } from 'vitest/config';
import { wgsl } from './scripts/wgsl-plugin.ts';
import { puppeteerProvider } from './test/support/provider.ts';
import { alias } from './vite.config.ts';

/** `THREE=three-oldest` or `three-newest` runs the tests with that package in the place of three. */
const otherThree = process.env.THREE ? [{ find: /^three(?=$|\/)/, replacement: process.env.THREE }] : [];

export default defineConfig({
  plugins: [wgsl()],
  resolve: { alias: [...alias, ...otherThree] },
  // Vite reloads the page when it discovers a dependency, even in the middle of a test, so it is told not to look.
  // ES modules are served as they are; list here those that are CommonJS, or slow to load so.
  optimizeDeps: { noDiscovery: true, include: ['dxf-parser', 'gl-matrix', 'three', 'three/tsl', 'three/webgpu'] },
  test: {
    testTimeout: 180_000,
    hookTimeout: 180_000,
    fileParallelism: false,
    projects: [
      {
        extends: true,
        test: {
          name: 'node',
          include: ['test/**/*.test.ts'],
          exclude: ['**/*.{gpu,page,models}.test.ts', 'test/package/**'],
        },
      },
      {
        extends: true,
        test: {
          name: 'gpu',
          include: ['test/**/*.gpu.test.ts'],
          browser: {
            enabled: true,
            headless: true,
            screenshotFailures: false,
            provider: puppeteerProvider(),
            instances: [{ browser: 'chromium' }],
          },
        },
      },
      { extends: true, test: { name: 'pages', include: ['test/**/*.page.test.ts'] } },
      { extends: true, test: { name: 'models', include: ['test/**/*.models.test.ts'] } },
      {
        extends: true,
        test: { name: 'package', include: ['test/package/*.test.ts'], globalSetup: 'test/package/install.ts' },
      },
    ],
  },
});
