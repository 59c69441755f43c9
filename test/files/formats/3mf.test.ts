import { expect, test } from 'vitest';
import { meshXml, modelXml, threeMf } from '../cad-samples.ts';
import { corners, measure, near } from '../measure.ts';
import { CORNERS, PNG, VOLUME } from '../samples.ts';
import { meshOf, read, readAssembly, treeOf } from '../support.ts';

const file = (model, others = {}) => ({ 'a.3mf': threeMf(modelXml(model), others) });
const moved = (x) => `transform="1 0 0 0 1 0 0 0 1 ${x} 0 0"`;

test.each([
  ['', 'mm', 4],
  ['unit="inch"', 'in', 4],
  ['unit="meter"', 'm', 4],
  ['unit="micron"', 'mm', 0.004],
])('a model with %j is in %s', async (attributes, unit, height) => {
  const model = await read(file({ attributes }));
  expect([model.unit, model.up, measure(corners(model.meshes[0])).max[2]]).toEqual([
    unit,
    'z',
    expect.closeTo(height, 8),
  ]);
});

test('components are instances, in a tree', async () => {
  const components = `<component objectid="1"/><component objectid="1" transform="0 1 0 -1 0 0 0 0 1 0 5 0"/>`;
  const files = file({
    resources: `<object id="1" name="Nut &amp; bolt">${meshXml()}</object><object id="2"><components>${components}</components></object>`,
    build: `<item objectid="2" ${moved(10)}/>`,
  });
  const model = await readAssembly(files);
  expect(treeOf(model)).toEqual(['Object 2', '  Nut & bolt', '  Nut & bolt']);
  expect(model.meshes[0].indices).toHaveLength(12);
  expect(corners(await meshOf(files)).slice(12)).toEqual(CORNERS.map(([x, y, z]) => [10 - y, 5 + x, z]));
});

test('objects in other model files are told apart, whatever their ids and units', async () => {
  const model = await read(
    file(
      {
        resources: '',
        build: `<item objectid="1" p:path="/3D/small%20one.model"/><item objectid="1" q:path="/3D/Large.model"/>`,
      },
      { '3D/small one.model': modelXml(), '3d/large.model': modelXml({ attributes: 'unit="centimeter"' }) },
    ),
  );
  expect(model.nodes).toHaveLength(2);
  expect(measure(corners(model.meshes[0])).volume).toBeCloseTo(1001 * VOLUME);
});

test('follows the relationship to its model', async () => {
  const rels =
    '<Relationships><Relationship Target="/a.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>';
  expect(corners(await meshOf({ 'a.3mf': threeMf('', { '_rels/.rels': rels, 'a.model': modelXml() }) }))).toEqual(
    CORNERS,
  );
});

test('takes colours of objects, triangles and corners, and keeps the solid whole', async () => {
  const resources = `<basematerials id="2"><base displaycolor="#FF0000"/><base displaycolor="#00FF0080"/></basematerials>
    <m:colorgroup id="3"><m:color color="#0000FF"/><m:color color="#FFFFFF"/></m:colorgroup>
    <m:compositematerials id="4" matid="2" matindices="0 1"><m:composite values="0.25 0.75"/></m:compositematerials>
    <object id="1" pid="2" pindex="0">${meshXml(['', 'p1="1"', 'pid="3" p1="0" p2="1" p3="0"', 'pid="4" p1="0"'])}</object>`;
  const mesh = await meshOf(file({ resources }));
  const colors = corners(mesh, 'colors');
  expect([0, 3, 6, 7, 9].flatMap((i) => colors[i])).toEqual(near([1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1, 0.25, 0.75, 0]));
  expect(mesh.parts).toHaveLength(1);
});

test('takes textures', async () => {
  const resources = `<m:texture2d id="2" path="/wood.png" tilestyleu="mirror"/>
    <m:texture2dgroup id="3" texid="2"><m:tex2coord u="0.5" v="0.25"/></m:texture2dgroup>
    <object id="1" pid="3" pindex="0">${meshXml()}</object>`;
  const { meshes, textures } = await readAssembly(file({ resources }, { 'wood.png': PNG }));
  expect([...meshes[0].uvs.subarray(0, 2), textures[0].sampler.addressModeU]).toEqual([0.5, 0.75, 'mirror-repeat']);
});

test('leaves out what is not to be built', async () => {
  const resources = `<object id="1">${meshXml()}</object><object id="2" name="Modifier" type="other">${meshXml()}</object>`;
  const { nodes, warnings } = await read(file({ resources, build: '<item objectid="1"/><item objectid="2"/>' }));
  expect([nodes.length, ...warnings]).toEqual([1, 'Objects that are not to be built were left out: "Modifier".']);
});

test.each([
  [threeMf().subarray(0, -30), 'truncated or damaged'],
  [threeMf(modelXml().slice(0, -50)), 'truncated: /3D/3dmodel.model ends within an element'],
  [
    threeMf(modelXml({ build: '<item objectid="1" p:path="/gone.model"/>' })),
    'it needs /gone.model, which is not in its archive',
  ],
  [threeMf(modelXml({ build: '<item objectid="7"/>' })), 'object "7" of /3D/3dmodel.model, which does not exist'],
  [threeMf(modelXml({ build: '' })), 'its build has no items'],
  [threeMf(modelXml({ resources: '<object id="1"><component objectid="1"/></object>' })), 'object "1" contains itself'],
  [threeMf(modelXml().replace('v3="3"', 'v3="4"')), 'the index 4 is out of range'],
  [threeMf(modelXml().replace('x="1.5"', '')), '"" is not a finite number'],
  [
    threeMf(modelXml({ attributes: 'requiredextensions="s" xmlns:s="urn:secure"' })),
    'it needs the extension urn:secure',
  ],
])('refuses broken file %#', (content, message) => expect(read({ 'a.3mf': content })).rejects.toThrow(message));
