import { expect, test } from 'vitest';
import { binaryPly, CORNERS, FACES, text, textPly, VERTICES } from '../samples.ts';
import { corners, measure, near } from '../measure.ts';
import { meshOf, read } from '../support.ts';

const scalars = (type, names) => names.split(' ').map((name) => `property ${type} ${name}`);
const XYZ = scalars('float', 'x y z');
const RGB = scalars('uchar', 'red green blue');
const INDICES = 'property list uchar int vertex_indices';
const SQUARE = ['0 0 0', '1 0 0', '0 1 0', '1 1 0'];
const ply = (header, ...rows) => ({ 'a.ply': text('ply', 'format ascii 1.0', header, 'end_header', rows) });

test.each([{}, { big: true }, { lineEnd: '\r\n' }, { lineEnd: '\r' }])(
  'reads a binary file with %j',
  async (options) => {
    expect(corners(await meshOf({ 'a.ply': binaryPly(options) }))).toEqual(CORNERS);
  },
);

test.each(['\n', '\r', '\r\n'])('does not take data for the end of a header with %j', async (lineEnd) => {
  const header = ['ply', 'comment é end_header', 'format binary_big_endian 1.0', 'element vertex 1'];
  const content = [...header, ...scalars('uchar', 'x y z'), 'end_header', '\n\r\n'].join(lineEnd);
  expect(corners(await meshOf({ 'a.ply': content }))).toEqual([[10, 13, 10]]);
});

test('takes elements and properties in any order, and passes over unknown ones', async () => {
  const header = [
    ['element face 1', 'property list uchar float texcoord', 'property list uint8 uint32 vertex_index'],
    ['element camera 1', 'property float focal', 'element vertex 3', scalars('float', 'quality z y x')],
  ];
  const { meshes, warnings } = await read(ply(header, '2 .5 .5 3 0 1 2', '35', 'nan 3 2 1', '0 6 5 4', '0 0 8 7'));
  expect(corners(meshes[0]).flat()).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 0]);
  expect(warnings).toEqual(['The element "camera" is not shown.']);
});

test('splits a concave face of many corners', async () => {
  const outline = ['2 1', '1 1', '1 2', '0 2', '0 0', '2 0'].map((point) => `${point} 0`.split(' '));
  expect(measure(corners(await meshOf({ 'a.ply': textPly(outline, [[0, 1, 2, 3, 4, 5]]) }))).area).toBe(3);
});

test('reads binary faces of mixed sizes between other properties', async () => {
  const header = text(
    ['ply', 'format binary_little_endian 1.0', 'element vertex 5', scalars('uchar', 'x y z'), 'element face 2'],
    ['property list uchar uchar texcoord', 'property list uchar uchar vertex_indices', RGB, 'end_header'],
  );
  const points = [0, 0, 0, 2, 0, 0, 2, 2, 0, 1, 1, 0, 0, 2, 0];
  const faces = [
    [2, 9, 9, 5, 0, 1, 2, 3, 4, 255, 0, 0],
    [0, 3, 3, 2, 4, 0, 0, 255],
  ];
  const mesh = await meshOf({ 'a.ply': Buffer.concat([header, points, ...faces].map((data) => Buffer.from(data))) });
  expect(measure(corners(mesh)).area).toBe(4);
  expect(mesh.parts[0].color).toEqual(near([3 / 4, 0, 1 / 4]));
});

test('reads triangle strips and edges', async () => {
  const header = [
    ['element vertex 4', XYZ, 'element tristrips 1', 'property list int int vertex_indices'],
    ['element edge 1', scalars('int', 'vertex1 vertex2')],
  ];
  const [faces, edges] = (await read(ply(header, SQUARE, '8 0 1 2 3 -1 0 1 2', '0 3'))).meshes;
  expect([...faces.indices]).toEqual([0, 1, 2, 2, 1, 3, 0, 1, 2]);
  expect([edges.topology, ...corners(edges).flat()]).toEqual(['line-list', 0, 0, 0, 1, 1, 0]);
});

test.each([
  ['uchar', 255],
  ['ushort', 65535],
  ['float', 1],
  ['float', 255],
])('reads a point cloud with %s colours up to %i', async (type, full) => {
  const mesh = await meshOf(
    ply(['element vertex 1', XYZ, scalars(type, 'red green blue')], `1 2 3 ${full} ${full / 5} 0`),
  );
  expect([mesh.topology, ...mesh.colors]).toEqual(['point-list', ...near([1, 0.0331, 0], 4)]);
});

