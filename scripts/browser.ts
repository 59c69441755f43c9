import { existsSync, realpathSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import puppeteer, { type Browser } from 'puppeteer-core';

const COMMANDS = ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser', 'microsoft-edge'];

const SOFTWARE_ADAPTER = [
  '--use-webgpu-adapter=swiftshader',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
];

function installedBrowsers(): string[] {
  const { PATH = '', PROGRAMFILES, LOCALAPPDATA, 'PROGRAMFILES(X86)': programFiles32 } = process.env;
  return [
    ...COMMANDS.flatMap((command) => PATH.split(delimiter).map((folder) => join(folder, command))),
    ...['Google Chrome', 'Chromium', 'Microsoft Edge'].map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`),
    ...[PROGRAMFILES, programFiles32, LOCALAPPDATA].flatMap((root) =>
      root ? [`${root}/Google/Chrome/Application/chrome.exe`, `${root}/Microsoft/Edge/Application/msedge.exe`] : [],
    ),
  ].filter(existsSync);
}

/** Unpacks the Chromium from npm, and gives its path. SwiftShader's Vulkan driver lies beside it. */
export async function bundledBrowser(): Promise<string> {
  // The package also unpacks the system libraries that a bare Linux lacks when it sees this variable.
  process.env.AWS_LAMBDA_JS_RUNTIME ??= 'nodejs20.x';
  const { default: chromium } = await import('@sparticuz/chromium');
  return chromium.executablePath();
}

async function findBrowser(): Promise<string> {
  const chosen = process.env.CHROME_PATH;
  if (chosen === 'npm') return bundledBrowser();
  if (chosen && !existsSync(chosen)) throw new Error(`CHROME_PATH names ${chosen}, which does not exist.`);
  const executablePath = chosen || installedBrowsers()[0];
  if (executablePath) return executablePath;
  if (process.platform === 'linux') return bundledBrowser();
  throw new Error('Found no Chrome, Chromium or Edge. Install one, or set CHROME_PATH.');
}

/** The environment in which Node's `webgpu` package needs no GPU: on Linux, it borrows a browser's SwiftShader. */
export async function dawnEnvironment(): Promise<NodeJS.ProcessEnv> {
  if (process.platform !== 'linux') return process.env;
  const manifestIn = (folder: string): string => join(folder, 'vk_swiftshader_icd.json');
  const browser = realpathSync(await findBrowser());
  // Debian's command is a script, with the browser itself under /usr/lib.
  const folders = [dirname(browser), join('/usr/lib', basename(browser))];
  const folder = folders.find((folder) => existsSync(manifestIn(folder))) ?? dirname(await bundledBrowser());
  return {
    ...process.env,
    LD_LIBRARY_PATH: [folder, process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter),
    VK_ICD_FILENAMES: manifestIn(folder),
  };
}

/** Starts a headless browser with WebGPU: on the software adapter, unless `hardware` lets it choose. */
export async function launchBrowser({ hardware = false } = {}): Promise<Browser> {
  return puppeteer.launch({
    executablePath: await findBrowser(),
    protocolTimeout: 3_600_000,
    args: [
      '--enable-unsafe-webgpu',
      '--disable-quic',
      '--disable-component-update',
      '--disable-gpu-watchdog',
      ...(hardware ? [] : SOFTWARE_ADAPTER),
      // Chromium refuses to start as root with its sandbox on.
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ],
  });
}
