import { expect, test } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { cutOnce } from '../support/cut.ts';
import { useDevice } from '../support/gpu.ts';
import { areaOf, primitivesOf, vectorArea } from '../support/reference.ts';
import { box, boxPlanes, identity, meshOf, translation } from '../support/shapes.ts';

const clipper = await createClipper(await useDevice());
const read = (mesh, options, cutOptions?) => cutOnce(clipper, mesh, options, cutOptions).read();
const pointsOf = (geometry, size = 3) => [...new Set(primitivesOf(geometry, 1, size).map(String))].sort();

// prettier-ignore
const triangle = meshOf([
  [0, 0, 0],
  [4, 0, 0],
  [0, 4, 0],
], [[0, 1, 2]]);

test('without planes the mesh comes back as it is', async () => {
  const { positions, indices, parts } = await read(triangle, {});
  expect({ positions, indices }).toEqual(triangle);
  expect(parts).toEqual([{ first: 0, count: 3 }]);
});

test.each([
  ['one corner stays', [1, 0, 0, -2], 1, ['2,0,0', '2,2,0', '4,0,0'], 2],
  ['two corners stay', [-1, 0, 0, 2], 2, ['0,0,0', '0,4,0', '2,0,0', '2,2,0'], 6],
  ['the plane need not be normalised', [-1e200, 0, 0, 2e200], 2, ['0,0,0', '0,4,0', '2,0,0', '2,2,0'], 6],
  ['through a corner', [1, -1, 0, 0], 1, ['0,0,0', '2,2,0', '4,0,0'], 4],
  ['along an edge, keeping', [1, 0, 0, 0], 1, ['0,0,0', '0,4,0', '4,0,0'], 8],
  ['along an edge, removing', [-1, 0, 0, 0], 0, [], 0],
  ['touching a corner', [1, 0, 0, -4], 0, [], 0],
  ['in the plane', [0, 0, -1, 0], 1, ['0,0,0', '0,4,0', '4,0,0'], 8],
  ['the zero plane', [0, 0, 0, 0], 1, ['0,0,0', '0,4,0', '4,0,0'], 8],
  ['a negative constant', [0, 0, 0, -1], 0, [], 0],
])('%s', async (_, plane, count, points, area) => {
  const cut = cutOnce(clipper, triangle, { planes: [plane] });
  const result = await cut.read();
  expect(await cut.count()).toBe(count);
  expect(pointsOf(result)).toEqual(points);
  expect(result.positions.length).toBe(points.length * 3);
  expect(areaOf(result)).toBe(area);
  for (const kept of primitivesOf(result)) expect(vectorArea(kept)[2]).toBeGreaterThan(0);
  expect(areaOf(await read(triangle, { planes: [plane], keep: 'outside' }))).toBe(8 - area);
});

test('a box wholly within a triangle leaves a square, or a hole', async () => {
  const planes = boxPlanes([0.5, 0.5, -1], [1.5, 1.5, 1]);
  expect(pointsOf(await read(triangle, { planes }))).toEqual(['0.5,0.5,0', '0.5,1.5,0', '1.5,0.5,0', '1.5,1.5,0']);
  const around = await read(triangle, { planes, keep: 'outside' });
  expect([areaOf(around), around.indices.length / 3]).toEqual([7, 7]);
});

test('attributes are interpolated, and flat ones take the first vertex even when it is cut away', async () => {
  const attributes = {
    uv: { data: Float32Array.of(0, 0, 1, 0, 0, 1), size: 2 },
    id: { data: Float32Array.of(7, 8, 9), size: 1, flat: true },
  };
  const cut = cutOnce(clipper, { ...triangle, attributes }, { planes: [[1, 1, 0, -1]] });
  const result = await cut.read();
  expect([...result.attributes.id]).toEqual([7, 7, 7, 7]);
  expect([...result.attributes.uv]).toEqual([...result.positions].filter((_, i) => i % 3 < 2).map((x) => x / 4));
  expect(cut.vertexLayout).toEqual([
    {
      arrayStride: 24,
      attributes: [
        { shaderLocation: 0, offset: 0, format: 'float32x3' },
        { shaderLocation: 1, offset: 12, format: 'float32x2' },
        { shaderLocation: 2, offset: 20, format: 'float32' },
      ],
    },
  ]);
});

