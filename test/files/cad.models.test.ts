import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { Parser } from 'htmlparser2';
import loadOcct from 'occt-import-js';
import { afterAll, expect, test } from 'vitest';
import { IfcAPI } from 'web-ifc';
import { flatten } from './flat.ts';
import { METRES_PER } from '../../demo/files/model.ts';
import { readModel } from '../../demo/files/read.ts';
import { corners, edgeUses, measure, near } from './measure.ts';
import { readAssembly, treeOf } from './support.ts';

const FOLDER = join(import.meta.dirname, '../../../shared/models/cad');
const bytesOf = (name) => new Uint8Array(readFileSync(join(FOLDER, name)));
const open = (name) => readAssembly({ [name]: bytesOf(name) });

/** From the folder's README: the file's unit, placed parts, triangles, and size and volume in the unit after them. */
const REFERENCE = {
  'as1-oc-214.stp': ['mm', 18, 5040, [200, 150, 84], 764_430, 'mm'],
  'io1-cm-214.stp': ['mm', 1, 3288, [31, 88, 88], 78_176, 'mm'],
  'as1_pe_203.stp': ['in', 18, 3848, [200, 87, 150], 765_750, 'in'],
  'featuretype.STEP': ['in', 1, 2760, [127, 63.5, 34.925], 190_604, 'mm'],
  'as1_pe_203.igs': ['mm', 1, 3848, [200, 87, 150], 765_750, 'in'],
  'haus.ifc': ['m', 83, 21_650, [18, 16, 7.318], 305.1, 'm'],
  'duplex.ifc': ['m', 215, 26_768, [9.283, 26.566, 8.185], 388.9, 'm'],
  'IfcOpenHouse_IFC4.ifc': ['mm', 35, 1098, [20, 20, 13.91], 163.07, 'm'],
  'Building-Architecture.ifc': ['mm', 12, 1130, [38.543, 24.286, 7], 181.68, 'm'],
  'DrainageSystem-1-2.ifc': ['m', 13, 1144, [47.797, 24.266, 3.037], 5.7004, 'm'],
  'pyramids.3mf': ['mm', 12, 3276, [346.725, 163.081, 25], 195_038, 'mm'],
  'featuretype.3MF': ['in', 1, 2208, [5, 2.5, 1.375], 11.636, 'in'],
  'cube_gears_prod_req.3mf': ['mm', 17, 25_692, [167.996, 125.102, 33.601], 112_366, 'mm'],
};

test('every file has reference values', () => {
  expect(
    readdirSync(FOLDER)
      .filter((name) => !/\.(md|tsv)$/.test(name))
      .sort(),
  ).toEqual(Object.keys(REFERENCE).sort());
});

/** About its first corner, as the reference has it. That of an open surface depends on where it is measured from. */
const volumeOf = (points) =>
  Math.abs(measure(points.map((point) => point.map((value, i) => value - points[0][i]))).volume);

test.each(Object.entries(REFERENCE))('%s has its parts, size and volume', async (name, reference) => {
  const [unit, partCount, triangleCount, size, volume, given] = reference;
  const model = await open(name);
  // The reference counts a zone as solid.
  const nodes = model.nodes.map((node) => ({ ...node, immaterial: node.class === 'IfcSpace' }));
  const placed = new Set(model.meshes[0].instances.map(({ node }) => node).filter((node) => !nodes[node].immaterial));
  const [mesh] = flatten({ ...model, nodes }).meshes;
  expect([model.unit, model.up, placed.size, mesh.indices.length / 3]).toEqual([unit, 'z', partCount, triangleCount]);

  const points = corners(mesh).map((point) => point.map((value) => (value * METRES_PER[unit]) / METRES_PER[given]));
  const { min, max } = measure(points);
  expect(size.map((length, i) => (max[i] - min[i]) / length)).toEqual(near([1, 1, 1], 3));
  // It leaves out the open terrain of one house.
  const solids = mesh.parts.filter((part) => !(name.startsWith('IfcOpenHouse') && part.name === 'IfcSite'));
  const total = solids.reduce((sum, { first, count }) => sum + volumeOf(points.slice(first, first + count)), 0);
  expect(total / volume).toBeCloseTo(1, 2);
  expect(model.warnings).toHaveLength(name.startsWith('Building') ? 1 : 0);
});

