import { describe, expect, test } from 'vitest';
import { toGlb } from '../../src/export/index.ts';
import { createClipper } from '../../src/index.ts';
import { cutOnce, encodeNow } from '../support/cut.ts';
import { submit, useDevice } from '../support/gpu.ts';

const device = await useDevice();
const clipper = await createClipper(device);

/** A cube whose triangles share no vertex. */
const CORNERS = [
  0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4, 2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7, 5,
];
const positions = Float32Array.from(CORNERS.flatMap((c) => [c & 1, (c >> 1) & 1, c >> 2].map((x) => 2 * x - 1)));
const VERTICES = CORNERS.length;
const planes = [
  [1, 0.3, 0.2, 0.4],
  [-0.2, 1, 0.1, 0.5],
];
/** As floats: signalling and quiet NaNs, denormals, infinities and the negative zero. */
const PATTERNS = Uint32Array.of(
  0x7f800001,
  0xff800001,
  0x7fc00123,
  0xffffffff,
  0x7fa00000,
  1,
  0x807fffff,
  0x80000000,
  0x7f800000,
  0xff800000,
  0x7fffffff,
  2 ** 24 + 1,
);
const each = (Type, size, valueOf) => Type.from({ length: VERTICES * size }, (_, i) => valueOf(i));
const triangleOf = (vertex) => Math.floor(vertex / 3);
const idsFrom = (shift) => each(Uint32Array, 1, (v) => PATTERNS[(triangleOf(v) + shift + (v % 3)) % 12]);
const withIds = () => ({
  triangle: { data: each(Float32Array, 1, triangleOf), size: 1 },
  id: { data: idsFrom(0), size: 1 },
  signed: { data: each(Int32Array, 2, (i) => PATTERNS[Math.floor(i / 6)] ^ (i % 2)), size: 2 },
});

function expectIds({ indices, attributes, parts: [{ count, capCount = 0 }] }, shift = 0) {
  expect([attributes.id.constructor, attributes.signed.constructor]).toEqual([Uint32Array, Int32Array]);
  expect(count - capCount).toBeGreaterThan(0);
  for (let i = 0; i < count - capCount; i += 3) {
    const vertex = indices[i];
    const triangle = attributes.triangle[vertex];
    expect(attributes.id[vertex]).toBe(PATTERNS[(triangle + shift) % 12]);
    expect([...attributes.signed.subarray(2 * vertex, 2 * vertex + 2)]).toEqual([
      PATTERNS[triangle] ^ 0,
      PATTERNS[triangle] ^ 1,
    ]);
  }
}

describe('integers', () => {
  test.each([
    ['object', false],
    ['object', true],
    ['clip', true],
  ])('are flat and keep every bit, in %s space, with reorder %s', async (space, reorder) => {
    const cut = cutOnce(clipper, { positions, attributes: withIds(), reorder }, { planes }, { space, sections: true });
    expect(cut.vertexLayout[0].attributes.slice(1).map(({ format }) => format)).toEqual([
      'float32',
      'uint32',
      'sint32x2',
    ]);
    expectIds(await cut.read());
    expectIds(await cut.read({ caps: true }));
    const viewProjection = [1.2, 0, 0, 0, 0, 1.2, 0, 0, 0, 0, 0.4, 0, 0, 0, 0.5, 1];
    expectIds(await encodeNow(cut, { planes, viewProjection }).read({ caps: true }));
  });

  test('keep every bit through updates from arrays and from buffers', async () => {
    const cut = cutOnce(clipper, { positions, attributes: withIds(), reorder: true }, { planes });
    cut.mesh.update({ attributes: { id: idsFrom(1) } });
    expectIds(await encodeNow(cut, { planes }).read(), 1);
    const spread = each(Uint32Array, 2, (i) => (i % 2 ? idsFrom(2)[i >> 1] : 7));
    cut.mesh.update({ attributes: { id: { data: spread, offset: 4, stride: 8 } } });
    expectIds(await encodeNow(cut, { planes }).read(), 2);
    const buffer = device.createBuffer({ size: VERTICES * 4, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST });
    device.queue.writeBuffer(buffer, 0, idsFrom(3));
    submit(device, (encoder) => cut.mesh.update({ attributes: { id: buffer } }, encoder));
    expectIds(await encodeNow(cut, { planes }).read(), 3);
  });

  test('of 8 and 16 bits are widened', async () => {
    const attributes = {
      a: { data: each(Uint8Array, 4, () => 255), size: 4 },
      b: { data: each(Int16Array, 1, () => -32768), size: 1 },
    };
    const { a, b } = (await cutOnce(clipper, { positions, attributes }, { planes }).read()).attributes;
    expect(a).toEqual(new Uint32Array(a.length).fill(255));
    expect(b).toEqual(new Int32Array(b.length).fill(-32768));
  });

  test('are not taken for normals or colours by caps and exports', async () => {
    const integers = { data: each(Uint32Array, 3, () => 5), size: 3 };
    const options = { positions, attributes: { normal: integers, color: integers } };
    const solid = await cutOnce(clipper, options, { planes }, { sections: true }).read({ caps: true });
    expect(new Set(solid.attributes.normal)).toEqual(new Set([5, 0]));
    expect(toGlb(solid)).toEqual(toGlb({ ...solid, attributes: {} }));
  });
});