// A flat attribute sends the triangles through the general pass.
test.each([false, true])('zeros of either sign interpolate to +0, with a flat attribute: %s', async (flat) => {
  const positions = Float32Array.of(-1, 0, 0, 1, 0, 0, 1, 1, 0, -1, 0, 0, 1, -1, 0, 1, 0, 0);
  const data = Float32Array.of(-0, -0, -0, 0, -0, -0, -0, -0, -0, -0, -0, 0);
  const attributes = { zeros: { data, size: 2 }, other: { data, size: 2, flat } };
  const result = await cutOnce(clipper, { positions, attributes }, { planes: [[-1, 0, 0, 0]] }).read();
  const made = Array.from(result.attributes.zeros).filter((_, i) => result.positions[(i >> 1) * 3] === 0);
  expect(made).toEqual(Array(8).fill(0));
});

test('lines keep their direction, and a box splits one in two', async () => {
  const line = { positions: Float32Array.of(4, 0, 0, -4, 0, 0), topology: 'line-list' };
  const planes = boxPlanes([-1, -1, -1], [2, 1, 1]);
  const xs = async (keep) => primitivesOf(await read(line, { planes, keep }), 2).map((ends) => ends.map(([x]) => x));
  expect(await xs('inside')).toEqual([[2, -1]]);
  expect(await xs('outside')).toEqual([
    [4, 2],
    [-1, -4],
  ]);
});

test('points go whole, and one on the plane is inside', async () => {
  const points = { positions: Float32Array.of(1, 0, 0, -1, 0, 0, 0, 5, 0), topology: 'point-list' };
  const planes = [[1, 0, 0, 0]];
  expect([...(await read(points, { planes })).positions]).toEqual([1, 0, 0, 0, 5, 0]);
  expect([...(await read(points, { planes, keep: 'outside' })).positions]).toEqual([-1, 0, 0]);
});

test.each([
  [{ depthMode: 'zero-to-one' }, [0, 1]],
  [{ depthMode: 'negative-one-to-one' }, [-1, 1]],
  [{ depthClip: false }, [-4, 4]],
])('the view volume with %o', async (options, ends) => {
  const line = { positions: Float32Array.of(0, 0, -4, 0, 0, 4), topology: 'line-list' };
  const { positions } = await read(line, { viewProjection: identity(), ...options });
  expect([positions[2], positions[5]]).toEqual(ends);
});

test('clip space gives xyzw after model and viewProjection', async () => {
  const viewProjection = identity();
  viewProjection[15] = 8;
  const options = { planes: [[1, 0, 0, -3]], model: translation([1, 0, 2]), viewProjection };
  const attributes = { x: { data: Float32Array.of(0, 4, 0), size: 1 } };
  const result = await read({ ...triangle, attributes }, options, { space: 'clip' });
  expect(pointsOf(result, 4)).toEqual(['3,0,2,8', '3,2,2,8', '5,0,2,8']);
  expect([...result.attributes.x].sort()).toEqual([2, 2, 4]);
});

test('a model 5,000,000 away is cut bit for bit as at the origin', async () => {
  const near = await read(box(), { planes: [[1, 2, 3, -2.125]] });
  const far = await read(box(), { planes: [[1, 2, 3, -2.125 - 10.5e6]], model: translation([5e5, 5e6, 0]) });
  expect(far).toEqual(near);
});

test('positions that are themselves far away are cut as finely as floats allow', async () => {
  const result = await read(box([0, 5e6, 0], [1, 5e6 + 1, 1]), { planes: [[0, 1, 0, -5000000.5]] });
  expect(areaOf(result)).toBe(3);
});

test('parts report where they lie, in whatever order they were given', async () => {
  const parts = [
    { first: 12, count: 24 },
    { first: 0, count: 0 },
    { first: 0, count: 12 },
  ];
  const result = await read({ ...box(), parts, reorder: true }, { planes: [[-1, 0, 0, 0.5]] });
  expect(result.parts).toEqual([
    { first: 6, count: 36 },
    { first: 0, count: 0 },
    { first: 0, count: 6 },
  ]);
});

test('empty meshes and degenerate triangles are fine', async () => {
  const planes = [[1, 0, 0, -1]];
  const empty = await read({ positions: new Float32Array(), reorder: true }, { planes });
  expect([empty.positions.length, empty.indices.length]).toEqual([0, 0]);
  const degenerate = { ...triangle, indices: Uint16Array.of(0, 0, 0, 0, 1, 1, 1, 1, 1) };
  expect(primitivesOf(await read(degenerate, { planes })).map(String)).toEqual(['4,0,0,4,0,0,4,0,0']);
});
