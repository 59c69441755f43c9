import { expect, test } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { countCalls, cutOnce, encodeNow, trackBuffers } from '../support/cut.ts';
import { submit, useDevice } from '../support/gpu.ts';
import { countOf, pipelineFor, recordPicture, SIZE } from '../support/picture.ts';
import { seeded } from '../support/random.ts';
import { areaOf, clippedArea } from '../support/reference.ts';
import {
  box,
  boxPlanes,
  identity,
  join,
  meshOf,
  prismPlanes,
  randomPlanes,
  shuffled,
  stack,
  torus,
} from '../support/shapes.ts';

const device = await useDevice();
const clipper = await createClipper(device);
const square = meshOf(
  [
    [-1, -1, 0.5],
    [1, -1, 0.5],
    [1, 1, 0.5],
    [-1, 1, 0.5],
  ],
  [
    [0, 1, 2],
    [0, 2, 3],
  ],
);
const leftOf = (x) => ({ planes: [[-1, 0, 0, x]] });
const GPU_WORK = [
  [GPUCommandEncoder, 'beginComputePass', 'copyBufferToBuffer', 'clearBuffer'],
  [GPUQueue, 'writeBuffer'],
];
const CREATION = [
  [GPUDevice, 'createBuffer', 'createBindGroup', 'createComputePipeline', 'createComputePipelineAsync'],
];

/** Encodes and draws. The result gives the share of the picture that is covered, once the encoder is submitted. */
function frame(encoder, cut, options) {
  cut.encode(encoder, options);
  const pipeline = pipelineFor(device, cut, identity(), [1, 1, 1]);
  const read = recordPicture(device, encoder, (pass) => (pass.setPipeline(pipeline), cut.draw(pass)));
  return async () => countOf(await read(), '255,255,255') / SIZE ** 2;
}

test('cuts and encodes in one submit each obey their own planes', async () => {
  const mesh = clipper.createMesh(square);
  const [a, b] = [clipper.createCut(mesh), clipper.createCut(mesh)];
  const encoders = [device.createCommandEncoder(), device.createCommandEncoder()];
  const reads = [frame(encoders[0], a, leftOf(0)), frame(encoders[0], b, leftOf(-0.5))];
  for (let i = 0; i < 400; i++) a.encode(encoders[0], { planes: prismPlanes(64, 0.5 + i / 1000) });
  reads.push(frame(encoders[0], a, leftOf(0.5)), frame(encoders[1], a, leftOf(-0.75)));
  device.queue.submit(encoders.map((encoder) => encoder.finish()));
  expect(await Promise.all(reads.map((read) => read()))).toEqual([0.5, 0.25, 0.75, 0.125]);
});

test('the first frame is complete with every triangle cut by 40 planes, and reads nothing back', async () => {
  const cut = clipper.createCut(clipper.createMesh(stack(5000)));
  let read;
  const calls = await countCalls(
    [
      [GPUBuffer, 'mapAsync'],
      [GPUQueue, 'submit'],
    ],
    () => submit(device, (encoder) => (read = frame(encoder, cut, { planes: prismPlanes(40, 0.02) }))),
  );
  expect(calls).toEqual({ submit: 1 });
  expect(await cut.count()).toBe(5000 * 38);
  expect(await read()).toBe(4 / SIZE ** 2);
});

test('output beyond one storage binding is drawn in several batches', async () => {
  const small = await createClipper(device, { bindingBytes: 1 << 18 });
  const options = { planes: prismPlanes(40, 0.5) };
  const cut = encodeNow(cutOnce(small, stack(3000), leftOf(0)), options);
  expect(cut.latest('test').drawn.length).toBeGreaterThan(4);
  expect(await cut.read()).toEqual(await cutOnce(clipper, stack(3000), options).read());
});

test('memory follows what the planes cross, in whatever order the triangles come', async () => {
  const random = seeded(1);
  const mesh = shuffled(torus(200, 400), random);
  const planes = randomPlanes(random, 40, 0.7, 1.1);
  const buffers = trackBuffers(device);
  const cut = cutOnce(clipper, mesh, { planes });
  buffers.stop();
  expect(buffers.bytes()).toBeLessThan(2 * (mesh.positions.byteLength + mesh.indices.byteLength) + 2 ** 22);
  expect(areaOf(await cut.read())).toBeCloseTo(clippedArea(mesh, planes), 4);
});

