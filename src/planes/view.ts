// Turns the arguments of `encode` into planes in the mesh's space. It works in doubles, so a model that its matrix
// places far away is cut as exactly as one at the origin.
import { SNAP } from '../../wgsl/lib/plane.wgsl?layout';
import { MAX_USER_PLANES } from '../../wgsl/lib/sizes.wgsl?layout';
import { TRANSLATION } from '../base/affine.js';
import { HIGH } from '../base/boxes.js';
import { checkChoice, checkNumbers } from '../base/check.js';
import { IDENTITY, type Matrix, multiply, rowOf } from '../base/matrix.js';
import { dot, norm, pointAt, subtract, type Vector } from '../base/vector.js';
import type { Extent } from '../mesh/extent.js';
import { type ClipPlane, INSIDE, sideOfBox } from './box-test.js';
import type { EncodeOptions, Plane } from './types.js';

/** What to cut some geometry by, in its own space. */
export interface View extends Extent {
  /** Those of the view volume, then the user's. Planes that keep the whole box are left out. */
  readonly planes: readonly ClipPlane[];
  readonly viewPlaneCount: number;
  /** For each user plane in `planes`, its index in the argument. */
  readonly planeIds: readonly number[];
  readonly keepOutside: boolean;
}

/** The view of a whole encode. */
export interface EncodeView extends View {
  readonly model: readonly number[];
  /** `viewProjection · model`. */
  readonly matrix: readonly number[];
}

/** A sum this much smaller than its terms is rounding noise: of doubles, and of matrices that were floats. */
const DOUBLE_NOISE = 2 ** -48;
const FLOAT_NOISE = 2 ** -23;
/** Half an ulp: how well a position far from zero was stored. */
const STORED = 2 ** -24;
/** An instance's translation is taken to be rounded up to this many times its size. */
const TRUSTED_SIZES = 128;
/** Below the largest float, with room for a sum. */
const FARTHEST = 1e38;

function viewVolume(matrix: Matrix, { depthMode, depthClip = true }: EncodeOptions): number[][] {
  const [x, y, z, w] = [0, 1, 2, 3].map((row) => rowOf(matrix, row));
  const side = (row: number[], sign: number): number[] => w.map((value, k) => value + sign * row[k]);
  const depth = depthClip ? [depthMode === 'negative-one-to-one' ? side(z, 1) : z, side(z, -1)] : [];
  return [...depth, side(x, 1), side(x, -1), side(y, 1), side(y, -1)];
}

/** The same plane with coefficients near 1, so that products with them stay finite. A power of two changes no bit. */
function rescaled(plane: Plane): number[] {
  const given = Array.from(plane);
  const unit = 2 ** Math.min(Math.max(-Math.round(Math.log2(Math.max(...given.map(Math.abs)))), -1000), 1000);
  return given.map((value) => value * unit);
}

/** The plane before `matrix`. Noise is flushed to zero, so that a plane turned with a model stays in its faces. */
function pullBack(plane: readonly number[], matrix: Matrix, normalNoise: number): number[] {
  const pulled = [0, 0, 0, 0];
  for (let column = 0; column < 4; column++) {
    let sum = 0;
    let size = 0;
    for (let row = 0; row < 4; row++) {
      const term = plane[row] * matrix[column * 4 + row];
      sum += term;
      size += Math.abs(term);
    }
    if (Math.abs(sum) > size * (column < 3 ? normalNoise : DOUBLE_NOISE)) pulled[column] = sum;
  }
  return pulled;
}

/** `slack` is a value of the exact plane that is to count as zero. */
function rounded(exact: readonly number[], [x, y, z]: readonly number[], slack = 0): ClipPlane {
  const [a, b, c, d] = exact;
  const scale = Math.max(Math.abs(a), Math.abs(b), Math.abs(c)) || Math.abs(d) || 1;
  const scaled = (value: number): number => (Math.abs(value) < scale * DOUBLE_NOISE ? 0 : Math.fround(value / scale));
  const offset = (d + a * x + b * y + c * z) / scale;
  const equation = [scaled(a), scaled(b), scaled(c), Math.fround(Math.min(Math.max(offset, -FARTHEST), FARTHEST))];
  const farthest = Math.max(Math.abs(equation[0] * x), Math.abs(equation[1] * y), Math.abs(equation[2] * z));
  return { equation, tolerance: Math.fround(farthest * STORED + slack / scale), exact };
}

/** Whether two planes differ by rounding alone. The same plane twice must not make two caps. */
const coincide = (a: ClipPlane, b: ClipPlane): boolean =>
  a.equation.every((value, k) => Math.abs(value - b.equation[k]) <= 2 * FLOAT_NOISE * Math.abs(value));

function check({ planes = [], model, viewProjection, depthMode, keep }: EncodeOptions): void {
  if (!Array.isArray(planes)) throw new TypeError('encode: planes must be an array of [a, b, c, d]');
  if (planes.length > MAX_USER_PLANES) {
    throw new RangeError(`encode: planes has ${planes.length} entries, but the limit is ${MAX_USER_PLANES}`);
  }
  for (let i = 0; i < planes.length; i++) checkNumbers(`encode: planes[${i}]`, planes[i], 4);
  if (model !== undefined) checkNumbers('encode: model', model, 16);
  if (viewProjection !== undefined) checkNumbers('encode: viewProjection', viewProjection, 16);
  if (depthMode !== undefined) checkChoice('encode: depthMode', depthMode, ['zero-to-one', 'negative-one-to-one']);
  if (keep !== undefined) checkChoice('encode: keep', keep, ['inside', 'outside']);
}

