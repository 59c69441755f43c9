import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { createClipper } from '../../src/index.ts';
import { encodeNow, trackBuffers } from '../support/cut.ts';
import { useDevice } from '../support/gpu.ts';
import { seeded } from '../support/random.ts';
import { box, join, shuffled, torus } from '../support/shapes.ts';

const device = await useDevice();
const clipper = await createClipper(device);
const planes = [[0.3, 1, 0.2, -0.4]];
const large = shuffled(torus(96, 192), seeded(1));
/** With a part that needs a patch. */
const model = join([large, box([0, 0, 0], [1, 1, 1], ['top'])], { parts: true });
const small = join([torus(), box([0, 0, 0], [1, 1, 1], ['top'])], { parts: true });

// A clock that races ends a slice at every chance, whatever the machine's speed.
beforeEach(() => {
  let time = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => (time += 1000));
});
afterEach(() => vi.restoreAllMocks());

async function answersOf(mesh) {
  const cut = encodeNow(mesh.clipper.createCut(mesh, { sections: true }), { planes });
  const { positions, indices, parts } = await cut.read({ caps: true });
  const areas = (await cut.sections()).map(({ area }) => area);
  mesh.destroy();
  return { positions: positions.join(), indices: indices.join(), parts, areas };
}

function track() {
  const buffers = trackBuffers(device);
  onTestFinished(buffers.stop);
  return buffers;
}

test.each([
  ['in the order given', false, {}],
  ['reordered', true, {}],
  ['beyond one binding', true, { bindingBytes: 2 ** 19 }],
])('it gives what createMesh gives, %s, also for two meshes at once', async (_, reorder, limits) => {
  const own = await createClipper(device, limits);
  const options = { ...model, reorder };
  const meshes = await Promise.all([own.createMeshAsync(options, { sections: true }), own.createMeshAsync(options)]);
  const expected = await answersOf(own.createMesh(options));
  for (const mesh of meshes) expect(await answersOf(mesh)).toEqual(expected);
});

test('progress rises from 0 to 1 in small steps, with no timer or frame', async () => {
  const waits = ['setTimeout', 'requestAnimationFrame'].map((name) => vi.spyOn(globalThis, name));
  const fractions = [];
  await clipper.createMeshAsync(
    { ...model, reorder: true },
    { sections: true, onProgress: (at) => fractions.push(at) },
  );
  expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
  const steps = fractions.slice(1).map((at, i) => at - fractions[i]);
  expect(Math.min(...steps)).toBeGreaterThanOrEqual(0);
  expect(Math.max(...steps)).toBeLessThan(0.15);
  for (const wait of waits) expect(wait).not.toHaveBeenCalled();
});

test('the first cut uploads no vertices and reads no solid, and then takes the memory that it would have', async () => {
  const buffers = track();
  const firstCut = (mesh) => encodeNow(clipper.createCut(mesh, { sections: true }), { planes });
  firstCut(clipper.createMesh(model));
  const blocking = buffers.bytes();
  const mesh = await clipper.createMeshAsync(model, { sections: true });
  const [writes, readsSolid] = [vi.spyOn(device.queue, 'writeBuffer'), vi.spyOn(mesh, 'makingStage')];
  firstCut(mesh);
  expect(Math.max(...writes.mock.calls.map((call) => call[4]))).toBeLessThan(model.positions.byteLength / 10);
  expect(readsSolid).not.toHaveBeenCalled();
  expect(buffers.bytes()).toBe(2 * blocking);
});

test('an update before the first cut shows in it', async () => {
  const positions = small.positions.map((value) => value * 2);
  const mesh = await clipper.createMeshAsync(small);
  mesh.update({ positions });
  expect(await answersOf(mesh)).toEqual(await answersOf(clipper.createMesh({ ...small, positions })));
});

test.each([0, 0.1, 0.28, 0.5, 0.94, 1])(
  'an abort, a destroyed clipper or a throw at %s rejects and leaks nothing',
  async (when) => {
    const buffers = track();
    const reason = new Error('stop');
    const stopping = (own, stop, signal) =>
      own.createMeshAsync(model, { sections: true, signal, onProgress: (at) => at >= when && stop() });
    const controller = new AbortController();
    await expect(stopping(clipper, () => controller.abort(reason), controller.signal)).rejects.toBe(reason);
    const fail = () => {
      throw reason;
    };
    await expect(stopping(clipper, fail)).rejects.toBe(reason);
    const doomed = await createClipper(device);
    await expect(stopping(doomed, () => doomed.destroy())).rejects.toThrow(
      'createMeshAsync: the clipper was destroyed',
    );
    expect(buffers.live.size).toBe(0);
  },
);

test('bad input rejects, and never throws', async () => {
  const create = (changes, options) => expect(clipper.createMeshAsync({ ...small, ...changes }, options)).rejects;
  await create({ positions: undefined }).toThrow(/positions must be/);
  await create({ indices: small.indices.with(7, 1e6) }).toThrow(/indices\[7\] is 1000000/);
  await create({}, { signal: AbortSignal.abort() }).toMatchObject({ name: 'AbortError' });
  await create({}, { signal: {} }).toThrow(/signal must be an AbortSignal/);
  await create({}, { onProgress: 1 }).toThrow(/onProgress must be a function/);
  const plain = await createClipper(device, { sections: false });
  await expect(plain.createMeshAsync(small, { sections: true })).rejects.toThrow(/createMeshAsync: sections is true/);
});

test('lines and empty meshes have no solid to read', async () => {
  const lines = await clipper.createMeshAsync({ ...box(), topology: 'line-list' }, { sections: true });
  const empty = await clipper.createMeshAsync({ positions: new Float32Array() }, { sections: true });
  expect([lines.primitiveCount, empty.primitiveCount]).toEqual([18, 0]);
});

test('arrays that are spoilt meanwhile give an error or a sound mesh, and a transferred one an error', async () => {
  const options = () => ({ positions: large.positions.slice(), indices: large.indices.slice(), reorder: true });
  const expected = await answersOf(clipper.createMesh(options()));
  const spoiling = (when, spoil) => {
    const own = options();
    return clipper.createMeshAsync(own, { onProgress: (at) => at >= when && spoil(own) });
  };
  const overwrite = ({ positions, indices }) => [positions.fill(NaN), indices.fill(1e9)];
  await expect(spoiling(0, overwrite)).rejects.toThrow(/positions\[0\] is NaN/);
  expect(await answersOf(await spoiling(0.1, overwrite))).toEqual(expected);
  await expect(spoiling(0.01, ({ indices }) => indices.buffer.transfer())).rejects.toThrow(/was transferred/);
});
