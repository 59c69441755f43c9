// Global setup: installs the package outside the checkout as users would, each time beside a copy of ./app.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const CHECKOUT = resolve(import.meta.dirname, '../..');
const { name, version, devDependencies } = JSON.parse(readFileSync(join(CHECKOUT, 'package.json'), 'utf8'));

/** Vitest sets NODE_ENV, which would change what Vite builds. */
const npm = (cwd, ...args) =>
  execFileSync('npm', args, { cwd, stdio: 'pipe', env: { ...process.env, NODE_ENV: undefined } });

/** Makes a project that depends on the package at `source`, and on `others` at the versions developed with. */
export function installApp(folder, source, ...others) {
  cpSync(join(import.meta.dirname, 'app'), folder, { recursive: true });
  const dependencies = {
    [name]: source,
    ...Object.fromEntries(others.map((other) => [other, devDependencies[other]])),
  };
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type: 'module', dependencies }));
  npm(folder, 'install', '--prefer-offline', '--no-audit', '--no-fund');
  return folder;
}

export default function setup({ provide }) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'webgpu-clip-package-')));
  const tarball = join(scratch, `${name}-${version}.tgz`);
  npm(CHECKOUT, 'pack', '--pack-destination', scratch);
  provide('checkout', CHECKOUT);
  provide('scratch', scratch);
  provide('tarball', tarball);
  provide('app', installApp(join(scratch, 'packed'), `file:${tarball}`, 'webgpu', 'three', '@types/three'));
  return () => rmSync(scratch, { recursive: true, force: true });
}
