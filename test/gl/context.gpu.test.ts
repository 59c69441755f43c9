import { afterEach, describe, expect, test, vi } from 'vitest';
import { createContext } from 'webgpu-clip/gl';
import { useDevice } from '../support/gpu.ts';
import { letters, open, rectangle, row } from './context.ts';
import { generate } from './generate/index.ts';
import { replay } from './replay.ts';

const device = await useDevice();
const strip = { device, width: 8, height: 1 };
afterEach(() => vi.restoreAllMocks());

test('each of 64 planes cuts, alone and with all the others', async () => {
  const gl = await open({ device, width: 66, height: 65 });
  expect(gl.getIntegerv(gl.MAX_CLIP_PLANES)).toEqual([64]);
  for (let i = 0; i < 64; i++) {
    gl.clipPlane(gl.CLIP_PLANE0 + i, [1, 0, 0, -(i + 1)]);
    gl.enable(gl.CLIP_PLANE0 + i);
    rectangle(gl, 0, i, 66, i + 1);
  }
  for (let i = 0; i < 64; i++) if (i !== 40) gl.disable(gl.CLIP_PLANE0 + i);
  rectangle(gl, 0, 64, 66, 65);
  const cutAt = (x) => '.'.repeat(x).padEnd(66, 'w');
  const rows = [...Array.from({ length: 64 }, (_, i) => cutAt(i + 1)), cutAt(41)];
  expect(letters(await gl.readPixels(0, 0, 66, 65))).toBe(rows.join(''));
});

test.each([false, true])('reversed depth tells 1 part in 100,000 apart from 10 to 10¹² (clamp: %s)', async (clamp) => {
  const distances = Array.from({ length: 45 }, (_, i) => 10 ** (1 + i / 4));
  const gl = await open({ device, width: distances.length, height: 2 });
  gl.matrixMode(gl.PROJECTION);
  gl.loadMatrix([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, -1, 0, 0, 0.1, 0]);
  gl.clipControl(gl.LOWER_LEFT, gl.ZERO_TO_ONE);
  gl.clearDepth(0);
  gl.clear(gl.DEPTH_BUFFER_BIT);
  gl.enable(gl.DEPTH_TEST);
  gl.depthFunc(gl.GREATER);
  if (clamp) gl.enable(gl.DEPTH_CLAMP);
  distances.forEach((distance, x) => {
    const layers = [
      [distance * 1.00001, 1, 0],
      [distance, 0, 1],
    ];
    for (const y of [0, 1]) {
      gl.viewport(x, y, 1, 1);
      for (const [d, red, green] of y ? layers : layers.toReversed()) {
        gl.color(red, green, 0);
        rectangle(gl, -3 * d, -2 * d, 2 * d, 3 * d, -d);
      }
    }
  });
  expect(letters(await gl.readPixels(0, 0, 45, 2))).toBe('g'.repeat(90));
  const depths = await gl.readDepth(0, 0, 45, 1);
  expect(distances.map((d, x) => depths[x] * d)).toEqual(distances.map(() => expect.closeTo(0.1, 6)));
});

describe('immediate mode', () => {
  test('10,000 pairs under one state are one draw', async () => {
    const gl = await open({ device, width: 100, height: 100 });
    const draws = vi.spyOn(GPURenderPassEncoder.prototype, 'drawIndexedIndirect');
    const passes = vi.spyOn(GPUCommandEncoder.prototype, 'beginComputePass');
    gl.clipPlane(gl.CLIP_PLANE0, [-1, 0, 0, 70]);
    for (let i = 0; i < 10_000; i++) {
      const [x, y] = [i % 100, Math.floor(i / 100)];
      // None of these changes what a draw obeys.
      gl.enable(gl.CLIP_PLANE0);
      gl.pushMatrix();
      gl.popMatrix();
      gl.shadeModel(i % 3 ? gl.FLAT : gl.SMOOTH);
      gl.color(i % 2, 1 - (i % 2), 0);
      rectangle(gl, x, y, x + 1, y + 1);
    }
    expect(letters(await gl.readPixels(0, 0, 100, 100))).toBe('gr'.repeat(35).padEnd(100, '.').repeat(100));
    expect([draws.mock.calls.length, passes.mock.calls.length]).toEqual([1, 1]);
  });

  test('each pair obeys its own plane and matrix, over several submits', async () => {
    const gl = await open({ device, width: 4, height: 300 });
    gl.enable(gl.CLIP_PLANE0);
    for (let y = 0; y < 300; y++) {
      gl.clipPlane(gl.CLIP_PLANE0, [-1, 0, 0, 1 + (y % 3)]);
      rectangle(gl, 0, 0, 4, 1);
      gl.translate(0, 1, 0);
    }
    expect(letters(await gl.readPixels(0, 0, 4, 300))).toBe('w...ww..www.'.repeat(100));
  });

  test('a pair may stay open while the frame is shown', async () => {
    const gl = await open(strip);
    rectangle(gl, 0, 0, 1, 1);
    gl.begin(gl.POINTS);
    gl.vertex(2.5, 0.5);
    await new Promise((resolve) => setTimeout(resolve));
    gl.vertex(4.5, 0.5);
    gl.end();
    gl.vertex(6.5, 0.5);
    expect([await row(gl), gl.getError()]).toEqual(['w.w.w...', gl.NO_ERROR]);
  });

  test.each([NaN, Infinity, 1e39])('what has a vertex or matrix with %s is not drawn, and the rest is', async (bad) => {
    const gl = await open(strip);
    rectangle(gl, 0, 0, 1, 1);
    rectangle(gl, 2, 0, bad, 1);
    gl.pushMatrix();
    gl.translate(bad, 0, 0);
    rectangle(gl, 4, 0, 5, 1);
    gl.popMatrix();
    rectangle(gl, 7, 0, 8, 1);
    expect([await row(gl), gl.getError()]).toEqual(['w......w', gl.NO_ERROR]);
  });
});

