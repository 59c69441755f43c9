import { expect, test } from 'vitest';
import { torus } from '../../support/shapes.ts';
import { CORNERS, obj, PNG, text } from '../samples.ts';
import { corners, measure, near } from '../measure.ts';
import { meshOf, read, readAssembly, treeOf } from '../support.ts';

const TRIANGLE = ['v 0 0 0', 'v 1 0 0', 'v 0 1 0'];
const objMesh = (...lines) => meshOf({ 'a.obj': text(lines) });

test('reads negative indices, continued lines, comments and every form of corner', async () => {
  const mesh = await objMesh(
    ['# C:\\models\\', 'v 0 0 0 # first', 'v 1.5 0 \\', '0', 'v 0 2 0 1#w', 'vt 0 0', 'vn 0 0 -1', 'f -3 -1 -2'],
    ['f 1/1 2/1 4/1', 'v 0 0 4', 's off', 'f 1//1 \\ \r', '4//1\\', '3//-1', 'f 2/1/1 3/1/1 -1/1/1'],
  );
  expect(corners(mesh)).toEqual(CORNERS);
});

test('objects and their groups make a tree, gathered by name', async () => {
  let height = 0;
  const face = () => [[++height, height, height].map((z, i) => `v ${i} ${i % 2} ${z}`), 'f -3 -2 -1'];
  const model = await read({
    'a.obj': text(
      [face(), 'g', 'g left door', face(), 'g empty', 'g roof #2', face(), 'g left door', face()],
      ['o car', 'g default', face(), 'g wheel', face(), 'o __proto__', face()],
    ),
  });
  expect(treeOf(model)).toEqual(['a 1', 'left door', 'roof #2', 'car', '  wheel', '__proto__']);
  expect(model.meshes[0].parts.map(({ count }) => count / 3)).toEqual([1, 2, 1, 1, 1, 1]);
});

test('a material may have a texture', async () => {
  const { meshes, textures, warnings } = await readAssembly({
    'a.obj': text('mtllib a.mtl', TRIANGLE, 'vt 0 0', 'vt 1 0.25', 'usemtl wood', 'f 1/1 2/2 3/1'),
    'a.mtl': 'newmtl wood\nKd 0 0 0\nmap_Kd -s 1 1 1 -clamp off maps\\Old Oak.png',
    'old oak.png': PNG,
  });
  expect([...meshes[0].uvs]).toEqual([0, 1, 1, 0.75, 0, 1]);
  expect(meshes[0].parts).toMatchObject([{ texture: 0, color: [1, 1, 1] }]);
  expect([textures[0].image.type, textures[0].image.size, warnings]).toEqual(['image/png', PNG.length, []]);
});

test('a vertex whose colour is not a number is shown without it', async () => {
  const { meshes, warnings } = await read({
    'a.obj': text('v 0 0 0 nan nan nan', 'v 1 0 0 1 0 0', 'v 0 1 0 0 -nan(ind) 0', 'f 1 2 3'),
  });
  const plain = corners(await objMesh(TRIANGLE, 'f 1 2 3'), 'colors');
  expect(corners(meshes[0], 'colors')).toEqual(plain.with(1, [1, 0, 0]));
  expect(warnings).toEqual(['Vertex colours that are not numbers were left out: line 1 and 1 more.']);
});

test('a face of two vertices is left out', async () => {
  const { meshes, warnings } = await read({ 'a.obj': obj().replace('f ', 'f 1 2\nf ') });
  expect(corners(meshes[0])).toEqual(CORNERS);
  expect(warnings).toEqual(['Faces and lines with too few vertices were left out: line 5.']);
});

test('materials colour the faces of a part without splitting it', async () => {
  const { meshes, warnings } = await read({
    'a.obj': text('mtllib ..\\maps\\My Colours.MTL', TRIANGLE, 'usemtl deep  red', 'f 1 2 3', 'usemtl grey', 'f 1 3 2'),
    'my colours.mtl': '\ufeffKa 0 0 0\rNEWMTL\tdeep red\r\tKD\t1 0 0 # red\rnewmtl grey\rKd 0.5\rmap_Kd gone.png',
  });
  const [red, , , grey] = corners(meshes[0], 'colors');
  expect([red, grey]).toEqual([near([1, 0, 0]), near([0.21404, 0.21404, 0.21404])]);
  expect(meshes[0].parts).toHaveLength(1);
  expect(warnings).toEqual(["For the model's texture, open gone.png together with it."]);
});

test.each([
  [{}, 'open a.mtl together with it'],
  [{ 'a.mtl': 'newmtl red\nKd spectral red.rfl' }, 'material "red" could not be read'],
  [{ 'a.mtl': 'newmtl red\nKd 1 x 0' }, 'material "red" could not be read'],
  [{ 'a.mtl': 'newmtl blue\nKd 0 0 1' }, 'material "red" is not defined'],
])('missing or broken materials (%#) give a warning and the same shape', async (files, warning) => {
  const model = await read({ 'a.obj': `mtllib a.mtl\nusemtl red\n${obj()}`, ...files });
  expect(model.meshes).toEqual((await read({ 'a.obj': obj() })).meshes);
  expect(model.warnings).toEqual([expect.stringContaining(warning)]);
});

