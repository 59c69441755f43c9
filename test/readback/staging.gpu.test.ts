// Reads that follow each other share large buffers and scratch memory.
import { afterEach, expect, test, vi } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { cutOnce, encodeNow, trackBuffers } from '../support/cut.ts';
import { useDevice } from '../support/gpu.ts';
import { areaOf, clippedArea } from '../support/reference.ts';
import { torus } from '../support/shapes.ts';

const device = await useDevice();
const clipper = await createClipper(device);
const MESH = torus(200, 400);
const planesAt = (place) => [[1, 0.2, 0.1, place]];

const forReading = ({ live }) => [...live].filter(({ usage }) => usage & GPUBufferUsage.MAP_READ);

/** A cut that has been read twice, the buffers that it made, and those that wait for its next read. */
async function readTwice() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const buffers = trackBuffers(device);
  const cut = cutOnce(clipper, { ...MESH, reorder: true }, { planes: planesAt(0.6) });
  await cut.read();
  await cut.read();
  return { cut, buffers, spares: forReading(buffers) };
}

afterEach(() => {
  vi.useRealTimers();
  delete device.createBuffer;
});

test('later reads use the same large buffer, and leave earlier results as they were', async () => {
  const { cut, buffers, spares } = await readTwice();
  expect(spares).toHaveLength(1);
  const places = [0.5, -0.7, 0.55];
  const results = [];
  for (const place of places) {
    results.push(await encodeNow(cut, { planes: planesAt(place) }).read());
    expect(forReading(buffers)).toHaveLength(1);
    expect(forReading(buffers)[0]).toBe(spares[0]);
  }
  places.forEach((place, i) => expect(areaOf(results[i])).toBeCloseTo(clippedArea(MESH, planesAt(place)), 4));
  cut.mesh.destroy();
});

test('reads that overlap each get their own cut', async () => {
  const { cut } = await readTwice();
  const places = [0.5, -0.7, 0.1];
  const results = await Promise.all(places.map((place) => encodeNow(cut, { planes: planesAt(place) }).read()));
  places.forEach((place, i) => expect(areaOf(results[i])).toBeCloseTo(clippedArea(MESH, planesAt(place)), 4));
  cut.mesh.destroy();
});

test.each([
  ['when no read comes for half a second', () => vi.advanceTimersByTime(500)],
  ['with the cut', (cut) => cut.destroy()],
  ['after a read that outlives the cut', (cut) => Promise.all([cut.read(), cut.destroy()])],
])('the buffer is destroyed %s', async (_, end) => {
  const { cut, buffers, spares } = await readTwice();
  expect(spares).toHaveLength(1);
  await end(cut);
  expect(forReading(buffers)).toEqual([]);
  expect(vi.getTimerCount()).toBe(0);
  cut.mesh.destroy();
});
