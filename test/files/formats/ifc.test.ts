import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { house } from '../cad-samples.ts';
import { corners, measure, near } from '../measure.ts';
import { read, readAssembly, treeOf } from '../support.ts';

test('gives the tree, the classes and the storeys, and keeps a repeated shape once', async () => {
  const model = await readAssembly({ 'a.ifc': house() });
  expect(model).toMatchObject({ up: 'z', unit: 'm', warnings: [] });
  expect(treeOf(model)).toEqual([
    'House',
    '  Erdgeschoß',
    '    Wall',
    '    1 Hall',
    '  Upper',
    '    Column at 0',
    '    Column at 3',
  ]);
  expect(model.storeys).toEqual([
    { name: 'Erdgeschoß', elevation: 0 },
    { name: 'Upper', elevation: 3 },
  ]);
  expect(model.nodes.slice(2, 4)).toEqual([
    { name: 'Wall', parent: 1, class: 'IfcWall', storey: 0 },
    { name: '1 Hall', parent: 1, class: 'IfcSpace', storey: 0, immaterial: true },
  ]);
  expect(model.meshes[0].instances.map(({ part }) => part)).toEqual([0, 1, 2, 2]);
  expect(model.meshes[0].parts[0].color).toEqual(near([1, 0, 0]));
});

test.each([
  ['m', 'IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)'],
  ['mm', 'IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)'],
  [undefined, 'IFCSIUNIT(*,.LENGTHUNIT.,.DECI.,.METRE.)'],
  ['ft', 'IFCCONVERSION_BASED'],
])(
  'is in the axes of the file and in its unit, %s, with the opening cut and the room not solid',
  async (name, unit) => {
    const model = await read({ 'a.ifc': house({ unit }).replace('IFCCONVERSION_BASED;', FOOT) });
    expect([model.unit, model.warnings.length]).toEqual([name, name ? 0 : 1]);
    expect(measure(corners(model.meshes[0]))).toMatchObject({
      volume: expect.closeTo(15),
      min: near([0, 0, 0]),
      max: near([4, 1, 5]),
    });
  },
);

const FOOT = `IFCCONVERSIONBASEDUNIT(#900,.LENGTHUNIT.,'FOOT',#901);
#900=IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0);
#901=IFCMEASUREWITHUNIT(IFCRATIOMEASURE(0.3048),#902);
#902=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);`;

test('keeps the millimetres of surveyed coordinates, in the storeys too', async () => {
  const site = [24_525_622.607, 6_876_896.276, 123.944];
  const { meshes, origin, storeys } = await read({ 'a.ifc': house({ site }) });
  expect(measure(corners(meshes[0])).min.map((value, i) => value + origin[i])).toEqual(near(site));
  expect(storeys.map(({ elevation }) => elevation + origin[2])).toEqual(near([123.944, 126.944]));
});

test('makes one building of several files, in the unit of the first', async () => {
  const small = house({ unit: 'IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.)' });
  const { meshes, storeys } = await read({ 'a.ifc': house(), 'b.ifc': small });
  expect(storeys.map(({ elevation }) => elevation)).toEqual(near([0, 0.03, 3]));
  expect(measure(corners(meshes[0])).volume).toBeCloseTo(15.000015, 6);
});

test.each([
  [
    'E 700,000, N 9,000,000, height 5, and x points 90° north of east',
    ({ add, context }) => add(`IFCMAPCONVERSION(${context},$,700000.,9000000.,5.,0.,1.,1.)`),
  ],
  [
    'Elements whose shape could not be made were left out: IfcBeam "Lost"',
    ({ rooted, shape, low }) => rooted('IFCBEAM', 'Lost', `$,${low},${shape('SweptSolid', '#9999')},$,$`),
  ],
])('says "%s"', async (warning, more) => {
  expect((await read({ 'a.ifc': house({ more }) })).warnings).toEqual([expect.stringContaining(warning)]);
});

test('opens a zipped file', async () => {
  const archive = zipSync({ 'House.ifc': Buffer.from(house()), '__MACOSX/._House.ifc': Buffer.from('attributes') });
  expect((await read({ 'a.ifcZIP': archive })).meshes[0].parts).toHaveLength(3);
});

test('opens a project that contains itself', async () => {
  const more = ({ rooted, project, lower }) => rooted('IFCRELAGGREGATES', '', `${lower},(${project})`);
  expect((await read({ 'a.ifc': house({ more }) })).meshes[0].parts).toHaveLength(3);
});

test.each([
  [house().slice(0, -200), 'a.ifc: truncated'],
  ['Some notes', 'not an IFC file'],
  [house().replace("'IFC4'", "'IFC9'"), 'the schema IFC9 is not supported'],
])('refuses broken file %#', (content, message) => expect(read({ 'a.ifc': content })).rejects.toThrow(message));
