import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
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

/** Unpacks the Chromium from npm, with the system libraries that a bare Linux lacks. */
export async function bundledBrowser(): Promise<{ executablePath: string; env: NodeJS.ProcessEnv }> {
  const { default: chromium, inflate } = await import('@sparticuz/chromium');
  const entry = createRequire(import.meta.url).resolve('@sparticuz/chromium');
  await inflate(join(dirname(entry), '../../bin/al2023.tar.br'));
  const executablePath = await chromium.executablePath();
  const libraries = [process.env.LD_LIBRARY_PATH, join(tmpdir(), 'al2023/lib')].filter(Boolean).join(delimiter);
  return {
    executablePath,
    env: { FONTCONFIG_PATH: join(tmpdir(), 'fonts'), ...process.env, LD_LIBRARY_PATH: libraries },
  };
}

async function findBrowser(): Promise<{ executablePath: string; env?: NodeJS.ProcessEnv }> {
  const chosen = process.env.CHROME_PATH;
  if (chosen === 'npm') return bundledBrowser();
  if (chosen && !existsSync(chosen)) throw new Error(`CHROME_PATH names ${chosen}, which does not exist.`);
  const executablePath = chosen || installedBrowsers()[0];
  if (executablePath) return { executablePath };
  if (process.platform === 'linux') return bundledBrowser();
  throw new Error('Found no Chrome, Chromium or Edge. Install one, or set CHROME_PATH.');
}

/** Starts a headless browser with WebGPU: on the software adapter, unless `hardware` lets it choose. */
export async function launchBrowser({ hardware = false } = {}): Promise<Browser> {
  return puppeteer.launch({
    ...(await findBrowser()),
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