/** The same in doubles. Planes that are one to a wide assembly may be far apart to its instances. */
function coincideExactly({ exact: a }: ClipPlane, { exact: b }: ClipPlane): boolean {
  const scale = norm(a) / norm(b);
  return a.every((value, k) => Math.abs(value - b[k] * scale) <= DOUBLE_NOISE * Math.abs(value));
}

export function viewOf(options: EncodeOptions, extent: Extent, isInstanced = false): EncodeView {
  const isSame = isInstanced ? coincideExactly : coincide;
  check(options);
  const { model = IDENTITY, viewProjection } = options;
  const { box, origin, wRange } = extent;
  const inMeshSpace = (plane: Plane, noise: number): ClipPlane => {
    const pulled = pullBack(rescaled(plane), model, noise);
    if (!pulled.every(Number.isFinite)) throw tooLarge();
    return rounded(pulled, origin);
  };
  const matters = (plane: ClipPlane): boolean => !box || sideOfBox(plane, extent, box, 0) !== INSIDE;

  const planes = (viewProjection ? viewVolume(viewProjection, options) : [])
    .map((plane) => inMeshSpace(plane, DOUBLE_NOISE))
    .filter(matters);
  const viewPlaneCount = planes.length;
  const planeIds: number[] = [];
  options.planes?.forEach((given, id) => {
    const plane = inMeshSpace(given, FLOAT_NOISE);
    const repeats = planes.some((other, k) => k >= viewPlaneCount && isSame(other, plane));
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
    keepOutside: options.keep === 'outside',
    model: Array.from(model),
    matrix: multiply(viewProjection ?? IDENTITY, model),
  };
}

/**
 * How far the rounding of an instance's matrix to floats may have moved its faces across a plane. A face that the caller
 * put in the plane must count as in it. Far from the origin the matrix is trusted, as it may well be exact.
 */
function slackOf(plane: readonly number[], matrix: Matrix, { box, origin }: Extent): number {
  if (!box) return 0;
  let [reach, size, distance] = [0, 0, 0];
  for (let row = 0; row < 3; row++) {
    const weight = Math.abs(plane[row]);
    distance += weight * Math.abs(matrix[TRANSLATION + row]);
    for (let k = 0; k < 3; k++) {
      const farthest = Math.max(Math.abs(box[k] - origin[k]), Math.abs(box[HIGH + k] - origin[k]));
      reach += weight * Math.abs(matrix[k * 4 + row]) * farthest;
      size += Math.abs(matrix[k * 4 + row]) * (box[HIGH + k] - box[k]);
    }
  }
  const steepest = Math.max(Math.abs(plane[0]), Math.abs(plane[1]), Math.abs(plane[2]));
  return 2 * FLOAT_NOISE * (reach + Math.min(distance, TRUSTED_SIZES * size * steepest));
}

/** Those of an assembly's planes that `matter` to an instance, in the space of its part, which has this `extent`. */
export function viewOfInstance(
  view: View,
  matrix: Matrix,
  extent: Extent,
  matter: (plane: ClipPlane) => boolean,
): View {
  const { box, origin, wRange } = extent;
  const planes: ClipPlane[] = [];
  const planeIds: number[] = [];
  view.planes.forEach((given, k) => {
    if (!matter(given)) return;
    const isUsers = k >= view.viewPlaneCount;
    const exact = pullBack(given.exact, matrix, isUsers ? FLOAT_NOISE : DOUBLE_NOISE);
    const plane = rounded(exact, origin, isUsers ? slackOf(given.exact, matrix, extent) : 0);
    if (planes.some((other, i) => i >= planes.length - planeIds.length && coincide(other, plane))) return;
    planes.push(plane);
    if (isUsers) planeIds.push(view.planeIds[k - view.viewPlaneCount]);
  });
  const viewPlaneCount = planes.length - planeIds.length;
  return { box, origin, wRange, planes, viewPlaneCount, planeIds, keepOutside: view.keepOutside };
}

export const tooLarge = (): RangeError =>
  new RangeError('encode: model or viewProjection is so large that the result is not finite');

/** All the view's planes for positions as they are, with unit normals where they have one. */
export function unitPlanesOf({ planes, origin }: View): number[][] {
  return planes.map(({ equation }) =>
    [...pointAt(equation, 0), equation[3] - dot(equation, origin)].map((value) => value / (norm(equation) || 1)),
  );
}

/** How far off a plane the GPU may put a point near `point`: twice its snap, and the rounding of storage. */
export const noiseAt = ({ origin, planes }: View, point: Vector): number =>
  norm(subtract(point, origin)) * 2 * SNAP +
  planes.reduce((most, { tolerance }) => Math.max(most, tolerance), norm(origin) * STORED);
