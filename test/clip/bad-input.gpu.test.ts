import { expect, test } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { cutOnce, encodeNow, trackBuffers } from '../support/cut.ts';
import { useDevice } from '../support/gpu.ts';
import { areaOf } from '../support/reference.ts';
import { box, identity, prismPlanes, stack } from '../support/shapes.ts';

const device = await useDevice();
const clipper = await createClipper(device);
const floats = (length) => new Float32Array(length);

test.each([
  [{ positions: [0, 0, 0] }, 'positions must be a Float32Array'],
  [{ positions: floats(4) }, 'positions has length 4, not a multiple of 3'],
  [{ positions: floats(24).fill(NaN, 7) }, 'positions[7] is NaN'],
  [{ positions: floats(24).fill(Infinity, 23) }, 'positions[23] is Infinity'],
  [{ indices: Uint16Array.of(0, 1, 8) }, 'indices[2] is 8, out of range for 8 vertices'],
  [{ indices: Uint32Array.of(0, 1) }, 'indices has length 2, but a triangle-list needs a multiple of 3'],
  [{ indices: undefined }, 'positions has 8 vertices, but a triangle-list needs a multiple of 3'],
  [{ indices: Int32Array.of(0, 1, 2) }, 'indices must be a Uint16Array or a Uint32Array'],
  [{ topology: 'triangle-strip' }, 'topology is triangle-strip, not one of'],
  [
    { attributes: { uv: { data: floats(15), size: 2 } } },
    "attributes.uv.data has length 15, but the mesh's vertices need 16",
  ],
  [{ attributes: { uv: { data: floats(40), size: 5 } } }, 'attributes.uv.size is 5'],
  [
    { attributes: { ...Array(16).fill({ data: floats(8), size: 1 }) } },
    'attributes has 16 entries, but the limit is 15',
  ],
  [{ parts: [{ first: 0, count: 39 }] }, 'parts[0] (first 0, count 39) is not a range of whole primitives'],
  [{ parts: [{ first: 0, count: 35 }] }, 'parts[0] (first 0, count 35) is not a range of whole primitives'],
  [{ parts: [{ first: 3, count: 33 }] }, 'parts leaves index 0 in no part'],
  [
    {
      parts: [
        { first: 0, count: 36 },
        { first: 3, count: 3 },
      ],
    },
    'parts[1] overlaps another part',
  ],
])('createMesh refuses case %#, and allocates nothing', (options, message) => {
  const buffers = trackBuffers(device);
  expect(() => clipper.createMesh({ ...box(), ...options })).toThrow(`createMesh: ${message}`);
  buffers.stop();
  expect(buffers.live.size).toBe(0);
});

test.each([
  [{ planes: prismPlanes(65, 1) }, 'planes has 65 entries, but the limit is 64'],
  [{ planes: [[1, 0, 0]] }, 'planes[0] must have 4 numbers, but has 3'],
  [{ planes: [1, 0, 0, 0] }, 'planes[0] must have 4 numbers'],
  [
    {
      planes: [
        [1, 0, 0, 0],
        [1, 0, 0, Infinity],
      ],
    },
    'planes[1][3] is Infinity',
  ],
  [{ model: identity().fill(NaN, 5) }, 'model[5] is NaN'],
  [{ viewProjection: floats(9) }, 'viewProjection must have 16 numbers, but has 9'],
  [{ keep: 'both' }, 'keep is both, not one of inside, outside'],
  [{ depthMode: 'reversed' }, 'depthMode is reversed'],
])('encode refuses case %#, and changes nothing', async (options, message) => {
  const cut = cutOnce(clipper, box(), { planes: [[1, 0, 0, -0.5]] });
  const encoder = device.createCommandEncoder();
  expect(() => cut.encode(encoder, options)).toThrow(`encode: ${message}`);
  device.queue.submit([encoder.finish()]);
  expect(areaOf(await cut.read())).toBe(3);
});

test('other arguments are named', async () => {
  await expect(createClipper(undefined)).rejects.toThrow('createClipper: device must be a GPUDevice');
  const mesh = clipper.createMesh(box());
  expect(() => clipper.createCut(mesh, { space: 'world' })).toThrow('createCut: space is world');
  const plain = await createClipper(device, { sections: false });
  expect(() => plain.createCut(mesh)).toThrow('createCut: mesh was not made by this clipper');
  expect(() => plain.createCut(plain.createMesh(box()), { sections: true })).toThrow('made with sections: false');
  const cut = clipper.createCut(mesh);
  expect(() => cut.draw({})).toThrow('draw: the cut has no encode yet');
  expect(() => cut.encode({ planes: [] })).toThrow('encode: encoder must be a GPUCommandEncoder');
  await expect(encodeNow(cut, {}).pick([0, 0, 0], [0, 0, 0])).rejects.toThrow('pick: direction is zero');
  await expect(cut.pick([0, NaN, 0], [0, 0, 1])).rejects.toThrow('pick: origin[1] is NaN');
});

test('what is too large is refused at once, with the size needed and the limit', async () => {
  const modest = await createClipper(device, { maxBytes: 2_000_000 });
  expect(() => modest.createMesh(stack(40_000))).toThrow('needs 2400000 bytes, but the limit (maxBytes) is 2000000');
  const cut = cutOnce(modest, stack(5000), {});
  expect(() => encodeNow(cut, { planes: prismPlanes(40, 0.5) })).toThrow(
    /encode: the cut needs \d+ bytes, but the limit/,
  );
  expect(await cut.count()).toBe(5000);
});

test.each(['cut', 'mesh', 'clipper'])(
  'use after destroying the %s is an error, and destroying twice is not',
  async (which) => {
    const own = await createClipper(device);
    const cut = cutOnce(own, box(), {}, { sections: true });
    const target = { cut, mesh: cut.mesh, clipper: own }[which];
    target.destroy();
    target.destroy();
    expect(() => encodeNow(cut, {})).toThrow('encode: the cut was destroyed');
    expect(() => cut.draw({})).toThrow('draw: the cut was destroyed');
    for (const query of [cut.read(), cut.count(), cut.sections(), cut.pick([0, 0, 0], [0, 0, 1])]) {
      await expect(query).rejects.toThrow('the cut was destroyed');
    }
    if (which !== 'cut') expect(() => own.createCut(cut.mesh)).toThrow(`createCut: the ${which} was destroyed`);
    if (which === 'clipper') expect(() => own.createMesh(box())).toThrow('createMesh: the clipper was destroyed');
  },
);
