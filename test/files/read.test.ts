import { expect, test } from 'vitest';
import { binaryPly, binaryStl, glb, obj, textStl } from './samples.ts';
import { house, threeMf } from './cad-samples.ts';
import { read } from './support.ts';

test.each([
  [{}, 'No file was given.'],
  [{ 'a.dwg': 'AC1032' }, 'a.dwg: unsupported format'],
  [{ stl: textStl() }, 'stl: unsupported format'],
  [{ 'a.bin': 'data' }, 'a.bin: not a model by itself'],
  [{ 'a.stl': '' }, 'a.stl: the file is empty'],
  [{ 'a.obj': '# nothing\n' }, 'a.obj: it holds no triangles, lines or points'],
  [{ 'a.obj': obj(), 'b.stl': textStl() }, 'a.obj, b.stl: OBJ and STL files cannot be opened as one model'],
  [{ 'a.stl': textStl(), 'b.stl': 'solid' }, 'b.stl: truncated'],
])('refuses the files of case %#', (files, message) => expect(read(files)).rejects.toThrow(message));

const SAMPLES = {
  obj: Buffer.from(obj()),
  stl: binaryStl(),
  ply: binaryPly(),
  glb: await glb(),
  '3mf': threeMf(),
  ifc: house(),
};

test.each(Object.keys(SAMPLES))('refuses other content under the extension .%s', async (extension) => {
  const others = Object.values(SAMPLES).filter((sample) => sample !== SAMPLES[extension]);
  for (const content of [...others, '<!doctype html>\n<p>Not found</p>\n'.repeat(9), Buffer.alloc(500)])
    await expect(read({ [`a.${extension}`]: content })).rejects.toThrow(`a.${extension}: `);
});

test('makes one assembly of several files of a format', async () => {
  const model = await read({ 'lid.stl': binaryStl(), 'base.STL': binaryStl(), 'notes.txt': 'two parts' });
  expect(model).toMatchObject({ name: 'lid.stl, base.STL', up: 'z', warnings: ['Not used: notes.txt.'] });
  const [lid, base] = model.meshes[0].parts;
  expect([lid.name, base.name]).toEqual(['lid', 'base']);
  expect(lid.color).not.toEqual(base.color);
});

test('reports progress that rises to 1', async () => {
  const fractions = [];
  await read({ 'a.obj': obj(), 'b.obj': obj() }, { onProgress: (fraction) => fractions.push(fraction) });
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
});
