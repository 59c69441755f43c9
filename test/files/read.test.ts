import { expect, test } from 'vitest';
import { seeded } from '../support/random.ts';
import { binaryPly, binaryStl, glb, obj, textPly, textStl } from './samples.ts';
import { read } from './support.ts';

test.each([
  [{}, 'No file was given.'],
  [{ 'a.step': 'ISO-10303-21;' }, 'a.step: unsupported format'],
  [{ stl: textStl() }, 'stl: unsupported format'],
  [{ 'a.bin': 'data' }, 'a.bin: not a model by itself'],
  [{ 'a.stl': '' }, 'a.stl: the file is empty'],
  [{ 'a.obj': '# nothing\n' }, 'a.obj: it holds no triangles, lines or points'],
  [{ 'a.obj': obj(), 'b.stl': textStl() }, 'a.obj, b.stl: OBJ and STL files cannot be opened as one model'],
  [{ 'a.stl': textStl(), 'b.stl': 'solid' }, 'b.stl: truncated'],
])('refuses the files of case %#', (files, message) => expect(read(files)).rejects.toThrow(message));

const SAMPLES = { obj: Buffer.from(obj()), stl: binaryStl(), ply: binaryPly(), glb: await glb() };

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

test.each(Object.entries({ ...SAMPLES, 'text.stl': Buffer.from(textStl()), 'text.ply': Buffer.from(textPly()) }))(
  'a %s with a damaged byte gives a sound model or an error with its name (seed 1)',
  async (extension, sample) => {
    const random = seeded(1);
    for (let round = 0; round < 150; round++) {
      const bytes = Uint8Array.from(sample);
      bytes[Math.floor(random(0, bytes.length))] = random() < 0.5 ? random(0, 256) : random(48, 58);
      await read({ [`a.${extension}`]: bytes }).catch((error) => expect(error.message).toMatch(/^a\.[\w.]+: /));
    }
  },
);
