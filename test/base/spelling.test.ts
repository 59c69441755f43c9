import { afterEach, expect, test, vi } from 'vitest';
import { spellingCheck } from '../../src/base/spelling.ts';

const NAMES = { positions: true, indices: true, stride: true, reorder: true, viewProjection: true, secret: false };
afterEach(() => vi.restoreAllMocks());

function warningsFor(settings, ...calls) {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const check = spellingCheck(NAMES, settings);
  for (const options of calls) check('call', options);
  return warn.mock.calls.flat();
}

test.each([
  ['position', 'positions'],
  ['index', 'indices'],
  ['reoder', 'reorder'],
  ['byteStride', 'stride'],
  ['viewprojection', 'viewProjection'],
  ['viewProj', 'viewProjection'],
  ['projection', 'viewProjection'],
])('%s is taken for %s, once, even among data', (key, name) => {
  expect(warningsFor({ isData: true }, { [key]: 1 }, { [key]: 1 })).toEqual([
    `webgpu-clip: call has no option "${key}", and ignores it. The nearest name is "${name}".`,
  ]);
});

test('among options any unknown key counts, and an internal name is not suggested', () => {
  const warnings = warningsFor({}, { volume: 1, secrets: 1, secret: 1 }, { constructor: 1 });
  expect(warnings.map((text) => text.match(/"(\w+)"/)[1])).toEqual(['volume', 'secrets', 'constructor']);
  expect(warnings.join()).not.toContain('"secret"');
});

test('data may carry more', () => {
  expect(warningsFor({ isData: true }, { volume: 1, name: 'a', id: 2, indices: [], indices16: [] })).toEqual([]);
});

test('what is no options object, or leaves a key undefined, passes', () => {
  expect(warningsFor({}, undefined, null, 1, 'text', [1], new Float32Array(2), { position: undefined })).toEqual([]);
});
