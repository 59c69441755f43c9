import { defineBrowserProvider } from '@vitest/browser';
import { launchBrowser } from '../../scripts/browser.ts';

/** Runs Vitest's browser mode in the browser that Puppeteer starts. */
export const puppeteerProvider = () =>
  defineBrowserProvider({
    name: 'puppeteer',
    providerFactory() {
      let browser;
      return {
        name: 'puppeteer',
        supportsParallelism: false,
        getCommandsContext: () => ({}),
        async openPage(_session, url) {
          browser ??= await launchBrowser();
          await (await browser.newPage()).goto(url, { timeout: 0 });
        },
        close: () => browser?.close(),
      };
    },
  });
