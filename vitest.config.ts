import { defineConfig } from 'vitest/config';
import { wgsl } from './scripts/wgsl-plugin.ts';
import { puppeteerProvider } from './test/support/provider.ts';
import { alias } from './vite.config.ts';

export default defineConfig({
  plugins: [wgsl()],
  resolve: { alias },
  // Finding dependencies up front keeps Vite from reloading the page in the middle of a test.
  optimizeDeps: { entries: ['test/**/*.gpu.test.ts'], exclude: ['manifold-3d'] },
  test: {
    testTimeout: 180_000,
    hookTimeout: 180_000,
    fileParallelism: false,
    projects: [
      {
        extends: true,
        test: { name: 'node', include: ['test/**/*.test.ts'], exclude: ['**/*.{gpu,page,models}.test.ts'] },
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
    ],
  },
});
