// Checks the options of one draw, and works out what the shaders need of the camera.
import { PlaneStyle, Style } from '../../wgsl/draw-caps/draw.wgsl?layout';
import { determinantOf } from '../base/affine.js';
import { checkNumbers } from '../base/check.js';
import { IDENTITY, type Matrix, multiply, rowOf } from '../base/matrix.js';
import { advance, cross, dot, norm, pointAt, unit } from '../base/vector.js';
import { type EncodeView, unitPlanesOf } from '../planes/view.js';
import type { CapsDrawOptions } from './types.js';

export interface Look {
  /** A `Style` struct. */
  readonly style: Float32Array;
  /** For each user plane, whether its caps are seen from the side that was cut away. */
  readonly seenFromFront: boolean[];
}

function checkRange(name: string, value: number, least: number, most = Number.MAX_VALUE): void {
  if (!(value >= least && value <= most)) throw new RangeError(`caps.draw: ${name} is ${value}, which is out of range`);
}

/** The eye as a homogeneous point, with the sign for which a plane's value there is positive on the eye's side. */
function eyeOf(matrix: Matrix, nearer: number): number[] {
  const [x, y, z, w] = [0, 1, 2, 3].map((row) => rowOf(matrix, row));
  const eye = [0, 1, 2, 3].map((k) => dot(x.toSpliced(k, 1), cross(y.toSpliced(k, 1), w.toSpliced(k, 1))) * (-1) ** k);
  const sign = Math.sign(dot(z, eye) + z[3] * eye[3]) * nearer;
  return eye.map((value) => value * sign);
}

/** The normal of a plane of the mesh after `model`, up to its length. It turns around if `model` mirrors. */
function normalAfter(model: Matrix, plane: number[]): number[] {
  const axes = [0, 4, 8].map((column) => pointAt(model, column));
  return axes.reduce((sum, _, k) => advance(sum, cross(axes[(k + 1) % 3], axes[(k + 2) % 3]), plane[k]), [0, 0, 0]);
}

export function lookOf(options: CapsDrawOptions, view: EncodeView, nearer: number): Look {
  const { viewProjection, width, height, hatch = 0, outlineWidth = 0, outlineColor = [0, 0, 0], shading = 0 } = options;
  checkNumbers('caps.draw: viewProjection', viewProjection, 16);
  checkNumbers('caps.draw: outlineColor', outlineColor, 3);
  checkRange('width', width, 1);
  checkRange('height', height, 1);
  checkRange('hatch', hatch, 0);
  checkRange('outlineWidth', outlineWidth, 0);
  checkRange('shading', shading, 0, 1);

  const matrix = multiply(viewProjection, view.model);
  const rows = [0, 1, 2, 3].map((row) => rowOf(viewProjection, row));
  const forward = unit(cross(rows[0], rows[1]));
  const pixel = 2 / (height * norm(rows[1]));
  const planes = unitPlanesOf(view).slice(view.viewPlaneCount);

  const style = new Float32Array(Style.words);
  style.set(matrix, Style.matrix);
  rows.forEach((row, k) => (style[Style.sight + k] = dot(row, forward) * pixel));
  style.set(outlineColor, Style.outlineColor);
  style.set([width, height], Style.size);
  style[Style.outlineWidth] = outlineWidth;
  style[Style.hatch] = hatch;
  style[Style.nearer] = nearer;
  style[Style.shading] = shading;
  style.set(forward, Style.forward);
  style.set(view.origin, Style.origin);
  style.set(multiply(view.model, [...IDENTITY.slice(0, 12), ...view.origin, 1]), Style.model);
  const outward = determinantOf(view.model) < 0 === view.keepOutside ? -1 : 1;
  planes.forEach((plane, k) => {
    const at = Style.planes + k * PlaneStyle.words;
    style.set(unit(normalAfter(view.model, plane), outward), at + PlaneStyle.normal);
    new Uint32Array(style.buffer)[at + PlaneStyle.id] = view.planeIds[k];
  });

  const eye = eyeOf(matrix, nearer);
  return { style, seenFromFront: planes.map((plane) => dot(plane, eye) + plane[3] * eye[3] < 0 !== view.keepOutside) };
}
