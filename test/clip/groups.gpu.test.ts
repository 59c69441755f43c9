// Groups of 16 clusters, which are rejected whole.
import { expect, test } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { Counts, Work } from '../../wgsl/lib/batch.wgsl?layout';
import { cutOnce, encodeNow } from '../support/cut.ts';
import { submit, useDevice } from '../support/gpu.ts';
import { areaOf } from '../support/reference.ts';
import { prismPlanes, stack } from '../support/shapes.ts';

const device = await useDevice();
const clipper = await createClipper(device);

const GROUP = 4096;
/** Enough for three blocks of the scan, with a last group and a last cluster that are not full. */
const COUNT = 9 * GROUP + 700;

/** Triangle i reaches from x = start + i to the next, and has an area of 1. */
const row = (start = 0) =>
  Float32Array.from({ length: COUNT * 9 }, (_, k) => {
    const x = start + Math.floor(k / 9);
    return [x, 0, 0, x + 1, 0, 0, x, 2, 0][k % 9];
  });

const between = (low, high) => [
  [1, 0, 0, -low],
  [-1, 0, 0, high],
];

/** Each keeps a quarter of its first triangle and three quarters of its last. */
const SLABS = [
  [0.5, COUNT - 0.5],
  [8 * GROUP + 0.5, COUNT - 0.5],
  [GROUP - 0.5, GROUP + 0.5],
  [5 * GROUP + 100.5, 7 * GROUP + 3.5],
  [10.5, 20.5],
];

test.each(['inside', 'outside'])('what a group kept in one frame is gone in the next, keeping %s', async (keep) => {
  const cut = clipper.createCut(clipper.createMesh({ positions: row() }));
  for (const [low, high] of SLABS) {
    const result = await encodeNow(cut, { planes: between(low, high), keep }).read();
    expect(areaOf(result)).toBeCloseTo(keep === 'inside' ? high - low : COUNT - high + low, 6);
  }
});

test('every group follows an update', async () => {
  const cut = cutOnce(clipper, { positions: row() }, {});
  cut.mesh.update({ positions: row(-2 * COUNT) });
  for (const [low, high] of SLABS) {
    const planes = between(low - 2 * COUNT, high - 2 * COUNT);
    expect(areaOf(await encodeNow(cut, { planes }).read())).toBeCloseTo(high - low, 6);
  }
});

test.each([NaN, Infinity, -Infinity])('a position of %d in a GPU buffer spoils only its own triangle', async (bad) => {
  const cut = cutOnce(clipper, { positions: row() }, {});
  const buffer = device.createBuffer({ size: COUNT * 36, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST });
  const [low, high] = [GROUP + 100.5, GROUP + 200.5];
  const good = await encodeNow(cut, { planes: between(low, high) }).count();
  // Each coordinate of the first and the last triangle of that group.
  for (const at of [GROUP, 2 * GROUP - 1].flatMap((i) => Array.from({ length: 9 }, (_, k) => 9 * i + k))) {
    device.queue.writeBuffer(buffer, 0, row().fill(bad, at, at + 1));
    submit(device, (encoder) => {
      cut.mesh.update({ positions: buffer }, encoder);
      cut.encode(encoder, { planes: between(low, high) });
    });
    const extra = (await cut.count()) - good;
    expect(extra).toBeGreaterThanOrEqual(0);
    expect(extra).toBeLessThanOrEqual(3);
  }
});

test('only the groups that the planes leave are looked into', async () => {
  const cut = cutOnce(clipper, { positions: row() }, { planes: between(5 * GROUP + 100, 7 * GROUP + 3) });
  const { work } = cut.latest('test').output.batches[0].buffers;
  const copy = device.createBuffer({ size: 4, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ });
  submit(device, (encoder) => encoder.copyBufferToBuffer(work, 4 * (Work.counts + Counts.keptGroups), copy, 0, 4));
  await copy.mapAsync(GPUMapMode.READ);
  expect([...new Uint32Array(copy.getMappedRange())]).toEqual([3]);
});

test('batches that start within a group take each of its clusters once, with its planes', async () => {
  const divided = await createClipper(device, { bindingBytes: 1 << 20 });
  // The last plane passes between two triangles of the third group's first cluster, and misses the other groups.
  const planes = [...prismPlanes(16, 0.5), [0, 0, -1, (2 * GROUP + 100) / 11_000]];
  const [mesh, options] = [stack(11_000), { planes }];
  const cut = cutOnce(divided, mesh, options);
  const starts = cut.latest('test').drawn.map(({ ranges }) => ranges[0].first);
  expect(starts.filter((start) => start > 16 && start % 16)).not.toEqual([]);
  expect(await cut.read()).toEqual(await cutOnce(clipper, mesh, options).read());
});
