import { describe, expect, test } from 'vitest';
import { ClipState } from 'webgpu-clip';
import cases from '../gl/cases.json';
import { compare, replay } from '../gl/replay.ts';

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const framebuffer = { width: 64, height: 48 };
const errorOf = (state, call) => (call(), state.getError());

describe('answers as Mesa does, with no GPU', () => {
  test.each(cases.filter(({ color }) => !color))('$name', async (recorded) => {
    const state = new ClipState({ maxClipPlanes: 8, framebuffer });
    expect(await compare(recorded, await replay(state, recorded))).toEqual([]);
  });
});

describe('planes', () => {
  test('there are 64 by default, and the last is like the first', () => {
    const state = new ClipState();
    expect(state.getIntegerv(state.MAX_CLIP_PLANES)).toEqual([64]);
    state.pushAttrib(state.TRANSFORM_BIT);
    state.clipPlane(state.CLIP_PLANE0 + 63, [1, 2, 3, 4]);
    state.enable(state.CLIP_PLANE0 + 63);
    expect(state.encodeOptions().planes).toEqual([[1, 2, 3, 4]]);
    state.popAttrib();
    expect(state.encodeOptions().planes).toEqual([]);
    expect(state.getClipPlane(state.CLIP_PLANE0 + 63)).toEqual([0, 0, 0, 0]);
    expect(errorOf(state, () => state.enable(state.CLIP_PLANE0 + 64))).toBe(state.INVALID_ENUM);
  });

  test('are kept in doubles', () => {
    const state = new ClipState();
    state.translate(5_000_000, 0, 0);
    state.clipPlane(state.CLIP_PLANE0, [1, 0, 0, -0.001]);
    expect(state.getClipPlane(state.CLIP_PLANE0)).toEqual([1, 0, 0, -5_000_000.001]);
  });

  test('share no array with the caller', () => {
    const state = new ClipState();
    const equation = [1, 2, 3, 4];
    state.clipPlane(state.CLIP_PLANE0, equation);
    state.enable(state.CLIP_PLANE0);
    const { planes, model } = state.encodeOptions();
    for (const array of [equation, planes[0], model, state.getClipPlane(state.CLIP_PLANE0)]) array.fill(9);
    state.getDoublev(state.MODELVIEW_MATRIX).fill(9);
    expect(state.encodeOptions()).toMatchObject({ planes: [[1, 2, 3, 4]], model: IDENTITY });
  });

  test.each([Infinity, -Infinity, NaN])('a coefficient of %s is no error, and removes everything', (value) => {
    const state = new ClipState();
    state.clipPlane(state.CLIP_PLANE0, [0, 1, 0, value]);
    expect(state.getClipPlane(state.CLIP_PLANE0)[3]).toBe(value);
    expect(state.encodeOptions().planes).toEqual([]);
    state.enable(state.CLIP_PLANE0);
    expect(state.encodeOptions().planes).toEqual([[0, 0, 0, -1]]);
    expect(state.getError()).toBe(state.NO_ERROR);
  });
});

describe('encodeOptions', () => {
  test('gives eye-space planes, both matrices and the view volume', () => {
    const state = new ClipState();
    state.translate(0, 5, 0);
    state.clipPlane(state.CLIP_PLANE2, [0, 1, 0, 0]);
    state.enable(state.CLIP_PLANE2);
    state.matrixMode(state.PROJECTION);
    state.scale(2, 1, 1);
    state.clipControl(state.UPPER_LEFT, state.ZERO_TO_ONE);
    state.enable(state.DEPTH_CLAMP);
    expect(state.encodeOptions()).toEqual({
      planes: [[0, 1, 0, -5]],
      model: IDENTITY.with(13, 5),
      viewProjection: IDENTITY.with(0, 2),
      depthMode: 'zero-to-one',
      depthClip: false,
    });
  });

  test.each([NaN, Infinity, 1e39])('removes everything under a matrix that holds %s', (value) => {
    const state = new ClipState();
    state.scale(value, 1, 1);
    expect(state.encodeOptions()).toMatchObject({ planes: [[0, 0, 0, -1]], model: IDENTITY });
  });
});