const COLOURED = ['element vertex 3', XYZ, RGB, 'element face 1', INDICES, RGB];
const vertices = (last) => ['0 0 0 255 0 0', '1 0 0 255 0 0', `0 1 0 ${last}`];

test('takes the colours of faces unless those of the vertices vary', async () => {
  const colorOf = async (last) => (await meshOf(ply(COLOURED, vertices(last), '3 0 1 2 0 0 255'))).parts[0].color;
  expect(await colorOf('255 0 0')).toEqual(near([0, 0, 1]));
  expect(await colorOf('0 255 0')).toEqual(near([2 / 3, 1 / 3, 0]));
});

test('does not take undeclared values for a colour', async () => {
  const { meshes, warnings } = await read(ply(COLOURED, vertices('255 0 0'), '3 0 1 2 9 1 1 1 1 1 1 1 1 1'));
  expect(meshes[0].parts[0]).toMatchObject({ count: 3, color: near([1, 0, 0]) });
  expect(warnings).toEqual([expect.stringContaining('more values than the header declares')]);
});

test.each([
  [textPly().replace('element', 'Made by a scanner\nelement'), 'header were left out: line 3 ("Made by a scanner")'],
  [textPly().replace('3 0 2 1', 'comment faces\n# four\n3 0 2 1'), 'line 14 ("comment faces") and 1 more'],
  [`${textPly()}3 0 1 2\n`, 'header declares were left out: line 18 ("3 0 1 2")'],
  [textPly().replace('vertex 4', 'vertex 3'), 'more vertices than the header declares'],
  [textPly(VERTICES, [...FACES, [0, 1]]), 'Faces with too few vertices were left out: face 5.'],
  [Buffer.concat([binaryPly(), binaryPly().subarray(-13)]), 'header declares were left out: byte'],
])('opens untidy file %#, and says so', async (content, warning) => {
  const { meshes, warnings } = await read({ 'a.ply': content });
  expect([corners(meshes[0]), warnings]).toEqual([CORNERS, [expect.stringContaining(warning)]]);
});

test('takes a non-breaking space in the header for a space', async () => {
  expect(corners(await meshOf({ 'a.ply': textPly().replace('element face', 'element\u00a0face') }))).toEqual(CORNERS);
});

test.each(['2 0 0', '0 0 0', '0.5 1 2'])('does not take the extra vertex %s for a face', async (row) => {
  expect(corners(await meshOf({ 'a.ply': textPly().replace('3 0 2 1', `${row}\n3 0 2 1`) }))).toEqual(CORNERS);
});

test.each([
  [textPly(VERTICES, FACES.with(0, [0, 1, 4])), 'the index 4 is out of range'],
  [textPly(VERTICES, FACES.with(0, [0, 1, 2, 3, -1])), 'the index -1 is out of range'],
  [textPly().replace('end_header\n', ''), 'line 9: the rows begin before "end_header"'],
  [textPly().replace('face 4', 'face 4000000000'), 'truncated: the file ends at face 5 of 4,000,000,000'],
  [textPly().replace('1.5 0 0', '1.5 0'), 'line 11: it has fewer values'],
  [textPly().replace('float z', 'half z'), 'line 6: the type "half" is not supported'],
  [textPly().replace('float z', 'float w'), 'no vertices with x, y and z'],
  [textPly().replace('float z', 'float y'), 'the property "y" of "vertex" comes twice'],
  [textPly(VERTICES, FACES.with(0, [0, 1, 2.5])), 'the index 2.5 is out of range'],
  [textPly(VERTICES, FACES.with(0, [0, 1, 65_536])), 'the index 65536 is out of range'],
  [textPly().replace('vertex_indices', 'corners'), 'no list named "vertex_indices"'],
  [textPly().replace('element face', '\x1b[1melement face'), 'line 7: unexpected'],
  [textPly().replace('element face', 'elemnt face'), 'line 7: unexpected "elemnt face 4"'],
  [textPly().replace('ascii', 'utf8'), 'the format "utf8" is not supported'],
  [Buffer.concat([binaryPly(), Buffer.of(1)]), 'more data than its header announces'],
])('refuses broken file %#', (content, message) => expect(read({ 'a.ply': content })).rejects.toThrow(message));
