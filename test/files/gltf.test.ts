import { EXTMeshGPUInstancing, EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import { expect, test } from 'vitest';
import { CORNERS, glb, gltfFiles, gltfScene, VERTICES, VOLUME } from './samples.ts';
import { corners, measure, near } from './measure.ts';
import { meshOf, read } from './support.ts';

const open = async (document) => meshOf({ 'a.glb': await glb(document) });
const edited = async (edit) => meshOf(await gltfFiles(edit));

test('is in metres with y up', async () => {
  expect(await read({ 'a.GLB': await glb() })).toMatchObject({ name: 'a.GLB', up: 'y', unit: 'm', warnings: [] });
});

test.each([
  ['Draco', KHRDracoMeshCompression],
  ['meshopt', EXTMeshoptCompression],
])('decodes %s', async (_, Extension) => {
  const { document } = gltfScene();
  document.createExtension(Extension).setRequired(true);
  expect(measure(corners(await open(document))).volume).toBeCloseTo(VOLUME, 2);
});

test.each(['sub/T%C3%A9tra%20100.bin', 'sub\\tétra 100.BIN', 'https://example.com/Tétra 100.bin'])(
  'finds the buffer %s among the files',
  async (uri) => {
    const { 'tetra.bin': bin, ...files } = await gltfFiles(({ buffers }) => (buffers[0].uri = uri));
    expect(corners(await meshOf({ ['Tétra 100.bin'.normalize('NFD')]: bin, ...files }))).toEqual(CORNERS);
  },
);

test('reads a buffer in a data URI', async () => {
  const uri = `data:application/octet-stream;base64,${Buffer.from((await gltfFiles())['tetra.bin']).toString('base64')}`;
  const files = await gltfFiles(({ buffers }) => (buffers[0].uri = uri));
  expect(corners(await meshOf({ 'a.gltf': files['a.gltf'] }))).toEqual(CORNERS);
});

test('bakes nested transforms in, and keeps mirrored parts facing out', async () => {
  const { document, accessor, primitive, mesh, node } = gltfScene();
  primitive.setAttribute('NORMAL', accessor('VEC3', Float32Array.from(VERTICES.flatMap(() => [0.6, 0.8, 0]))));
  node.setName('parent').setTranslation([10, 0, 0]);
  node.addChild(document.createNode('mirror').setMesh(mesh).setScale([-3, 4, 1]));
  const result = await open(document);
  expect(result.parts.map((part) => part.name)).toEqual(['parent', 'mirror']);
  expect(measure(corners(result).slice(12))).toMatchObject({
    volume: expect.closeTo(12 * VOLUME),
    min: [5.5, 0, 0],
    max: [10, 8, 4],
  });
  expect(corners(result, 'normals')[12]).toEqual(near([-Math.SQRT1_2, Math.SQRT1_2, 0]));
});

test('keeps the shear of a matrix', async () => {
  const mesh = await edited(({ nodes }) => (nodes[0].matrix = [1, 0, 0, 0, 2, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]));
  expect(corners(mesh)).toEqual(CORNERS.map(([x, y, z]) => [x + 2 * y, y, z]));
});

function instanced(translations) {
  const sample = gltfScene();
  const instances = sample.document.createExtension(EXTMeshGPUInstancing).createInstancedMesh();
  instances.setAttribute('TRANSLATION', sample.accessor('VEC3', translations));
  sample.node.setScale([2, 2, 2]).setExtension('EXT_mesh_gpu_instancing', instances);
  return sample;
}

test('each instance is a part', async () => {
  const mesh = await open(instanced(Float32Array.of(0, 0, 0, 5, 0, 0)).document);
  expect(mesh.parts.map((part) => part.name)).toEqual(['tetra 1', 'tetra 2']);
  expect(measure(corners(mesh)).max).toEqual([13, 4, 8]);
});

test('refuses more instanced triangles than the limit', async () => {
  const { document, accessor, primitive } = instanced(new Float32Array(3 * 2001));
  primitive.setIndices(accessor('SCALAR', new Uint16Array(30_000)));
  await expect(open(document)).rejects.toThrow('a.glb: too large; the limit is 20,000,000');
});

test('the primitives of a node are one part, each in its own colour', async () => {
  const { document, accessor, primitive, mesh } = gltfScene();
  const painted = primitive.clone().setMaterial(document.createMaterial().setBaseColorFactor([0.5, 0.5, 1, 1]));
  painted.setAttribute('COLOR_0', accessor('VEC4', new Uint8Array(16).fill(51)).setNormalized(true));
  primitive.setMaterial(document.createMaterial().setBaseColorFactor([1, 0, 0, 1]));
  mesh.addPrimitive(painted);
  const result = await open(document);
  expect(corners(result, 'colors').slice(11, 13).flat()).toEqual(near([1, 0, 0, 0.1, 0.1, 0.2]));
  expect(result.parts).toEqual([{ name: 'tetra', first: 0, count: 24, color: near([0.55, 0.05, 0.1]) }]);
});

test.each([
  [0, 'point-list', [0, 1, 2, 3]],
  [1, 'line-list', [0, 1, 2, 3]],
  [2, 'line-list', [0, 1, 1, 2, 2, 3, 3, 0]],
  [3, 'line-list', [0, 1, 1, 2, 2, 3]],
  [5, 'triangle-list', [0, 1, 2, 1, 3, 2]],
  [6, 'triangle-list', [0, 1, 2, 0, 2, 3]],
])('mode %i becomes a %s', async (mode, topology, indices) => {
  const mesh = await edited(({ meshes }) => Object.assign(meshes[0].primitives[0], { mode, indices: undefined }));
  expect([mesh.topology, corners(mesh)]).toEqual([topology, indices.map((index) => VERTICES[index])]);
});

test('applies morph targets at their default weights, from sparse accessors too', async () => {
  const { document, accessor, primitive, mesh } = gltfScene();
  const offsets = accessor('VEC3', new Float32Array(12).fill(8, 11)).setSparse(true);
  primitive.addTarget(document.createPrimitiveTarget().setAttribute('POSITION', offsets));
  mesh.setWeights([0.5]);
  expect(measure(corners(await open(document))).max).toEqual([1.5, 2, 8]);
});

test('does without textures, scenes and cosmetic extensions', async () => {
  const files = await gltfFiles((json) => {
    json.images = [{ uri: 'gone.ktx2' }];
    json.textures = [{ source: 0 }];
    json.materials = [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 }, baseColorFactor: [0, 1, 0, 1] } }];
    json.meshes[0].primitives[0].material = 0;
    json.extensionsRequired = ['KHR_texture_basisu'];
    json.extensionsUsed = ['KHR_texture_basisu', 'ACME_bend'];
    delete json.scenes;
  });
  const { meshes, warnings } = await read(files);
  expect([corners(meshes[0]), meshes[0].parts[0].color]).toEqual([CORNERS, [0, 1, 0]]);
  expect(warnings).toEqual(['The extension ACME_bend was ignored.', 'Textures are not shown.']);
});

