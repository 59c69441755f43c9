import { expect, test } from 'vitest';
import { seeded } from '../support/random.ts';
import { modelXml, threeMf } from './cad-samples.ts';
import { corners } from './measure.ts';
import { binaryPly, binaryStl, glb, obj, text, textPly, textStl } from './samples.ts';
import { meshOf, readAssembly } from './support.ts';

const TOKENS = [...'\n\r \t\0#/\\-+.,e"<>', '0', '-1', '255', '4294967296', '1e308', 'nan', 'f ', 'v ', 'list ', 'é'];

/** Changes, inserts, removes or repeats something, or cuts the rest off. */
function mutate(bytes, random) {
  const pick = (list) => list[Math.floor(random(0, list.length))];
  const at = Math.floor(random(0, bytes.length));
  const end = at + Math.floor(random(1, 30));
  const [insert, resume] = pick([
    [[random(0, 256)], at + 1],
    [[random(48, 58)], at + 1],
    [pick(TOKENS), at],
    [pick(TOKENS), at + 1],
    [[], end],
    [bytes.subarray(at, end), at],
    [[], random() < 0.2 ? bytes.length : at + 1],
  ]);
  return Buffer.concat([bytes.subarray(0, at), Buffer.from(insert), bytes.subarray(resume)]);
}

const RICH_OBJ = text(
  'mtllib a.mtl',
  'o a',
  'v 0 0 1 1 0 0',
  'vn 0 0 1',
  'vt 0 1',
  obj(),
  'g b',
  'usemtl m',
  'f 1/1/1 2//1 3 -1 \\',
  '4',
  'l 1 2',
  'p 3',
);
const MTL = 'newmtl m\nKd 1 0 0\nmap_Kd -s 1 1 1 a.png\n';
const alone = (name) => (bytes) => ({ [name]: bytes });

/** Damage within the JSON of a glTF file or within an archive is for the libraries to describe. */
test.each([
  ['OBJ', RICH_OBJ, (bytes) => ({ 'a.obj': bytes, 'a.mtl': MTL })],
  ['MTL', MTL, (bytes) => ({ 'a.obj': RICH_OBJ, 'a.mtl': bytes })],
  ['text STL', textStl(), alone('a.stl')],
  ['binary STL', binaryStl({ header: 'COLOR=abcd', attribute: 77 }), alone('a.stl')],
  ['text PLY', textPly(), alone('a.ply')],
  ['binary PLY', binaryPly(), alone('a.ply')],
  ['3MF model', modelXml(), (bytes) => ({ 'a.3mf': threeMf(bytes) })],
  ['3MF archive', threeMf(), alone('a.3mf')],
  ['GLB', await glb(), alone('a.glb')],
])(
  'a damaged %s gives a sound model, or an error with its name and a cause (seeds 0 to 399)',
  async (kind, sample, toFiles) => {
    // This is how an error that no check foresaw is reported. For glTF, a library's own errors pass that way.
    const cause = kind === 'GLB' ? /^a\.glb: \S/ : /^a\.\w+: (?!not a valid \w+ file \()\S/;
    for (let seed = 0; seed < 400; seed++) {
      const random = seeded(seed);
      let bytes = Buffer.from(sample);
      for (let round = 0; round <= seed % 3; round++) bytes = mutate(bytes, random);
      await readAssembly(toFiles(bytes)).catch((error) => expect(error.message, `seed ${seed}`).toMatch(cause));
    }
  },
);

test('numbers are read as JavaScript reads them (seed 1)', async () => {
  const random = seeded(1);
  const spell = (value, i) => [String(value), value.toExponential(i % 20), value.toFixed(i % 30)][i % 3];
  const words = Array.from({ length: 3000 }, (_, i) => spell(random(-1, 1) * 10 ** random(-30, 4), i));
  const lines = words.map((word, i) => `v ${word} ${i} 0`);
  const mesh = await meshOf({ 'a.obj': text(lines) });
  expect(corners(mesh).map(([x]) => x)).toEqual(words.map((word) => Math.fround(Number(word)) + 0));
});
