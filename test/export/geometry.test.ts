import { NodeIO } from '@gltf-transform/core';
import { mat4, vec3 } from 'gl-matrix';
import { validateBytes } from 'gltf-validator';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { describe, expect, test } from 'vitest';
import { toGlb, toStl } from 'webgpu-clip/export';
import { corners, measure, near } from '../files/measure.ts';
import { seeded } from '../support/random.ts';
import { box, identity, join, meshOf, translation } from '../support/shapes.ts';

const pair = join([box(), box([2, 0, 0], [4, 1, 1])], { parts: true });
const empty = { ...meshOf([], []), attributes: { normal: new Float32Array() }, parts: [{ first: 0, count: 0 }] };
const HOSTILE = 'solid COLOR=\0\n"<é 😀 \ud800'.repeat(9);

const readStl = (bytes) => new STLLoader().parse(bytes.buffer).attributes;
const triples = (array) => Array.from({ length: array.length / 3 }, (_, i) => [...array.subarray(3 * i, 3 * i + 3)]);

/** Passes the file through Khronos' validator, and gives its nodes as glTF-Transform reads them. */
async function readGlb(bytes) {
  expect((await validateBytes(bytes)).issues.messages).toEqual([]);
  const scene = (await new NodeIO().readBinary(bytes)).getRoot().getDefaultScene();
  return scene.listChildren().map((node) => {
    const [primitive] = node.getMesh().listPrimitives();
    const array = (semantic) => primitive.getAttribute(semantic)?.getArray();
    const mesh = { positions: array('POSITION'), indices: primitive.getIndices().getArray() };
    return {
      ...mesh,
      name: node.getName(),
      mode: primitive.getMode(),
      color: primitive.getMaterial().getBaseColorFactor(),
      normals: array('NORMAL'),
      colors: array('COLOR_0'),
      points: corners(mesh).map((point) => vec3.transformMat4([], point, node.getWorldMatrix())),
    };
  });
}

describe.each([
  ['toStl', toStl, (bytes) => triples(readStl(bytes).position.array)],
  ['toGlb', toGlb, async (bytes) => (await readGlb(bytes)).flatMap((node) => node.points)],
])('%s', (name, write, pointsOf) => {
  test('keeps every corner exactly', async () => expect(await pointsOf(write(pair))).toEqual(corners(pair)));

  test('writes a valid file of nothing', async () => expect(await pointsOf(write(empty))).toEqual([]));

  test('faces outward under any matrix, and leaves its input alone (seed 1)', async () => {
    const random = seeded(1);
    const before = structuredClone(pair);
    for (let round = 0; round < 12; round++) {
      const model = identity().map((value, i) => (i % 4 === 3 ? value : random(-2, 2)));
      const { volume } = measure(await pointsOf(write(pair, { model })));
      expect(volume).toBeCloseTo(3 * Math.abs(mat4.determinant(model)), 3);
    }
    expect(pair).toEqual(before);
  });

  test.each([
    ['geometry must have positions', Promise.resolve(pair)],
    ['geometry.positions[1] is NaN', { ...pair, positions: pair.positions.with(1, NaN) }],
    ["space: 'clip' cannot be exported", { ...pair, positions: new Float32Array(4 * 16) }],
    ['geometry.indices has 16, but there are 16 vertices', { ...pair, indices: pair.indices.with(0, 16) }],
    ['geometry.indices has 71 entries', { ...pair, indices: pair.indices.subarray(1) }],
    ['geometry.parts must cover', { ...pair, parts: pair.parts.slice(1) }],
    ['geometry.parts must cover', { ...pair, parts: [pair.parts[0], pair.parts[0]] }],
    ['model must be 16 finite numbers', pair, { model: [1, 0, 0] }],
    ['model must be affine', pair, { model: mat4.perspective([], 1, 1, 1, 9) }],
    ['model is singular', pair, { model: identity().with(0, 0) }],
    ['model', pair, { model: identity().with(0, 1e39) }],
    ['name must be a string', pair, { name: 7 }],
    ['topology', pair, { topology: 'quads' }],
  ])('refuses with "%s"', (message, geometry, options) => {
    expect(() => write(geometry, options)).toThrow(message);
    expect(() => write(geometry, options)).toThrow(`${name}: `);
  });
});