const positions = (json) => json.accessors.find(({ type }) => type === 'VEC3');
const indices = (json) => json.accessors.find(({ type }) => type === 'SCALAR');

test.each([
  ['it needs other.bin; open the files together', (json) => (json.buffers[0].uri = 'other.bin')],
  ['tetra.bin is truncated: it has 72 of 76 bytes', (json) => (json.buffers[0].byteLength += 4)],
  ['buffer view 0 reaches past the end', (json) => (json.bufferViews[0].byteOffset = 60)],
  ['reaches past the end of its buffer view', (json) => positions(json).count++],
  ['is "24", and must be a whole number', (json) => (json.bufferViews[0].byteLength = '24')],
  ['the index 3 is out of range', (json) => positions(json).count--],
  ['a triangle-list has 11 indices', (json) => indices(json).count--],
  ['has no data', (json) => delete positions(json).bufferView],
  ['accessor 9, which does not exist', (json) => (json.meshes[0].primitives[0].indices = 9)],
  ['mesh 9, which does not exist', (json) => (json.nodes[0].mesh = 9)],
  ['node 0 has more than one place', (json) => (json.nodes[0].children = [0])],
  ['not at a finite position', (json) => (json.nodes[0].translation = [1, 2])],
  ['glTF 1.0 is not supported', (json) => (json.asset.version = '1.0')],
  ['it needs the extension ACME_bend', (json) => (json.extensionsRequired = ['ACME_bend'])],
  ['not a valid glTF file', (json) => (json.nodes = 7)],
])('refuses with "%s"', (message, edit) => expect(edited(edit)).rejects.toThrow(new RegExp(`^a.gltf: .*${message}`)));

test.each([
  ['{\n"asset": NaN\n}', /^a.gltf: .*its JSON is invalid \(.*NaN.*\)\.$/],
  [Buffer.from('{"name": "\x95\x5c"}', 'latin1'), 'it is not in UTF-8'],
  ['null', 'not a glTF file'],
])('says in one line what is wrong with JSON %#', (content, message) =>
  expect(read({ 'a.gltf': content })).rejects.toThrow(message),
);