test('memory that a hard cut needed is given back', async () => {
  const buffers = trackBuffers(device);
  const cut = cutOnce(clipper, stack(5000), { planes: prismPlanes(40, 0.5) });
  const peak = buffers.bytes();
  for (let i = 0; i < 70; i++) encodeNow(cut, { planes: [[0, 0, 1, -i / 100]] });
  await cut.count();
  buffers.stop();
  expect(buffers.bytes()).toBeLessThan(peak / 4);
});

test('dispatches and draws do not grow with the mesh or its parts', async () => {
  const many = join(
    Array.from({ length: 2000 }, (_, i) => box([i / 1000 - 1, 0, 0], [i / 1000, 1, 1])),
    { parts: true },
  );
  const targets = [
    [GPUComputePassEncoder, 'dispatchWorkgroups', 'dispatchWorkgroupsIndirect'],
    [GPURenderPassEncoder, 'drawIndexedIndirect'],
  ];
  const counts = [];
  for (const mesh of [square, torus(100, 200), many]) {
    const cut = clipper.createCut(clipper.createMesh(mesh));
    counts.push(await countCalls(targets, () => submit(device, (encoder) => frame(encoder, cut, leftOf(0.1)))));
  }
  expect(counts).toEqual(
    counts.map(() => ({ dispatchWorkgroups: 10, dispatchWorkgroupsIndirect: 1, drawIndexedIndirect: 1 })),
  );
});

test('changing the planes, their number or the side kept makes no pipeline, and soon no GPU object', async () => {
  const cut = clipper.createCut(clipper.createMesh(square));
  const sweep = () => {
    for (let i = 0; i < 130; i++)
      encodeNow(cut, { planes: prismPlanes(i % 65, 0.5), keep: i % 2 ? 'inside' : 'outside' });
  };
  expect(Object.keys(await countCalls(CREATION, sweep))).toEqual(['createBuffer', 'createBindGroup']);
  expect(await countCalls(CREATION, sweep)).toEqual({});
});

test('an unchanged encode records nothing, but an array changed in place is seen', async () => {
  const options = { planes: boxPlanes([0, 0, 0], [1, 1, 1]), model: identity(), viewProjection: identity() };
  const cut = cutOnce(clipper, square, options);
  expect(await countCalls(GPU_WORK, () => encodeNow(cut, structuredClone(options)))).toEqual({});
  options.planes[0][3] = -0.5;
  expect(areaOf(await encodeNow(cut, options).read())).toBe(0.5);
});

test('reads answer for the last submitted encode, and a dropped one is redone by force or after a read', async () => {
  const cut = cutOnce(clipper, stack(3000), { planes: [[0, 0, 1, -0.5]] });
  // It outgrows the buffers, too.
  const dropped = { planes: prismPlanes(20, 0.5) };
  cut.encode(device.createCommandEncoder(), dropped);
  expect(await cut.count()).toBe(1500);
  expect(await encodeNow(cut, dropped).count()).toBe(3000 * 18);

  const again = { planes: prismPlanes(5, 0.5) };
  cut.encode(device.createCommandEncoder(), again);
  expect(await encodeNow(cut, { ...again, force: true }).count()).toBe(3000 * 3);

  const unsubmitted = clipper.createCut(cut.mesh);
  unsubmitted.encode(device.createCommandEncoder(), again);
  await expect(unsubmitted.read()).rejects.toThrow("read: none of the cut's recent encodes was submitted");
});

test('the mesh keeps its own copy of the arrays', async () => {
  for (const reorder of [false, true]) {
    const mesh = box();
    const cut = clipper.createCut(clipper.createMesh({ ...mesh, reorder }), { sections: true });
    expect(mesh).toEqual(box());
    mesh.positions.fill(0);
    mesh.indices.fill(0);
    expect((await encodeNow(cut, leftOf(0.5)).read({ caps: true })).volume).toBeCloseTo(0.5, 12);
  }
});
