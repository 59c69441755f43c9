import { expect, test } from 'vitest';
import { binaryStl, CORNERS, textStl, VERTICES } from '../samples.ts';
import { corners, near } from '../measure.ts';
import { meshOf, read } from '../support.ts';

const partsOf = async (content) => (await meshOf({ 'a.stl': content })).parts;

test('each solid is a part, whatever its name holds', async () => {
  const names = ['facet vertex 1 2 3', 'endsolid', ''];
  const parts = await partsOf(names.map((name) => textStl(VERTICES, name)).join(''));
  expect(parts.map(({ name, count }) => [name, count])).toEqual(
    ['facet vertex 1 2 3', 'endsolid', 'a 3'].map((name) => [name, 12]),
  );
});

test.each([
  ['no normals', textStl().replaceAll(' normal 0 0 0', '')],
  [
    'no normals, and a facet on a line',
    textStl()
      .replaceAll(' normal 0 0 0\n', ' ')
      .replace(/\n(?=vertex|endloop|endfacet)/g, ' '),
  ],
  ['normals that are not numbers', textStl().replaceAll('normal 0 0 0', 'normal -nan(ind) -1.#IND NaN')],
  ['"end solid"', textStl().replace('endsolid', 'end solid')],
  ['zeros after the facets', Buffer.concat([binaryStl({ header: 'solid' }), Buffer.alloc(228)])],
  ['a line end after the facets', Buffer.concat([binaryStl(), Buffer.from('\r\n')])],
])('reads a file with %s', async (_, content) => {
  expect(corners(await meshOf({ 'a.stl': content }))).toEqual(CORNERS);
});

test.each(['# a note', '// a note', '; a vertex 1 2 3', 'Made by hand'])('leaves out the line "%s"', async (line) => {
  const { meshes, warnings } = await read({
    'a.stl': `${line}\n${textStl().replace('outer', `${line}\nouter`)}${line}`,
  });
  expect(corners(meshes[0])).toEqual(CORNERS);
  expect(warnings).toEqual([expect.stringContaining(`were left out: line 1 ("${line}") and 2 more`)]);
});

test('keeps the colours of VisCAM files, and takes no padding for one', async () => {
  expect((await partsOf(binaryStl({ attribute: 0b1_11111_11111_00000 })))[0].color).toEqual(near([1, 1, 0]));
  expect(await partsOf(binaryStl({ attribute: 0x2020 }))).toEqual(await partsOf(binaryStl()));
});

test('keeps the colours of Materialise files, and does not take their absence for black', async () => {
  const header = 'COLOR=\x00\xff\x00\xff';
  expect((await partsOf(binaryStl({ header, attribute: 31 })))[0].color).toEqual(near([1, 0, 0]));
  expect((await partsOf(binaryStl({ header, attribute: 0x8000 })))[0].color).toEqual(near([0, 1, 0]));
  expect(await partsOf(binaryStl({ header }))).toEqual(await partsOf(binaryStl()));
});

test.each([
  [
    binaryStl().subarray(0, 200),
    'truncated or not an STL file: the header announces 4 triangles, and the file holds 2',
  ],
  [binaryStl().fill(3, 80, 81), 'the header announces 3 triangles, and the file holds 4'],
  [binaryStl({ vertices: VERTICES.with(1, [0, NaN, 0]) }), 'a vertex is not at a finite position: (0, NaN, 0)'],
  [textStl().replace('vertex 0 2 0\n', ''), 'line 7: a facet has 2 vertices instead of 3'],
  [textStl().replace('vertex 0 2 0', 'vertex 0 2'), 'line 5: a vertex needs three coordinates'],
  [textStl().replace('vertex 0 2 0', 'vertex 0 2 0 7'), 'line 5: unexpected "7"'],
  [textStl().replace('vertex 0 2 0', 'vortex 0 2 0'), 'line 8: a facet has 2 vertices'],
  [textStl() + textStl().slice(0, 36), 'truncated'],
])('refuses broken file %#', (content, message) => expect(read({ 'a.stl': content })).rejects.toThrow(message));