describe('rasterState', () => {
  /** Where WebGPU puts a point in OpenGL's device coordinates, in OpenGL's window coordinates. */
  function toWindow({ matrix, viewport: [left, top, width, height, minDepth, maxDepth] }, point) {
    const [x, y, z] = point.map((value, k) => value * matrix[k * 5] + matrix[12 + k]);
    const fromTop = top + ((1 - y) * height) / 2;
    return [left + ((x + 1) * width) / 2, framebuffer.height - fromTop, minDepth + z * (maxDepth - minDepth)];
  }

  test.each([
    ['LOWER_LEFT', 'NEGATIVE_ONE_TO_ONE', [0.2, 0.6], [8, 4, 32, 24], [32, 22, 0.5], 'ccw'],
    ['LOWER_LEFT', 'ZERO_TO_ONE', [1, 0.2], [-40, -40, 100, 100], [35, 35, 0.6], 'ccw'],
    ['UPPER_LEFT', 'NEGATIVE_ONE_TO_ONE', [0.6, 0.2], [8, 20, 64, 64], [56, 36, 0.3], 'cw'],
    ['UPPER_LEFT', 'ZERO_TO_ONE', [0.7, 0.7], [8, 4, 32, 24], [32, 10, 0.7], 'cw'],
  ])('%s, %s, range %j, viewport %j', (origin, depthMode, range, viewport, expected, frontFace) => {
    const state = new ClipState({ framebuffer });
    state.clipControl(state[origin], state[depthMode]);
    state.depthRange(...range);
    state.viewport(...viewport);
    const raster = state.rasterState();
    expect(toWindow(raster, [0.5, 0.5, 0.5])).toEqual(expected.map((value) => expect.closeTo(value, 12)));
    expect(raster.frontFace).toBe(frontFace);
    state.frontFace(state.CW);
    expect(state.rasterState().frontFace).not.toBe(frontFace);
  });

  test('leaves z alone under ZERO_TO_ONE', () => {
    const state = new ClipState({ framebuffer });
    state.clipControl(state.LOWER_LEFT, state.ZERO_TO_ONE);
    expect(state.rasterState().matrix).toEqual(IDENTITY);
  });

  test('the viewport follows the framebuffer until it is set', () => {
    const canvas = { width: 4, height: 4 };
    const state = new ClipState({ framebuffer: canvas });
    canvas.width = 8;
    expect(state.rasterState().viewport).toEqual([0, 0, 8, 4, 0, 1]);
    state.viewport(0, 0, 8, 4);
    canvas.width = 16;
    expect(state.rasterState().viewport).toEqual([0, 0, 8, 4, 0, 1]);
  });
});

test.each([
  ['pushMatrix', 31],
  ['pushAttrib', 16],
])('%s overflows after %i calls', (call, room) => {
  const state = new ClipState();
  const errors = Array.from({ length: room + 1 }, () => errorOf(state, () => state[call](0)));
  expect(errors).toEqual([...Array(room).fill(state.NO_ERROR), state.STACK_OVERFLOW]);
});

test.each([
  [() => new ClipState({ maxClipPlanes: 5 }), 'maxClipPlanes is 5'],
  [() => new ClipState({ maxClipPlanes: 65 }), 'maxClipPlanes is 65'],
  [(state) => state.clipPlane(state.CLIP_PLANE0, [1, 2, 3]), 'clipPlane: equation must be an array of 4'],
  [(state) => state.getClipPlane(state.CLIP_PLANE0, new Float64Array(3)), 'getClipPlane: out'],
  [(state) => state.loadMatrix(undefined), 'loadMatrix: matrix must be an array of 16'],
  [(state) => state.translate(1, 2), 'translate: z is of type undefined'],
  [(state) => state.rasterState(), 'without the option framebuffer'],
])('what C would not compile throws and changes nothing (%#)', (call, message) => {
  const state = new ClipState();
  expect(() => call(state)).toThrow(message);
  expect(state.encodeOptions()).toEqual(new ClipState().encodeOptions());
});
