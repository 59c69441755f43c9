import { describe, expect, test } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { countCalls, cutOnce, encodeNow, trackBuffers } from '../support/cut.ts';
import { submit, useDevice } from '../support/gpu.ts';
import { seeded } from '../support/random.ts';
import { areaOf, clippedArea, openEdges, primitivesOf } from '../support/reference.ts';
import * as shapes from '../support/shapes.ts';

const { box, join, prismPlanes, randomPlanes, stack, torus } = shapes;
const device = await useDevice();
const clipper = await createClipper(device);
const divided = await createClipper(device, { bindingBytes: 1 << 15 });

function bufferOf(data, usage = GPUBufferUsage.STORAGE) {
  const buffer = device.createBuffer({ size: data.byteLength, usage: usage | GPUBufferUsage.COPY_DST });
  device.queue.writeBuffer(buffer, 0, data);
  return buffer;
}

const SOURCES = {
  'typed arrays': (data) => data,
  'GPU buffers': bufferOf,
  'interleaved GPU buffers': (data) => {
    const padded = new Float32Array(1 + (data.length / 3) * 5).fill(NaN);
    data.forEach((value, i) => (padded[1 + Math.floor(i / 3) * 5 + (i % 3)] = value));
    return { buffer: bufferOf(padded), offset: 4, stride: 20 };
  },
};

function move(cut, data, options) {
  submit(device, (encoder) => {
    cut.mesh.update(data, encoder);
    cut.encode(encoder, options);
  });
  return cut;
}

describe.each(Object.entries(SOURCES))('from %s', (_, sourceOf) => {
  test.each([
    ['as given', clipper, false],
    ['reordered', clipper, true],
    ['beyond one binding', divided, true],
  ])('a mesh %s is cut where it has moved to', async (_, owner, reorder) => {
    const random = seeded(1);
    const rest = torus(32, 64);
    const attributes = { twice: { data: rest.positions, size: 3 } };
    const cut = cutOnce(owner, { ...rest, attributes, reorder }, {});
    const planes = randomPlanes(random, 3, 0, 0.4);
    for (let step = 0; step < 2; step++) {
      const moved = shapes.transformed(rest, shapes.randomRotation(random));
      const data = {
        positions: sourceOf(moved.positions),
        attributes: { twice: sourceOf(moved.positions.map((x) => 2 * x)) },
      };
      const result = await move(cut, data, { planes }).read();
      expect(areaOf(result)).toBeCloseTo(clippedArea(moved, planes), 4);
      expect(Math.max(...result.positions.map((x, i) => Math.abs(result.attributes.twice[i] - 2 * x)))).toBeLessThan(
        1e-6,
      );
    }
  });

  test('nothing is dropped when a mesh moves from no plane into all of them', async () => {
    const { positions, indices } = stack(2000);
    const options = { planes: prismPlanes(30, 0.5) };
    const cut = cutOnce(clipper, { positions: positions.map((x) => x / 100), indices }, options);
    expect(await cut.count()).toBe(2000);
    expect(await move(cut, { positions: sourceOf(positions) }, options).count()).toBe(2000 * 28);
  });

  test('caps, measures and picks follow, for closed and open parts', async () => {
    const shape = (size) =>
      join([box([0, 0, 0], [size, 1, 1]), box([5, 0, 0], [6, size, 1], ['left'])], { parts: true });
    const options = { planes: [[0, 0, -1, 0.5]] };
    const cut = cutOnce(clipper, { ...shape(1), reorder: true }, options, { sections: true });
    const before = cut.read({ caps: true });
    move(cut, { positions: sourceOf(shape(3).positions) }, options);
    expect(await cut.sections()).toMatchObject([{ area: 3 }, { area: 3 }]);
    const solid = await cut.read({ caps: true });
    expect([(await before).volume, solid.volume]).toEqual([expect.closeTo(1, 6), expect.closeTo(3, 6)]);
    expect(openEdges({ ...solid, indices: solid.indices.subarray(0, solid.parts[0].count) })).toEqual([]);
    expect(await cut.pick([2.5, 0.5, 2], [0, 0, -1])).toMatchObject({ part: 0, plane: 0, distance: 1.5 });
    expect(await cut.pick([5.5, 9, 0.25], [0, -1, 0])).toMatchObject({ part: 1, plane: null, distance: 6 });
  });

  test('clip space follows', async () => {
    const cut = cutOnce(clipper, box(), {}, { space: 'clip' });
    const { positions } = await move(cut, { positions: sourceOf(box([2, 2, 2], [3, 3, 3]).positions) }, {}).read();
    expect(new Set(positions)).toEqual(new Set([1, 2, 3]));
  });
});

