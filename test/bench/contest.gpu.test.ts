import { expect, test } from 'vitest';
import { contest } from '../../demo/bench/measure/contest.ts';
import { deviceFor } from '../../demo/bench/measure/device.ts';
import { comparePictures } from '../../demo/bench/measure/pictures.ts';
import { knot } from '../../demo/bench/meshes/generated.ts';
import { clipper } from '../../demo/bench/methods/clipper.ts';
import { Unavailable } from '../../demo/bench/methods/method.ts';
import { alreadyCut, discard, unclipped } from '../../demo/bench/methods/raster.ts';
import { HALF_SPACE, planesKeeping } from '../../demo/bench/scene/planes.ts';
import { movingCamera, movingPlanes, STOPS } from '../../demo/bench/scene/scene.ts';

const mesh = knot(2000);
const scene = movingPlanes(mesh, planesKeeping(mesh, HALF_SPACE, 0.5));

const run = async (...methods) => [
  ...(await contest(methods, { rounds: 2, onProgress() {}, onPicture() {} })).values(),
];

test('a method that draws something else is found out', async () => {
  const stale = { ...scene, planesAt: () => scene.planesAt(1) };
  const [, ...others] = await run(clipper(scene), discard(scene), unclipped(scene), discard(stale));
  expect(others.map(({ image }) => image.same)).toEqual([true, false, false]);
});

test('the mesh that is already cut follows the planes', async () => {
  const device = await deviceFor(clipper(scene));
  const trials = [await clipper(scene).start(device), await alreadyCut(scene).start(device)];
  for (const phase of STOPS) {
    for (const trial of trials) await trial.step(phase);
    const [ours, limit] = await Promise.all(trials.map((trial) => trial.picture()));
    expect(comparePictures(ours, limit)).toEqual({ differing: 0, same: true });
  }
  device.destroy();
});

test('under planes at rest it is held once', async () => {
  const [moving, still] = await run(alreadyCut(scene), alreadyCut(movingCamera(mesh, scene.planesAt(0))));
  expect(Math.round(moving.gpuBytes / still.gpuBytes)).toBe(STOPS.length);
});

test('a method that cannot run, or fails, says why and leaves the others', async () => {
  const refuse = () => Promise.reject(new Unavailable('not here'));
  const misuse = (device) => ({ step: () => void device.createBuffer({ size: 4, usage: 0 }) });
  const reports = await run(
    { name: 'refusing', scene, start: refuse },
    { name: 'demanding', scene, needs: ['no-such-feature'] },
    { name: 'invalid', scene, start: misuse },
    discard(scene),
  );
  expect(reports).toMatchObject([
    { reason: 'not here', failed: false },
    { reason: 'the adapter lacks no-such-feature', failed: false },
    { reason: expect.stringMatching(/usage/i), failed: true },
    { samplesMs: [expect.any(Number), expect.any(Number)] },
  ]);
});

test('the phase moves in every step, and buffers and objects are counted', async () => {
  const phases = [];
  function start(device) {
    const create = (size) => device.createBuffer({ size, usage: GPUBufferUsage.VERTEX });
    create(400);
    return {
      async step(phase) {
        phases.push(phase);
        create(40).destroy();
        await new Promise((resolve) => setTimeout(resolve, 10));
      },
    };
  }
  const [report] = await run({ name: 'wasteful', scene, start });
  expect(report).toMatchObject({ gpuBytes: 400, objectsPerStep: 1, computePassesPerStep: 0 });
  expect(new Set(phases).size).toBe(phases.length);
});

test('each round starts at one phase for all methods, however many steps they take', async () => {
  const log = [];
  const taking = (ms) => {
    const step = (phase) => new Promise((resolve) => setTimeout(resolve, ms, log.at(-1).push(phase)));
    return { name: `${ms} ms`, scene, start: () => ({ step }) };
  };
  const onProgress = () => log.push([]);
  await contest([taking(20), taking(110)], { rounds: 2, onProgress, onPicture() {} });
  const [, , a, b, c, d] = log;
  expect(a.length).toBeGreaterThan(b.length);
  expect([a[0], c[0]]).toEqual([b[0], d[0]]);
  expect(a[0]).not.toBe(c[0]);
});

test('a sample has at least the steps that are asked for, however slow they are', async () => {
  let count = 0;
  const step = () => new Promise((resolve) => setTimeout(resolve, 40, count++));
  const slow = { name: 'slow', scene, start: () => ({ step }) };
  const [report] = (await contest([slow], { rounds: 2, steps: 5, onProgress() {}, onPicture() {} })).values();
  expect(report.stepsPerSample).toBe(5);
  expect(count).toBeGreaterThanOrEqual(15);
});

test('a method with a pause takes one step a sample, and waits before each', async () => {
  const times = [];
  const rare = { name: 'rare', scene, pauseMs: 50, start: () => ({ step: () => void times.push(performance.now()) }) };
  const [report] = (await contest([rare], { rounds: 2, steps: 5, onProgress() {}, onPicture() {} })).values();
  expect(report.stepsPerSample).toBe(1);
  // Two steps warm it up. A timer is never early, but the clock is rounded.
  expect(times).toHaveLength(4);
  for (const i of [2, 3]) expect(times[i] - times[i - 1]).toBeGreaterThan(45);
});
