// Turns the arguments of `encode` into planes in the mesh's space. It works in doubles, so a model that its matrix
// places far away is cut as exactly as one at the origin.
import { gaugeOf, sideOfBox } from './box-side.js';
import { checkChoice, checkNumbers } from '../base/check.js';
import { floatsOf, MAX_PLANES, Params } from './layout.js';
import { IDENTITY, multiply, rowOf } from '../base/matrix.js';
import type { EncodeOptions, Matrix, Plane } from './types.js';

/** What the CPU knows of where a mesh lies. */
export interface Extent {
  /** Null when positions come from a GPU buffer. */
  readonly box: Float32Array | null;
  /** Subtracted from positions before use. It is not zero only for a small mesh far away, where that is exact. */
  readonly origin: readonly number[];
  readonly wRange: readonly number[];
}

export interface View extends Extent {
  /** Those of the view volume, then the user's. Relative to `origin`, rounded to floats, and none keeps the whole box. */
  readonly planes: readonly number[][];
  readonly viewPlaneCount: number;
  /** For each user plane in `planes`, its index in the argument. */
  readonly planeIds: readonly number[];
  /** Whether every plane lies across an axis of the mesh. */
  readonly acrossAxes: boolean;
  readonly keepOutside: boolean;
  /** No part is longer than this along an axis. */
  readonly partSize: number;
  readonly model: readonly number[];
  /** `viewProjection · model`. */
  readonly matrix: readonly number[];
}

/** A sum this much smaller than its terms is rounding noise: of doubles, and of matrices that were floats. */
const DOUBLE_NOISE = 2 ** -48;
const FLOAT_NOISE = 2 ** -23;
/** Below the largest float, with room for a sum. */
const FARTHEST = 1e38;

export function originOf(box: Float32Array): number[] {
  return [0, 1, 2].map((k) => {
    const centre = Math.fround((box[k] + box[k + 4]) / 2);
    const size = Math.max(box[4] - box[0], box[5] - box[1], box[6] - box[2]);
    return size * 16 < Math.abs(centre) ? centre : 0;
  });
}

function viewVolume(matrix: Matrix, { depthMode, depthClip = true }: EncodeOptions): number[][] {
  const [x, y, z, w] = [0, 1, 2, 3].map((row) => rowOf(matrix, row));
  const side = (row: number[], sign: number): number[] => w.map((value, k) => value + sign * row[k]);
  const depth = depthClip ? [depthMode === 'negative-one-to-one' ? side(z, 1) : z, side(z, -1)] : [];
  return [...depth, side(x, 1), side(x, -1), side(y, 1), side(y, -1)];
}

/**
 * The plane before `model`, scaled so that its normal's largest component is ±1. Noise is flushed to zero, so that a
 * plane turned together with a model stays in the faces that it was in.
 */
function pullBack(plane: Plane, model: Matrix, origin: readonly number[], normalNoise: number): number[] {
  const given = Array.from(plane);
  // A power of two keeps the products from overflowing and changes no bit.
  const unit = 2 ** Math.min(Math.max(-Math.round(Math.log2(Math.max(...given.map(Math.abs)))), -1000), 1000);
  const pulled = given.map((_, column) => {
    let sum = 0;
    let size = 0;
    for (let row = 0; row < 4; row++) {
      const term = given[row] * unit * model[column * 4 + row];
      sum += term;
      size += Math.abs(term);
    }
    return Math.abs(sum) <= size * (column < 3 ? normalNoise : DOUBLE_NOISE) ? 0 : sum;
  });
  const [a, b, c, d] = pulled;
  const scale = Math.max(Math.abs(a), Math.abs(b), Math.abs(c)) || Math.abs(d) || 1;
  const normal = [a, b, c].map((value) => (Math.abs(value) < scale * DOUBLE_NOISE ? 0 : Math.fround(value / scale)));
  const offset = (d + a * origin[0] + b * origin[1] + c * origin[2]) / scale;
  return [...normal, Math.fround(Math.min(Math.max(offset, -FARTHEST), FARTHEST))];
}

/** Whether two planes differ by rounding alone. The same plane twice must not make two caps. */
const coincide = (a: number[], b: number[]): boolean =>
  a.every((value, k) => Math.abs(value - b[k]) <= 2 * FLOAT_NOISE * Math.abs(value));

function check({ planes = [], model, viewProjection, depthMode, keep }: EncodeOptions): void {
  if (!Array.isArray(planes)) throw new TypeError('encode: planes must be an array of [a, b, c, d]');
  if (planes.length > MAX_PLANES) {
    throw new RangeError(`encode: planes has ${planes.length} entries, but the limit is ${MAX_PLANES}`);
  }
  for (let i = 0; i < planes.length; i++) checkNumbers(`encode: planes[${i}]`, planes[i], 4);
  if (model !== undefined) checkNumbers('encode: model', model, 16);
  if (viewProjection !== undefined) checkNumbers('encode: viewProjection', viewProjection, 16);
  if (depthMode !== undefined) checkChoice('encode: depthMode', depthMode, ['zero-to-one', 'negative-one-to-one']);
  if (keep !== undefined) checkChoice('encode: keep', keep, ['inside', 'outside']);
}

export function viewOf(options: EncodeOptions, extent: Extent, partSize = Infinity): View {
  check(options);
  const { model = IDENTITY, viewProjection } = options;
  const { box, origin, wRange } = extent;
  const matters = (plane: number[]): boolean => !box || sideOfBox(gaugeOf([plane], extent), 0, box, 0, 0) < 1;

  const planes = (viewProjection ? viewVolume(viewProjection, options) : [])
    .map((plane) => pullBack(plane, model, origin, DOUBLE_NOISE))
    .filter(matters);
  const viewPlaneCount = planes.length;
  const planeIds: number[] = [];
  options.planes?.forEach((given, id) => {
    const plane = pullBack(given, model, origin, FLOAT_NOISE);
    const repeats = planes.some((other, k) => k >= viewPlaneCount && coincide(other, plane));
    if (repeats || !matters(plane)) return;
    planes.push(plane);
    planeIds.push(id);
  });
  return {
    box,
    origin,
    wRange,
    planes,
    viewPlaneCount,
    planeIds,
    partSize,
    acrossAxes: planes.every(([a, b, c]) => !(a * b || b * c || c * a)),
    keepOutside: options.keep === 'outside',
    model: Array.from(model),
    matrix: multiply(viewProjection ?? IDENTITY, model),
  };
}

/** The used part of the `Params` struct, with serial 0. The matrix is left out unless the cut transforms. */
export function packView(view: View, transforms: boolean): Uint32Array {
  const words = new Uint32Array(Params.planes + view.planes.length * 4);
  const floats = floatsOf(words);
  words[Params.planeCount] = view.planes.length;
  words[Params.viewPlaneCount] = view.viewPlaneCount;
  words[Params.keepOutside] = +view.keepOutside;
  floats.set(view.origin, Params.origin);
  if (transforms) floats.set(multiply(view.matrix, [...IDENTITY.slice(0, 12), ...view.origin, 1]), Params.matrix);
  view.planes.forEach((plane, k) => floats.set(plane, Params.planes + k * 4));
  if (!floats.subarray(Params.matrix).every(Number.isFinite)) {
    throw new RangeError('encode: model or viewProjection is so large that the result is not finite');
  }
  return words;
}
