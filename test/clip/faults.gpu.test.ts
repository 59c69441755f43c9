import { mat4 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { createCaps } from 'webgpu-clip/caps';
import { cutOnce, encodeNow, trackBuffers } from '../support/cut.ts';
import { requestDevice, useDevice } from '../support/gpu.ts';
import { countOf, FORMATS, picture, SIZE } from '../support/picture.ts';
import { seeded } from '../support/random.ts';
import { areaOf } from '../support/reference.ts';
import { box, identity, prismPlanes, randomDirection, stack, torus } from '../support/shapes.ts';

const device = await useDevice();
const clipper = await createClipper(device);
const SECTIONS = { sections: true };
const below = (z) => ({ planes: [[0, 0, -1, z]] });
const queriesOf = (cut) => [cut.read({ caps: true }), cut.sections(), cut.pick([0.5, 0.5, 2], [0, 0, -1])];

test('after a lost device, reads reject with the cause, and a new device takes over', async () => {
  const doomed = await requestDevice();
  const cut = cutOnce(await createClipper(doomed), box(), below(0.5), SECTIONS);
  const pending = Promise.allSettled(queriesOf(cut));
  doomed.destroy();
  const outcomes = [...(await pending), ...(await Promise.allSettled(queriesOf(cut)))];
  for (const { reason } of outcomes) {
    expect(reason.message).toContain('the GPU device was lost (destroyed)');
    expect(reason.cause).toBe(await doomed.lost);
  }
  cut.mesh.clipper.destroy();
  expect(areaOf(await cutOnce(clipper, box(), below(0.5)).read())).toBe(3);
});

/** Makes the next buffer with this label fail: at the call, or as WebGPU does, through the error scope. */
function failNext(label, how) {
  const { createBuffer } = device;
  device.createBuffer = (descriptor) => {
    if (!descriptor.label?.endsWith(label)) return createBuffer.call(device, descriptor);
    device.createBuffer = createBuffer;
    if (how === 'throws') throw new RangeError('no memory');
    device.popErrorScope = async () => {
      delete device.popErrorScope;
      await device.popErrorScope();
      return new GPUOutOfMemoryError('no memory');
    };
    return device.createBuffer(descriptor);
  };
}

test('an allocation that fails at the call is named, leaks nothing, and leaves earlier objects usable', async () => {
  const cut = cutOnce(clipper, stack(3000), below(0.5));
  const buffers = trackBuffers(device);
  failNext('clusters', 'throws');
  expect(() => clipper.createMesh(box())).toThrow('createMesh: out of GPU memory, allocating 48 bytes for clusters');
  failNext('newIndices', 'throws');
  expect(() => encodeNow(cut, { planes: prismPlanes(40, 0.5) })).toThrow('encode: out of GPU memory');
  buffers.stop();
  expect([buffers.live.size, await cut.count()]).toEqual([0, 1500]);
});

test('an allocation that fails later is reported by reads and the next call, and the cut recovers', async () => {
  const cut = cutOnce(clipper, stack(3000), below(0.5));
  const hard = { planes: prismPlanes(40, 0.5) };
  failNext('output', 'later');
  await expect(encodeNow(cut, hard).read()).rejects.toThrow('encode: out of GPU memory');
  expect(() => encodeNow(cut, hard)).toThrow('encode: out of GPU memory');
  expect(await encodeNow(cut, below(0.5)).count()).toBe(1500);
  expect(await encodeNow(cut, hard).count()).toBe(3000 * 38);

  failNext('indices', 'later');
  await expect(cutOnce(clipper, box(), {}).read()).rejects.toThrow('createMesh: out of GPU memory');
  delete device.createBuffer;
});

test.each([
  ['solid', { sections: true }],
  ['source', { space: 'clip' }],
])('a new cut that gets no %s buffer leaves the earlier ones usable, and can be made again', async (label, options) => {
  const earlier = cutOnce(clipper, box(), below(0.5));
  const count = () => encodeNow(clipper.createCut(earlier.mesh, options), below(0.5)).count();
  failNext(label, 'later');
  await expect(count()).rejects.toThrow('out of GPU memory');
  expect([await encodeNow(earlier, below(0.25)).count(), await count()]).toEqual([14, 14]);
  delete device.createBuffer;
});

test('1,000 rounds of create, cut and destroy leave no buffer behind', async () => {
  const buffers = trackBuffers(device);
  for (let round = 0; round < 1000; round++) {
    const cut = cutOnce(clipper, box(undefined, undefined, round % 3 ? [] : ['top']), below(0.5), {
      sections: round % 2 === 0,
    });
    if (round % 100 === 0) await Promise.all([...queriesOf(cut), createCaps(cut, FORMATS)]);
    if (round % 5 === 0) cut.mesh.update({ positions: box().positions });
    if (round % 4 === 0) cut.destroy();
    cut.mesh.destroy();
  }
  buffers.stop();
  expect(buffers.live.size).toBe(0);
});

test('2,000 frames of moving planes do not grow memory', async () => {
  const random = seeded(1);
  const buffers = trackBuffers(device);
  const cut = clipper.createCut(clipper.createMesh({ ...torus(16, 32), reorder: true }), SECTIONS);
  const sizes = new Set();
  for (let frame = 0; frame < 2000; frame++) {
    encodeNow(cut, { planes: [0, 1, 2].map(() => [...randomDirection(random), random(0, 0.5)]) });
    sizes.add(buffers.bytes());
    if (frame % 100 === 0) await device.queue.onSubmittedWorkDone();
  }
  buffers.stop();
  expect(sizes.size).toBe(1);
});

test('overlapping queries each answer for their own encode, even if the cut is destroyed meanwhile', async () => {
  const cut = clipper.createCut(clipper.createMesh(box()), SECTIONS);
  const heights = [0.125, 0.25, 0.5, 0.75];
  const pending = heights.map((z) =>
    Promise.all(
      queriesOf(
        encodeNow(cut, {
          planes: [
            [0, 0, -1, z],
            [-1, 0, 0, z + 0.75],
          ],
        }),
      ),
    ),
  );
  cut.mesh.destroy();
  (await Promise.all(pending)).forEach(([solid, sections, hit], i) => {
    const z = heights[i];
    expect(solid.volume).toBeCloseTo(z * Math.min(z + 0.75, 1), 12);
    expect([sections[0].loops[0][2], hit.distance]).toEqual([z, 2 - z]);
  });
});

test('two clippers share a device, and one outlives the other', async () => {
  const other = await createClipper(device);
  const cuts = [other, clipper].map((each) => each.createCut(each.createMesh(box())));
  const encoder = device.createCommandEncoder();
  cuts.forEach((cut, i) => cut.encode(encoder, below(0.25 + i / 2)));
  device.queue.submit([encoder.finish()]);
  expect(areaOf(await cuts[0].read())).toBe(2);
  other.destroy();
  expect(areaOf(await cuts[1].read())).toBe(4);
});

test('a compatibility-mode device clips, moves, measures and draws caps', async () => {
  const compatible = await requestDevice({}, { featureLevel: 'compatibility' });
  expect(compatible.features.has('core-features-and-limits')).toBe(false);
  compatible.pushErrorScope('validation');
  const cut = cutOnce(await createClipper(compatible), box(), below(0.5), SECTIONS);
  cut.mesh.update({ positions: box([-1, -1, 0], [0, 1, 1]).positions });
  expect(await encodeNow(cut, below(0.5)).sections()).toMatchObject([{ area: 2 }]);
  const caps = await createCaps(cut, { ...FORMATS, colors: [1, 0, 0] });
  const viewProjection = mat4.orthoZO(identity(), -1, 1, -1, 1, -2, 2);
  const style = { viewProjection, width: SIZE, height: SIZE, outlineWidth: 2, outlineColor: [0, 1, 0] };
  const pixels = await picture(compatible, (pass) => caps.draw(pass, style));
  expect(countOf(pixels, '255,0,0')).toBe(62 * 126);
  expect(await compatible.popErrorScope()).toBeNull();
  compatible.destroy();
});
