import { describe, expect, test } from 'vitest';
import { binaryPly, binaryStl, CORNERS, glb, gltfFiles, obj, text, textPly, textStl, VERTICES } from './samples.ts';
import { corners } from './measure.ts';
import { meshOf, read } from './support.ts';

const utf16 = (content) => Buffer.from(content, 'utf16le');
const numbers = (write) => (content) => content.replace(/1\.5/g, write);

const ENCODINGS = {
  'nothing changed': (content) => content,
  'a byte-order mark': (content) => `\ufeff${content}`,
  'UTF-16': (content) => utf16(`\ufeff${content}`),
  'big-endian UTF-16': (content) => utf16(`\ufeff${content}`).swap16(),
  'UTF-16 without a mark': utf16,
  CRLF: (content) => content.replaceAll('\n', '\r\n'),
  CR: (content) => content.replaceAll('\n', '\r'),
  'blank lines and indents': (content) => `\n${content.replaceAll('\n', '  \n\n \t')}`,
  'no last line end': (content) => content.trimEnd(),
};
const SPELLINGS = {
  tabs: (content) => content.replaceAll(' ', '\t'),
  'upper case': (content) => content.toUpperCase(),
  exponents: numbers('+15.0E-001'),
  'no digit before the point': numbers('.15e1'),
  'Fortran exponents': numbers('.15D+01'),
  'a point right before the exponent': numbers('15.D-1'),
  'decimal commas': numbers('1,5'),
  'Ctrl-Z at the end': (content) => `${content}\x1a`,
};
const TEXTS = { 'a.obj': obj, 'a.STL': textStl, 'a.Ply': textPly };

describe.each(Object.entries(TEXTS))('%s', (name, write) => {
  test.each(Object.entries({ ...ENCODINGS, ...SPELLINGS }))('is the same with %s', async (_, save) => {
    expect(corners(await meshOf({ [name]: save(write()) }))).toEqual(CORNERS);
  });

  test.each(['nan', 'Infinity', '1e999', '1e39', '1.5mm', '1.5.2', '0x10', '-1.#IND'])(
    'refuses the coordinate %s',
    (word) => expect(read({ [name]: numbers(word)(write()) })).rejects.toThrow(new RegExp(`^${name}: .*finite`)),
  );
});

test.each(Object.entries(ENCODINGS))('a .gltf is the same with %s', async (_, save) => {
  const files = await gltfFiles();
  expect(corners(await meshOf({ ...files, 'a.gltf': save(files['a.gltf']) }))).toEqual(CORNERS);
});

test.each(['utf8', 'latin1', 'utf16le'])('names keep their accents in %s', async (encoding) => {
  for (const [name, content] of Object.entries({
    'a.obj': `o Gehäuse côté\n${obj()}`,
    'a.stl': textStl(VERTICES, 'Gehäuse côté'),
  })) {
    const model = await read({ [name]: Buffer.from(content, encoding) });
    expect(model.meshes[0].parts[0].name).toBe('Gehäuse côté');
    expect(model.warnings).toHaveLength(encoding === 'latin1' ? 1 : 0);
  }
});

test.each([0, 1, 2, 3, 4, 5, 6])('text is whole where a chunk ends %i bytes into a line', async (offset) => {
  const padding = `#${'.'.repeat(2 ** 20 - 2 - offset)}\n`;
  const content = `${padding}o é\r\n${obj()}`;
  expect((await meshOf({ 'a.obj': content })).parts[0].name).toBe('é');
  await expect(read({ 'a.obj': `${content}v\n` })).rejects.toThrow('line 11:');
});

describe('surveyed coordinates', () => {
  const site = VERTICES.map(([x, y, z]) => [500_000.001 + x, 5_000_000.002 + y * 1.001, 312.345 + z]);
  const inFile = ({ meshes, origin }) => corners(meshes[0]).map((point) => point.map((value, i) => value + origin[i]));
  const expected = CORNERS.map((corner) => site[VERTICES.indexOf(corner)].map((value) => expect.closeTo(value, 5)));

  test.each([
    ['a.obj', obj(site)],
    ['a.stl', textStl(site)],
    ['text.ply', textPly(site)],
    ['binary.ply', binaryPly({ vertices: site })],
  ])('keep their millimetres in %s', async (name, content) => {
    expect(inFile(await read({ [name]: content }))).toEqual(expected);
  });

  test('keep their millimetres in the transform of a glTF node', async () => {
    const files = await gltfFiles(({ nodes }) =>
      Object.assign(nodes[0], { translation: site[0], scale: [1, 1.001, 1] }),
    );
    expect(inFile(await read(files))).toEqual(expected);
  });

  test('are not pulled off by an unused vertex at zero', async () => {
    expect(inFile(await read({ 'a.obj': obj([...site, [0, 0, 0]]) }))).toEqual(expected);
  });

  test('get a warning where the site is too wide for them', async () => {
    const wide = site.map((point, i) => point.map((value) => value + 50_000 * i));
    expect((await read({ 'a.obj': obj(wide) })).warnings).toEqual([expect.stringMatching(/rounded by up to 0.004/)]);
  });

  test('get a warning beside a part that was left at zero', async () => {
    const { warnings } = await read({ 'site.obj': obj(site), 'stray.obj': obj() });
    expect(warnings).toEqual([expect.stringMatching(/rounded by up to 0.3/)]);
  });

  test('leave a model near zero where it is', async () => {
    expect((await read({ 'a.obj': text('v 90 90 90', 'v 99 90 90', 'p 1 2') })).origin).toEqual([0, 0, 0]);
  });
});

test.each([
  ['binary.stl', binaryStl()],
  ['solid.stl', binaryStl({ header: 'solid tetra' })],
  ['text.stl', Buffer.from(textStl().replace(/ tetra\n$/, ''))],
  ['binary.ply', binaryPly()],
  ['text.ply', Buffer.from(textPly().trimEnd())],
  ['a.glb', await glb()],
])('%s is refused when cut short at any byte', async (name, bytes) => {
  expect(corners(await meshOf({ [name]: bytes }))).toEqual(CORNERS);
  for (let length = 0; length < bytes.length; length++)
    await expect(read({ [name]: bytes.subarray(0, length) }), `${length} bytes`).rejects.toThrow(`${name}: `);
});