test.each([
  [Uint8Array, [0, 51, 255], [0, 0.2, 1]],
  [Uint16Array, [0, 13107, 65535], [0, 0.2, 1]],
  [Int8Array, [-128, -127, 127], [-1, -1, 1]],
  [Int16Array, [-32768, 0, 32767], [-1, 0, 1]],
])('normalized integers are cut as the floats that they stand for (%#)', async (Type, integers, floats) => {
  const read = (value) => cutOnce(clipper, { positions, attributes: { value } }, { planes });
  const arrayOf = (Kind, values, shift) => each(Kind, 2, (i) => values[(i + shift) % 3]);
  const cut = read({ data: arrayOf(Type, integers, 0), size: 2, normalized: true });
  expect(await cut.read()).toEqual(await read({ data: arrayOf(Float32Array, floats, 0), size: 2 }).read());
  cut.mesh.update({ attributes: { value: arrayOf(Type, integers, 1) } });
  expect(await encodeNow(cut, { planes }).read()).toEqual(
    await read({ data: arrayOf(Float32Array, floats, 1), size: 2 }).read(),
  );
});

test.each([false, true])('interleaved vertices are cut as packed ones, with reorder %s', async (reorder) => {
  const color = each(Uint8Array, 3, (i) => i * 7);
  const id = idsFrom(0);
  const stride = 24;
  // The view starts within its buffer, and the last vertex lacks its padding.
  const memory = new ArrayBuffer(8 + VERTICES * stride - 4);
  const [floats, words, bytes] = [Float32Array, Uint32Array, Uint8Array].map((Type) => new Type(memory, 8));
  for (let v = 0; v < VERTICES; v++) {
    words[v * 6] = id[v];
    floats.set(positions.subarray(3 * v, 3 * v + 3), v * 6 + 1);
    bytes.set(color.subarray(3 * v, 3 * v + 3), v * stride + 16);
  }
  const read = (options) => cutOnce(clipper, { ...options, reorder }, { planes }).read();
  const interleaved = {
    positions: { data: floats, offset: 4, stride },
    attributes: {
      id: { data: words, size: 1, stride },
      color: { data: bytes, size: 3, offset: 16, stride, normalized: true },
    },
  };
  const attributes = { id: { data: id, size: 1 }, color: { data: color, size: 3, normalized: true } };
  expect(await read(interleaved)).toEqual(await read({ positions, attributes }));
});

test('positions may be quantized', async () => {
  const read = (given) => cutOnce(clipper, { positions: given }, { planes }).read();
  const expected = await read(positions);
  expect(await read({ data: Int16Array.from(positions) })).toEqual(expected);
  expect(await read({ data: Int8Array.from(positions, (x) => x * 127), normalized: true })).toEqual(expected);
});

test('a layout that makes no sense is refused by name', () => {
  const create = (a) => () => clipper.createMesh({ positions, attributes: { a: { size: 3, ...a } } });
  const wide = new Float32Array(VERTICES * 6);
  expect(create({ data: new Float64Array(VERTICES * 3) })).toThrow(/attributes.a.data must be a Float32Array, or/);
  expect(create({ data: wide, stride: 6 })).toThrow(/attributes.a.data has offset 0 and stride 6, which in bytes/);
  expect(create({ data: wide, stride: 24, offset: 3 })).toThrow(/offset 3 and stride 24/);
  expect(create({ data: wide, stride: 24, offset: -4 })).toThrow(/offset -4/);
  expect(create({ data: wide, stride: 24, offset: 16 })).toThrow(/has 35 vertices .* but the mesh has 36/);
  expect(create({ data: idsFrom(0), size: 1, normalized: true })).toThrow(/cannot be normalized/);
  expect(create({ data: idsFrom(0), size: 1, flat: false })).toThrow(/attributes.a.flat is false/);
  expect(() => clipper.createMesh({ positions: Int32Array.from(positions) })).toThrow(
    /positions must be a Float32Array/,
  );
  const mesh = clipper.createMesh({ positions, attributes: withIds() });
  expect(() => mesh.update({ attributes: { id: new Float32Array(VERTICES) } })).toThrow(
    /id gives float32, but the mesh has uint32/,
  );
  expect(() => mesh.update({ attributes: { triangle: new Uint8Array(VERTICES) } })).toThrow(/triangle gives uint32/);
});