describe('reading', () => {
  test('answers for the moment of the call, with zeros outside the framebuffer', async () => {
    const gl = await open({ device, width: 2, height: 2 });
    gl.enable(gl.DEPTH_TEST);
    rectangle(gl, 1, 0, 2, 1, 0.5);
    const reads = [gl.readPixels(1, -1, 2, 3), gl.readDepth(1, -1, 2, 3), gl.readPixels(5, 5, 1, 1)];
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    const [pixels, depths, outside] = await Promise.all(reads);
    expect([letters(pixels), [...depths], [...outside]]).toEqual(['..w...', [0, 0, 0.25, 0, 1, 0], [0, 0, 0, 0]]);
  });

  test("has OpenGL's errors", async () => {
    const gl = await open(strip);
    expect([(await gl.readPixels(0, 0, -1, 1)).length, gl.getError()]).toEqual([0, gl.INVALID_VALUE]);
    gl.begin(gl.POINTS);
    const read = gl.readDepth(0, 0, 1, 1);
    gl.end();
    expect([(await read).length, gl.getError()]).toEqual([0, gl.INVALID_OPERATION]);
  });
});

describe('on a canvas', () => {
  /** The canvas's pixels once the running script has ended, top row first. */
  async function shown(canvas) {
    await Promise.resolve();
    const context = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
    context.drawImage(canvas, 0, 0);
    return letters(context.getImageData(0, 0, canvas.width, canvas.height).data);
  }

  test.each([
    ['an element', () => document.createElement('canvas')],
    ['an OffscreenCanvas', () => new OffscreenCanvas(9, 9)],
  ])('%s shows each drawing upright with no flush, keeps it, and is followed in size', async (_, create) => {
    const canvas = create();
    const gl = await open({ device, canvas, width: 2, height: 2 });
    rectangle(gl, -1, 0, 0, 1);
    expect(await shown(canvas)).toBe('w...');
    await new Promise(requestAnimationFrame);
    gl.color(1, 0, 0);
    rectangle(gl, 0, -1, 1, 0);
    expect(await shown(canvas)).toBe('w..r');

    rectangle(gl, -1, -1, 1, 1);
    canvas.width = 0;
    rectangle(gl, -1, -1, 1, 1);
    gl.flush();
    canvas.width = 4;
    rectangle(gl, 0, 0, 1, 1);
    expect(await shown(canvas)).toBe('..rr....');
    expect(gl.getIntegerv(gl.VIEWPORT)).toEqual([0, 0, 4, 2]);
  });
});

describe('lifetime', () => {
  test("destroy frees every buffer and texture, and leaves the caller's device", async () => {
    const made = ['createBuffer', 'createTexture'].map((name) => vi.spyOn(device, name));
    const freed = [GPUBuffer, GPUTexture].map(({ prototype }) => vi.spyOn(prototype, 'destroy'));
    const gl = await open(strip);
    rectangle(gl, 0, 0, 4, 1);
    await row(gl);
    gl.drawMesh(gl.clipper.createMesh({ positions: new Float32Array(9) }));
    rectangle(gl, 0, 0, 4, 1);
    gl.destroy();
    const destroyed = new Set(freed.flatMap(({ mock }) => mock.contexts));
    const objects = made.flatMap(({ mock }) => mock.results.map(({ value }) => value));
    expect(objects.filter((object) => !destroyed.has(object) || !object.label)).toEqual([]);
    expect(() => gl.begin(gl.POINTS)).toThrow('begin: the context was destroyed');
    await expect(gl.readPixels(0, 0, 1, 1)).rejects.toThrow('readPixels: the context was destroyed');
    expect(await row(await open(strip))).toBe('........');
  });

  test('a device of its own is destroyed, after the reads under way', async () => {
    const gl = await open({ width: 2, height: 1 });
    rectangle(gl, 0, 0, 1, 1);
    const read = row(gl);
    gl.destroy();
    expect([await read, (await gl.clipper.device.lost).reason]).toEqual(['w.', 'destroyed']);
  });

  test.each([
    [{ width: 0 }, 'width is 0'],
    [{ height: 1e6 }, 'height is 1000000'],
    [{ maxClipPlanes: 5 }, 'maxClipPlanes is 5'],
    [{ canvas: null }, 'canvas must be a canvas'],
    [{ canvas: new OffscreenCanvas(1, 1).getContext('2d').canvas }, 'canvas already has a context'],
    [{ device: {} }, 'device must be a GPUDevice'],
  ])('createContext refuses bad options (%#)', async (options, message) => {
    await expect(createContext({ device, ...options })).rejects.toThrow(`createContext: ${message}`);
  });
});

test.each(Array.from({ length: 40 }, (_, seed) => seed))(
  'a huge surface covers each pixel once (seed %i)',
  async (seed) => {
    const gl = await createContext({ device, width: 1024, height: 64 });
    const { color } = await replay(gl, { ...generate('watertight', seed), size: [1024, 64] });
    gl.destroy();
    expect(color.filter((value, i) => i % 4 === 0 && value !== 102).length).toBe(0);
  },
);