describe('toStl', () => {
  test('gives each facet its normal, and zero to one without area', () => {
    const mesh = meshOf([0, 0, 0, 0, 2, 0, 0, 0, 3], [0, 1, 2, 0, 1, 1]);
    const [first, , , second] = triples(readStl(toStl(mesh)).normal.array);
    expect([first, second].flat()).toEqual([1, 0, 0, 0, 0, 0]);
  });

  test('keeps the name from changing how the file is read', () => {
    const bytes = toStl(pair, { name: HOSTILE });
    expect(new TextDecoder().decode(bytes.subarray(0, 80))).toMatch(/^Binary STL: solid COLOR {3}"<é 😀/);
    expect(bytes.subarray(80)).toEqual(toStl(pair).subarray(80));
    expect(readStl(bytes).color).toBeUndefined();
  });

  test('refuses to round a far model, and to write lines', () => {
    expect(() => toStl(pair, { model: translation([0, 5_000_000.2, 0]) })).toThrow(/round it by 0.20; leave out/);
    expect(() => toStl(pair, { topology: 'line-list' })).toThrow('STL holds only triangles');
  });
});

describe('toGlb', () => {
  test('has a named, coloured node for each part that is not empty', async () => {
    const geometry = { ...pair, parts: pair.parts.toSpliced(1, 0, { first: 36, count: 0 }) };
    const nodes = await readGlb(toGlb(geometry, { parts: [{ name: HOSTILE, color: [1, 0.5, 0] }, { name: 'gone' }] }));
    expect(nodes.map(({ name, color, positions }) => [name, color, positions.length / 3])).toEqual([
      [HOSTILE, [1, 0.5, 0, 1], 8],
      ['Part 3', [0.6, 0.6, 0.6, 1], 8],
    ]);
  });

  test('keeps the millimetres of a far origin', async () => {
    const [node] = await readGlb(
      toGlb(box([0, 0, 0], [1, 0.001, 1]), { model: translation([500_000.001, 5_000_000.002, 0]) }),
    );
    expect(measure(node.points).max).toEqual(near([500_001.001, 5_000_000.003, 1], 7));
  });

  test('turns normals with the model, and makes them unit vectors', async () => {
    const normal = Float32Array.of(0.3, 0.4, 0, 0, 0, 0.5, 0, 0, 0);
    const mesh = { ...meshOf([0, 0, 0, 1, 0, 0, 0, 1, 0], [0, 1, 2]), attributes: { normal } };
    const [node] = await readGlb(toGlb(mesh, { model: mat4.fromScaling([], [-3, 4, 1]) }));
    expect([...node.normals]).toEqual(near([-Math.SQRT1_2, Math.SQRT1_2, 0, 0, 0, 1, 0, 0, 1]));
  });

  test.each([3, 4])('does not darken vertex colours of size %i by the colour of the part', async (size) => {
    const color = new Float32Array(size * 16).map((_, i) => (i % size === 3 ? 1 : 0.5)).with(size * 8, 1.001);
    const parts = Array(2).fill({ color: [0.5, 0.5, 0.5] });
    const [plain, painted] = await readGlb(toGlb({ ...pair, attributes: { color } }, { parts }));
    expect([plain.color, plain.colors]).toEqual([[0.5, 0.5, 0.5, 1], undefined]);
    expect([painted.color, ...painted.colors.subarray(0, 3)]).toEqual([[1, 1, 1, 1], 1, 0.5, 0.5]);
  });

  test('gives caps the colour of their part', async () => {
    const color = new Float32Array(3 * 16).fill(0.25, 0, 3 * 8);
    const geometry = { ...pair, attributes: { color }, parts: [{ first: 0, count: 72, capCount: 36 }] };
    const [{ colors }] = await readGlb(toGlb(geometry, { parts: [{ color: [1, 0, 0.5] }] }));
    expect(triples(colors)).toEqual([...Array(8).fill([0.25, 0.25, 0.25]), ...Array(8).fill([1, 0, 0.5])]);
  });

  test.each([
    ['point-list', 0],
    ['line-list', 1],
  ])('writes a %s, in its order even when mirrored', async (topology, mode) => {
    const mesh = meshOf([1, 0, 0, 2, 0, 0, 3, 0, 0], [0, 1, 1, 2]);
    const [node] = await readGlb(toGlb(mesh, { topology, model: identity().with(0, -1) }));
    expect([node.mode, ...node.points.map(([x]) => x)]).toEqual([mode, -1, -2, -2, -3]);
  });

  test.each([
    ['attributes.normal must have 3 numbers a vertex', { attributes: { normal: new Float32Array(32) } }],
    ['attributes.color[0] is NaN', { attributes: { color: new Float32Array(48).fill(NaN) } }],
    ['parts[0].color must be three numbers from 0 to 1', {}, { parts: [{ color: [255, 0, 0] }] }],
    ['parts[1].name must be a string', {}, { parts: [undefined, { name: {} }] }],
  ])('refuses with "%s"', (message, change, options) => {
    expect(() => toGlb({ ...pair, ...change }, options)).toThrow(message);
  });
});
