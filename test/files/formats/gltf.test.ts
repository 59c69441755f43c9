import {
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  KHRDracoMeshCompression,
  KHRTextureTransform,
} from '@gltf-transform/extensions';
import { expect, test } from 'vitest';
import { CORNERS, glb, gltfFiles, gltfScene, PNG, VERTICES, VOLUME } from '../samples.ts';
import { corners, measure, near } from '../measure.ts';
import { meshOf, read, readAssembly, treeOf } from '../support.ts';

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
  const { document, accessor, primitive } = instanced(new Float32Array(3 * 20_001));
  primitive.setIndices(accessor('SCALAR', new Uint16Array(30_000)));
  await expect(open(document)).rejects.toThrow('a.glb: too large; the limit is 200,000,000');
});

test('each primitive has its own colour', async () => {
  const { document, accessor, primitive, mesh } = gltfScene();
  const painted = primitive.clone().setMaterial(document.createMaterial().setBaseColorFactor([0.5, 0.5, 1, 1]));
  painted.setAttribute('COLOR_0', accessor('VEC4', new Uint8Array(16).fill(51)).setNormalized(true));
  primitive.setMaterial(document.createMaterial().setBaseColorFactor([1, 0, 0, 1]));
  mesh.addPrimitive(painted);
  const result = await open(document);
  expect(corners(result, 'colors').slice(11, 13).flat()).toEqual(near([1, 0, 0, 0.1, 0.1, 0.2]));
  expect(result.parts.map(({ color }) => color)).toEqual([[1, 0, 0], near([0.1, 0.1, 0.2])]);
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
  expect(warnings).toEqual([
    'The extension KHR_texture_basisu was ignored. It does not affect the shape.',
    'The extension ACME_bend was ignored.',
    "For the model's texture, open gone.ktx2 together with it.",
  ]);
});

test.each(['KHR_technique_webgl', 'ACME_glitter'])('opens a file that requires %s for its materials', async (name) => {
  const { meshes, warnings } = await read(
    await gltfFiles((json) =>
      Object.assign(json, { extensionsRequired: [name], materials: [{ extensions: { [name]: {} } }] }),
    ),
  );
  expect([corners(meshes[0]), warnings]).toEqual([CORNERS, [expect.stringContaining(`${name} was ignored`)]]);
});

test('keeps a repeated mesh once, and the tree of named nodes', async () => {
  const { document, mesh, node } = gltfScene();
  const pair = document.createNode('pair').setTranslation([0, 7, 0]);
  for (const x of [5, 10]) pair.addChild(document.createNode(`at ${x}`).setMesh(mesh).setTranslation([x, 0, 0]));
  node.addChild(document.createNode().addChild(pair)).addChild(document.createNode('camera'));
  const model = await readAssembly({ 'a.glb': await glb(document) });
  expect(treeOf(model)).toEqual(['tetra', '  pair', '    at 5', '    at 10']);
  expect(model.meshes[0].indices).toHaveLength(12);
  expect(model.meshes[0].instances.map(({ node, matrix }) => [node, ...matrix.slice(12, 14)])).toEqual([
    [0, 0, 0],
    [2, 5, 7],
    [3, 10, 7],
  ]);
});

test('gives a base colour texture with its coordinates transformed', async () => {
  const { document, accessor, primitive } = gltfScene();
  const material = document
    .createMaterial()
    .setBaseColorTexture(document.createTexture().setImage(PNG).setMimeType('image/png'));
  const transform = document.createExtension(KHRTextureTransform).createTransform();
  transform
    .setOffset([5, 5])
    .setRotation(Math.PI / 2)
    .setScale([2, 3]);
  material.getBaseColorTextureInfo().setWrapS(33071).setExtension('KHR_texture_transform', transform);
  primitive.setMaterial(material).setAttribute('TEXCOORD_0', accessor('VEC2', Float32Array.of(0, 0, 1, 0, 0, 1, 0, 0)));
  const { meshes, textures, warnings } = await readAssembly({ 'a.glb': await glb(document) });
  expect([...meshes[0].uvs.subarray(0, 6)]).toEqual(near([5, 5, 8, 5, 5, 3]));
  expect([meshes[0].parts[0].texture, warnings]).toEqual([0, []]);
  expect(textures[0].sampler).toEqual({ addressModeU: 'clamp-to-edge', addressModeV: 'repeat', magFilter: 'linear' });
  expect(Buffer.from(await textures[0].image.arrayBuffer())).toEqual(PNG);
});

test('a skinned mesh stands as its joints do, wherever its own node is', async () => {
  const { document, accessor, primitive, node, scene } = gltfScene();
  const hip = document.createNode().setTranslation([10, 0, 0]);
  const head = document.createNode().setTranslation([0, 0, 6]);
  scene.addChild(hip.addChild(head));
  const moved = (z) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, z, 1];
  const inverses = accessor('MAT4', Float32Array.from([0, -4].flatMap(moved)));
  node
    .setTranslation([0, 99, 0])
    .setSkin(document.createSkin().addJoint(hip).addJoint(head).setInverseBindMatrices(inverses));
  primitive.setAttribute('JOINTS_0', accessor('VEC4', Uint8Array.from(VERTICES.flatMap(() => [0, 1, 0, 0]))));
  const weights = VERTICES.flatMap(([, , z]) => (z ? [0.5, 0.5, 0, 0] : [1, 0, 0, 0]));
  primitive.setAttribute('WEIGHTS_0', accessor('VEC4', Float32Array.from(weights)));
  expect(corners(await open(document))).toEqual(CORNERS.map(([x, y, z]) => [10 + x, y, z && 5]));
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
