import { mat4 } from 'gl-matrix';
import { spellingCheck } from '../base/spelling.js';
import { checkScalars, clamp, copyNumbers, saturate } from './arguments.js';
import { GL } from './constants.js';
import { IDENTITY, matrixFrom, MatrixState, product } from './matrices.js';
import type { ClipArguments, ClipStateOptions, FramebufferSize, RasterState } from './types.js';
import type { Values } from './variables.js';
import { rasterStateOf } from './window.js';

const spellState = spellingCheck<ClipStateOptions>({ maxClipPlanes: true, framebuffer: true });

/** OpenGL clamps a viewport's size to `MAX_VIEWPORT_DIMS`, and its place to twice that. */
const MAX_VIEWPORT = 16384;

/** A plane's name queries its switch. Its equation is kept under a name that no query can reach. */
const equationOf = (plane: number): number => -plane;

const fitsFloats = (values: Values): boolean => values.every((value) => Number.isFinite(Math.fround(value)));

/**
 * OpenGL's clip planes, clip control, depth range, viewport and matrices, with OpenGL's errors. It needs no GPU.
 * A call that raises an error changes nothing.
 */
export class ClipState extends MatrixState {
  readonly #planes: readonly number[];
  readonly #framebuffer?: FramebufferSize;

  constructor(options: ClipStateOptions = {}) {
    super();
    spellState('ClipState', options);
    const { maxClipPlanes = 64, framebuffer } = options;
    if (!Number.isInteger(maxClipPlanes) || maxClipPlanes < 6 || maxClipPlanes > 64) {
      throw new RangeError(`ClipState: maxClipPlanes is ${maxClipPlanes}, not a whole number from 6 to 64`);
    }
    this.#planes = Array.from({ length: maxClipPlanes }, (_, i) => GL.CLIP_PLANE0 + i);
    this.#framebuffer = framebuffer;

    const { variables } = this;
    for (const plane of this.#planes) variables.define(equationOf(plane), [0, 0, 0, 0], GL.TRANSFORM_BIT);
    for (const name of [...this.#planes, GL.DEPTH_CLAMP]) {
      variables.define(name, [0], GL.TRANSFORM_BIT | GL.ENABLE_BIT, 'switch');
    }
    variables.define(GL.MAX_CLIP_PLANES, [maxClipPlanes]);
    variables.define(GL.CLIP_ORIGIN, [GL.LOWER_LEFT], GL.TRANSFORM_BIT);
    variables.define(GL.CLIP_DEPTH_MODE, [GL.NEGATIVE_ONE_TO_ONE], GL.TRANSFORM_BIT);
    variables.define(GL.DEPTH_RANGE, [0, 1], GL.VIEWPORT_BIT, 'fraction');
    variables.define(GL.VIEWPORT, () => [0, 0, framebuffer?.width ?? 0, framebuffer?.height ?? 0], GL.VIEWPORT_BIT);
    variables.define(GL.FRONT_FACE, [GL.CCW], GL.POLYGON_BIT);
  }

  /** Stores `equation` in eye coordinates, by the modelview matrix of this moment. A singular one leaves it as given. */
  clipPlane(plane: number, equation: ArrayLike<number>): void {
    const [a, b, c, d] = copyNumbers('clipPlane: equation', equation, 4);
    if (!this.admits(this.#planes.includes(plane))) return;
    const m = matrixFrom((out) => mat4.invert(out, this.variables.get(GL.MODELVIEW_MATRIX)));
    // Adding 0 turns −0 into 0.
    const inEyeSpace = [0, 4, 8, 12].map((at) => a * m[at] + b * m[at + 1] + c * m[at + 2] + d * m[at + 3] + 0);
    this.variables.set(equationOf(plane), inEyeSpace);
  }

  /** The plane in eye coordinates, written to `out` or to a new array. An error leaves `out` as it is. */
  getClipPlane(plane: number): number[];
  getClipPlane<Out extends { [index: number]: number; length: number }>(plane: number, out: Out): Out;
  getClipPlane(plane: number, out = [0, 0, 0, 0]): number[] {
    if (typeof out !== 'object' || !(out?.length >= 4 || Array.isArray(out))) {
      throw new TypeError('getClipPlane: out must have room for 4 numbers');
    }
    return this.admits(this.#planes.includes(plane)) ? Object.assign(out, this.variables.get(equationOf(plane))) : out;
  }

  /** `origin` is `LOWER_LEFT` or `UPPER_LEFT`, and `depthMode` is `NEGATIVE_ONE_TO_ONE` or `ZERO_TO_ONE`. */
  clipControl(origin: number, depthMode: number): void {
    const isOrigin = origin === GL.LOWER_LEFT || origin === GL.UPPER_LEFT;
    const isDepthMode = depthMode === GL.NEGATIVE_ONE_TO_ONE || depthMode === GL.ZERO_TO_ONE;
    if (!this.admits(isOrigin && isDepthMode)) return;
    this.variables.set(GL.CLIP_ORIGIN, [origin]);
    this.variables.set(GL.CLIP_DEPTH_MODE, [depthMode]);
  }

  /** Both are clamped to [0, 1]. `near` may equal or exceed `far`. */
  depthRange(near: number, far: number): void {
    checkScalars('depthRange', { near, far });
    if (this.admits()) this.variables.set(GL.DEPTH_RANGE, [saturate(near), saturate(far)]);
  }

  /** In whole pixels from the lower left, under either origin. It may reach beyond the framebuffer. */
  viewport(x: number, y: number, width: number, height: number): void {
    const box = this.rectangle('viewport', x, y, width, height);
    if (!box) return;
    const place = box.slice(0, 2).map((value) => clamp(value, -2 * MAX_VIEWPORT, 2 * MAX_VIEWPORT - 1));
    const size = box.slice(2).map((value) => Math.min(value, MAX_VIEWPORT));
    this.variables.set(GL.VIEWPORT, [...place, ...size]);
  }

  frontFace(winding: number): void {
    this.choose(GL.FRONT_FACE, winding, [GL.CW, GL.CCW]);
  }

  /**
   * What to pass to a cut's `encode`, in new arrays. `encode` never refuses them: if a matrix or an enabled plane is
   * not finite, they remove everything.
   */
  encodeOptions(): ClipArguments {
    const { variables } = this;
    const model = [...variables.get(GL.MODELVIEW_MATRIX)];
    const viewProjection = [...variables.get(GL.PROJECTION_MATRIX)];
    const planes = this.#planes
      .filter((plane) => variables.is(plane))
      .map((plane) => [...variables.get(equationOf(plane))]);
    const finite = fitsFloats(product(viewProjection, model)) && planes.flat().every(Number.isFinite);
    return {
      planes: finite ? planes : [[0, 0, 0, -1]],
      model: finite ? model : [...IDENTITY],
      viewProjection: finite ? viewProjection : [...IDENTITY],
      depthMode: variables.is(GL.CLIP_DEPTH_MODE, GL.ZERO_TO_ONE) ? 'zero-to-one' : 'negative-one-to-one',
      depthClip: !variables.is(GL.DEPTH_CLAMP),
    };
  }

  /** What a render pass into the `framebuffer` of the options needs to rasterize by this state. */
  rasterState(): RasterState {
    if (!this.#framebuffer) throw new TypeError('rasterState: the ClipState was made without the option framebuffer');
    return rasterStateOf(this.variables, this.#framebuffer);
  }
}
