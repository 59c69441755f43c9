import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';

const read = (...path) => readFileSync(join(...path), 'utf8');

/** Runs Node in the app that has the package installed, expects success, and gives the output. */
function node(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: inject('app'), encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}
const tool = (name, ...args) => node(join(inject('checkout'), 'node_modules/.bin', name), ...args);

test('publint has no warning', () => {
  tool('publint', 'run', inject('tarball'), '--strict');
});

test('attw finds the types of every entry point', () => {
  tool('attw', inject('tarball'), '--profile', 'esm-only');
});

test.each([
  ['bundler', 'esnext'],
  ['node16', 'node16'],
])('a strict project type-checks under %s resolution', (resolution, module) => {
  tool('tsc', 'types.ts', '--strict', '--noEmit', '--target', 'es2022', '--moduleResolution', resolution, '-m', module);
});

test('every entry point loads without WebGPU, and adds no global', () => {
  expect(JSON.parse(node('imports.js'))).toEqual({
    added: [],
    exported: {
      'webgpu-clip': ['ClipState', 'createClipper'],
      'webgpu-clip/caps': ['createCaps'],
      'webgpu-clip/export': ['toDxf', 'toGlb', 'toStl', 'toSvg'],
      'webgpu-clip/gl': ['createContext'],
      'webgpu-clip/occlusion': ['createOcclusion'],
      'webgpu-clip/three': ['clip'],
    },
  });
});

test('what is shipped has real names, and source maps that hold the source', () => {
  const dist = join(inject('app'), 'node_modules/webgpu-clip/dist');
  const files = readdirSync(dist, { recursive: true });
  expect(files.filter((file) => /\d\./.test(file))).toEqual([]);
  const scripts = files.filter((file) => file.endsWith('.js') && file !== 'index.js');
  const sources = scripts.flatMap((file) => {
    expect(read(dist, file)).toContain(`//# sourceMappingURL=${file}.map`);
    return JSON.parse(read(dist, `${file}.map`)).sourcesContent;
  });
  expect(sources).toContain(read(inject('checkout'), 'src/core/clipper.ts'));
  const code = scripts.map((file) => read(dist, file)).join('');
  for (const name of ['function planBatches(', 'fn splitTriangle(']) expect(code.includes(name), name).toBe(true);
});

test('the bundled libraries keep their licences', () => {
  const notices = read(inject('app'), 'node_modules/webgpu-clip/dist/THIRD-PARTY-LICENSES.md');
  expect(notices).toContain(read(inject('checkout'), 'node_modules/gl-matrix/LICENSE.md').trim());
});

test('the lock file names no registry', () => {
  expect(read(inject('checkout'), 'package-lock.json')).not.toContain('"resolved"');
});