test.each([1, 255])('reads vertex colours up to %i', async (full) => {
  const mesh = await objMesh(`v 0 0 0 ${full} 0 0`, `v 1 0 0 0 ${full} 0`, `v 0 1 0 0 0 ${full}`, 'f 1 2 3');
  expect(corners(mesh, 'colors').flat()).toEqual(near([1, 0, 0, 0, 1, 0, 0, 0, 1]));
});

test('vertices without a colour take that of the material, in faces and in lines', async () => {
  const { meshes } = await read({
    'a.obj': text('mtllib a.mtl', 'v 0 0 0', 'v 1 0 0 255 0 0', 'v 0 1 0', 'usemtl blue', 'f 1 2 3', 'l 2 3'),
    'a.mtl': 'newmtl blue\nKd 0 0 1',
  });
  expect(meshes.map((mesh) => corners(mesh, 'colors').flat())).toEqual([
    near([0, 0, 1, 1, 0, 0, 0, 0, 1]),
    near([1, 0, 0, 0, 0, 1]),
  ]);
});

test('a point cloud is one part, and keeps its colours', async () => {
  const mesh = await objMesh('o first', 'v 0 0 0 1 0 0', 'o second', 'v 1 2 3 0 1 0');
  expect([mesh.parts.length, ...mesh.positions]).toEqual([1, 0, 0, 0, 1, 2, 3]);
  expect([...mesh.colors]).toEqual(near([1, 0, 0, 0, 1, 0]));
});

test('the corners of a concave face keep their normals', async () => {
  const outline = ['2 1', '1 1', '1 2', '0 2', '0 0', '2 0'];
  const mesh = await objMesh(
    outline.map((xy) => [`v ${xy} 0`, `vn ${xy} 1`]),
    'f 1//1 2//2 3//3 4//4 5//5 6//6',
  );
  expect(measure(corners(mesh)).area).toBe(3);
  expect(corners(mesh, 'normals').map(([x, y, z]) => [x / z, y / z, 0])).toEqual(
    corners(mesh).map((point) => near(point)),
  );
});

test('keeps the normals that can be used, and computes the others', async () => {
  const mesh = await objMesh(TRIANGLE, 'vn 0 3 4', 'vn nan nan nan', 'f 1//1 2//2 3//9');
  expect(corners(mesh, 'normals').flat()).toEqual(near([0, 0.6, 0.8, 0, 0, 1, 0, 0, 1]));
});

test('takes no normal for a corner that has none, or whose index is past 32 bits', async () => {
  const mesh = await objMesh(TRIANGLE, 'vn 0 3 4', 'f 1 2//1 3//4294967297');
  expect(corners(mesh, 'normals').flat()).toEqual(near([0, 0, 1, 0, 0.6, 0.8, 0, 0, 1]));
});

test('faces, lines and points each make a mesh', async () => {
  const { meshes } = await read({ 'a.obj': text(TRIANGLE, 'p 1 3', 'l 1 2 3', 'f 1 2 3') });
  expect(meshes.map(({ topology, indices }) => [topology, ...indices])).toEqual([
    ['triangle-list', 0, 1, 2],
    ['line-list', 0, 1, 1, 2],
    ['point-list', 0, 1],
  ]);
});

test.each([
  [TRIANGLE, 'shown as points'],
  [[TRIANGLE, 'f 1 2 3', 't crease 2/1 0 1 5'], 'statement "t" was ignored'],
  [[TRIANGLE, 'v 1 1 1', 'f 1 2 3'], 'No face or line uses 1 of the 4 vertices'],
  [[TRIANGLE, 'f 1 2 3', 'cstype bezier', 'curv 0 1 1 2 3', 'end'], 'Free-form curves'],
])('says what it leaves out or assumes (%#)', async (lines, warning) => {
  expect((await read({ 'a.obj': text(lines) })).warnings).toEqual([expect.stringContaining(warning)]);
});

test.each([
  ['f 1 2 4', 'line 4: the index 4 is out of range'],
  ['f 1 2 4294967297', 'line 4: the index 4294967297 is out of range'],
  ['f 0 1 2', 'line 4: the index "0" is invalid'],
  ['f -1 -2 -4', 'line 4: the index "-4" is invalid'],
  ['f 1 2 2.5', 'line 4: the index "2.5" is invalid'],
  ['f 1 2 \\', 'truncated'],
  ['v 1 2', 'line 4: a vertex needs three coordinates'],
  ['v 1 2 3 4 5', 'line 4: a vertex has 5 numbers'],
  ['f1 2 3', 'line 4: "f1" is not an OBJ statement'],
  ['vt 0 0', 'truncated'],
])('refuses "%s"', (line, message) => expect(read({ 'a.obj': text(TRIANGLE, line) })).rejects.toThrow(message));

test('notices a file that was cut short among its faces', async () => {
  const { positions, indices } = torus(8, 16);
  const rows = (array) => Array.from({ length: array.length / 3 }, (_, i) => [...array.subarray(3 * i, 3 * i + 3)]);
  const whole = obj(rows(positions), rows(indices));
  const lineEnd = whole.indexOf('\n', whole.indexOf('f ') + 1000);
  await expect(read({ 'a.obj': whole.slice(0, lineEnd - 1) })).rejects.toThrow('truncated');
  expect((await read({ 'a.obj': whole.slice(0, lineEnd + 1) })).warnings).toEqual([expect.stringContaining('No face')]);
  await expect(read({ 'a.obj': `${text(TRIANGLE)}f 1/1 2/1 3` })).rejects.toThrow('truncated');
});