describe('the worst case, for positions from a GPU buffer,', () => {
  const mesh = stack(12_000);
  // Each takes one corner off every triangle.
  const corners = [
    [0, -1, 0, 6],
    [1, 0, 0, 7],
    [-1, 0, 0, 7],
  ];
  const moved = (owner, options, meshOptions) =>
    move(cutOnce(owner, { ...mesh, ...meshOptions }, {}), { positions: bufferOf(mesh.positions) }, options);

  test('is all the memory that a cut takes', async () => {
    // 2.0 MB hold six new vertices and twice four triangles for each, and 0.85 MB the rest.
    const modest = await createClipper(device, { maxBytes: 2_900_000 });
    expect(await moved(modest, { planes: corners }).count()).toBe(4 * 12_000);
  });

  test('is given back once a quarter of it would do', async () => {
    // Eight planes can make 11 vertices a triangle, and one plane 2.
    const buffers = trackBuffers(device);
    const cut = moved(clipper, { planes: prismPlanes(8, 0.5) });
    const peak = buffers.bytes();
    for (let i = 0; i < 70; i++) encodeNow(cut, { planes: [[0, -1, 0, 6 + i / 100]] });
    expect(await cut.count()).toBe(2 * 12_000);
    buffers.stop();
    expect(buffers.bytes()).toBeLessThan(0.7 * peak);
  });

  const flat = { attributes: { id: { data: mesh.positions, size: 3, flat: true } } };
  test.each(
    [1, 2, 3].flatMap((count) =>
      ['inside', 'outside'].flatMap((keep) => [
        [count, keep, 'triangles', {}],
        [count, keep, 'flat triangles', flat],
        [count, keep, 'flat lines', { ...flat, topology: 'line-list' }],
      ]),
    ),
  )('holds what %i planes keep %s of %s', async (count, keep, _, meshOptions) => {
    const options = { planes: corners.slice(0, count), keep };
    const cuts = [moved(clipper, options, meshOptions), cutOnce(clipper, { ...mesh, ...meshOptions }, options)];
    const [tight, roomy] = await Promise.all(cuts.map((cut) => cut.read()));
    expect(tight.indices.length).toBe(roomy.indices.length);
    expect(tight.positions.length).toBe(roomy.positions.length);
    for (const cut of cuts) cut.mesh.destroy();
  });
});

test('a steady update from a GPU buffer makes no GPU object, and a typed attribute leaves its positions', async () => {
  const positions = bufferOf(box([0, 0, 0], [2, 2, 2]).positions);
  const cut = move(
    cutOnce(clipper, { ...box(), attributes: { heat: { data: new Float32Array(8), size: 1 } } }, {}),
    { positions },
    {},
  );
  expect(
    await countCalls([[GPUDevice, 'createBuffer', 'createBindGroup']], () => move(cut, { positions }, {})),
  ).toEqual({});
  const result = await move(cut, { attributes: { heat: new Float32Array(8).fill(5) } }, {}).read();
  expect([areaOf(result), new Set(result.attributes.heat)]).toEqual([24, new Set([5])]);
});

test('an attribute from a GPU buffer and positions from an array share a frame', async () => {
  const cut = cutOnce(clipper, { ...box(), attributes: { heat: { data: new Float32Array(8), size: 1 } } }, {});
  submit(device, (encoder) => {
    cut.mesh.update({ attributes: { heat: bufferOf(new Float32Array(8).fill(5)) } }, encoder);
    cut.mesh.update({ positions: box([0, 0, 0], [2, 2, 2]).positions });
    cut.encode(encoder, {});
  });
  const result = await cut.read();
  expect([areaOf(result), new Set(result.attributes.heat)]).toEqual([24, new Set([5])]);
});

test('replacing positions between an encode and its submit fails that submit by name', async () => {
  const cut = cutOnce(clipper, box(), {});
  const encoder = device.createCommandEncoder();
  cut.encode(encoder, { planes: [[1, 0, 0, -0.5]] });
  cut.mesh.update({ positions: box().positions });
  device.pushErrorScope('validation');
  device.queue.submit([encoder.finish()]);
  expect((await device.popErrorScope()).message).toContain('mesh.update() replaced before this submit');
});

test('a bad update is named and changes nothing', async () => {
  const cut = cutOnce(clipper, box(), {});
  const { positions } = box([0, 0, 0], [2, 2, 2]);
  const encoder = device.createCommandEncoder();
  for (const [data, message, given] of [
    [{ positions: positions.subarray(3) }, 'positions has length 21'],
    [{ positions: positions.map(() => NaN) }, 'positions[0] is NaN'],
    [{ positions, attributes: { uv: positions } }, 'attributes.uv is not an attribute of the mesh'],
    [{ positions: bufferOf(positions) }, 'positions is a GPU buffer, so it needs an encoder'],
    [{ positions: bufferOf(positions, GPUBufferUsage.VERTEX) }, 'positions lacks STORAGE usage', encoder],
    [{ positions: { buffer: bufferOf(positions), stride: 16 } }, 'positions needs 124 bytes', encoder],
  ]) {
    expect(() => cut.mesh.update(data, given)).toThrow(`update: ${message}`);
  }
  expect(primitivesOf(await encodeNow(cut, {}).read())).toEqual(primitivesOf(box()));
  await expect(move(cut, { positions: bufferOf(positions.map(() => NaN)) }, {}).read()).rejects.toThrow(
    'is not finite',
  );
});
