import { expect, test } from 'vitest';
import { occtSample } from '../cad-samples.ts';
import { corners, measure, near } from '../measure.ts';
import { read, treeOf } from '../support.ts';

const CUBE = occtSample('cube-units/cube-mm.step').toString();
const IGES = occtSample('cube-10x10mm/Cube 10x10.igs').toString();

test.each([
  ['mm', 1000],
  ['m', 1],
  ['in', 1000 / 25.4],
])('a STEP file in %s keeps its unit', async (unit, side) => {
  const model = await read({ 'a.step': occtSample(`cube-units/cube-${unit}.step`) });
  expect(model).toMatchObject({ unit, up: 'z', warnings: [] });
  expect(measure(corners(model.meshes[0])).volume / side ** 3).toBeCloseTo(1, 5);
});

test('reads IGES', async () => {
  const { meshes, unit } = await read({ 'a.igs': IGES });
  expect([unit, measure(corners(meshes[0])).volume]).toEqual(['mm', expect.closeTo(1000)]);
});

test('gives every level of an assembly, with the names of its products and their colours', async () => {
  const file = occtSample('cax-if/as1_pe_203.stp')
    .toString()
    .replace("'BOLT','BOLT'", "'7','Vis \\X\\E0 t\\X2\\00EA\\X0\\te d''acier'");
  const model = await read({ 'a.stp': file });
  expect(treeOf(model).slice(0, 7)).toEqual([
    'AS1_PE_ASM',
    '  PLATE',
    '  L_BRACKET_ASSEMBLY_ASM',
    '    L-BRACKET',
    '    NUT_BOLT_ASSEMBLY_ASM',
    "      Vis à tête d'acier",
    '      NUT',
  ]);
  const nuts = model.meshes[0].parts.filter(({ name }) => name === 'NUT');
  expect(nuts.map(({ color }) => color)).toEqual(Array(8).fill(near([1, 0, 0])));
});

test('faces keep colours of their own', async () => {
  const { meshes } = await read({ 'a.stp': occtSample('cax-if/io1-cm-214.stp') });
  expect(new Set(corners(meshes[0], 'colors').map(String))).toEqual(new Set(['1,1,0', '1,0,0']));
});

test('says that a face is missing', async () => {
  const file = CUBE.replace(/= ?ADVANCED_FACE/, '=UNHEARD_OF_FACE');
  expect((await read({ 'a.stp': file })).warnings).toEqual(['At least 1 of its 6 faces could not be read.']);
});

test('says that some parts are in other files', async () => {
  const file = CUBE.replace(
    'DATA;',
    "DATA;\n#9000=DOCUMENT_FILE('lid.stp','',$,#9001,'',$);\n#9001=DOCUMENT_TYPE('');",
  );
  expect((await read({ 'a.stp': file })).warnings).toEqual([expect.stringContaining('in other files (lid.stp)')]);
});

test.each([
  [
    'a.stp',
    occtSample('cax-if/s1-c5-214/FOOT.stp'),
    'its parts are in other files (FOOT_FRONT_000.stp, FOOT_BACK_000.stp)',
  ],
  ['a.stp', CUBE.slice(0, -500), 'truncated'],
  ['a.stp', 'Some notes', 'truncated or not a STEP file'],
  ['a.stp', CUBE.replace(/DATA;.*ENDSEC;/s, 'DATA;\nENDSEC;'), 'damaged, or without any shape'],
  ['a.igs', IGES.slice(0, -500), 'truncated'],
  ['a.igs', CUBE, 'truncated or not an IGES file'],
])('refuses broken file %#', (name, content, message) =>
  expect(read({ [name]: content })).rejects.toThrow(`${name}: ${message}`),
);