test.each(Object.keys(REFERENCE))('%s is refused when cut short', async (name) => {
  const bytes = bytesOf(name);
  await expect(readAssembly({ [name]: bytes.subarray(0, 0.45 * bytes.length) })).rejects.toThrow(`${name}: truncated`);
});

test.each([
  ['haus.ifc', 7, 470.8, { Erdgeschoss: 0, Dachgeschoss: 2.7 }],
  ['duplex.ifc', 21, 1021.6, { 'T/FDN': -1.25, 'Level 1': 0, 'Level 2': 3.1, Roof: 6 }],
])('%s has its rooms and storeys', async (name, roomCount, volume, floors) => {
  const model = await open(name);
  expect(model.storeys).toEqual(
    Object.entries(floors).map(([name, height]) => ({ name, elevation: expect.closeTo(height) })),
  );
  expect(model.nodes.filter((node) => node.class.startsWith('IfcWall') && node.storey === undefined)).toEqual([]);
  expect(model.nodes.filter((node) => node.immaterial)).toHaveLength(roomCount);
  const [rooms] = flatten({
    ...model,
    nodes: model.nodes.map((node) => ({ ...node, immaterial: !node.immaterial })),
  }).meshes;
  const points = corners(rooms);
  expect(
    rooms.parts.reduce((sum, { first, count }) => sum + volumeOf(points.slice(first, first + count)), 0),
  ).toBeCloseTo(volume, 0);
});

test('the drains keep their surveyed place to the millimetre', async () => {
  const { meshes, origin } = flatten(await open('DrainageSystem-1-2.ifc'));
  const { min } = measure(corners(meshes[0]));
  expect(min.map((value, i) => value + origin[i])).toEqual(near([24_525_622.607, 6_876_896.276, 123.944], 3));
});

test('the pyramids are six shapes, placed twelve times', async () => {
  const [{ parts, instances }] = (await open('pyramids.3mf')).meshes;
  expect([parts.length, instances.length]).toEqual([6, 12]);
});

test('the parts of the STEP assembly are closed, and have their names', async () => {
  const model = flatten(await open('as1-oc-214.stp'));
  const points = corners(model.meshes[0]);
  for (const { first, count } of model.meshes[0].parts)
    expect(new Set(edgeUses(points.slice(first, first + count)))).toEqual(new Set([2]));
  expect(treeOf(model).slice(5, 9)).toEqual([
    '  l-bracket-assembly',
    '    nut-bolt-assembly',
    '      bolt',
    '      nut',
  ]);
});

/** Each library by itself, from its start to the triangles. It gives how many those are. */
async function countWithReader(name, bytes) {
  let count = 0;
  if (/\.ifc$/.test(name)) {
    const api = new IfcAPI();
    await api.Init();
    const model = api.OpenModel(bytes);
    api.StreamAllMeshes(model, ({ geometries }) => {
      for (let i = 0; i < geometries.size(); i++)
        count += api.GetGeometry(model, geometries.get(i).geometryExpressID).GetIndexDataSize() / 3;
    });
  } else if (/\.3mf$/i.test(name)) {
    const parser = () => new Parser({ onopentag: (tag) => (count += Number(tag === 'triangle')) }, { xmlMode: true });
    for (const file of Object.values(unzipSync(bytes))) parser().end(new TextDecoder().decode(file));
  } else {
    const occt = await loadOcct({ print() {} });
    const { meshes } = occt[/\.igs$/.test(name) ? 'ReadIgesFile' : 'ReadStepFile'](bytes, null);
    for (const { index } of meshes) count += index.array.length / 3;
  }
  return count;
}

const times = {};
afterAll(() => console.table(times));

/** The times are for docs/files.md, and are not checked. */
test.each(Object.keys(REFERENCE))('%s loses no triangle of its reader', async (name) => {
  const bytes = bytesOf(name);
  const start = performance.now();
  const expected = await countWithReader(name, bytes);
  const middle = performance.now();
  const model = await readModel([{ name, bytes }]);
  const [reader, opening] = [middle - start, performance.now() - middle].map(Math.round);
  times[name] = {
    'reader, ms': reader,
    'opening, ms': opening,
    'of 2 × reader + 1 s': +(opening / (2 * reader + 1000)).toFixed(2),
  };

  const nodes = model.nodes.map((node) => ({ ...node, immaterial: node.class === 'IfcSpace' }));
  const [mesh] = (/\.3mf$/i.test(name) ? model : flatten({ ...model, nodes })).meshes;
  expect(mesh.indices.length / 3).toBe(expected);
});
