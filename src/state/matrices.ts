import { mat4 } from 'gl-matrix';
import { checkScalars, copyNumbers } from './arguments.js';
import { GL } from './constants.js';
import { StateMachine } from './machine.js';
import type { Values } from './variables.js';

const MAX_MATRIX_STACK_DEPTH = 32;

export const IDENTITY: Values = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** Runs a gl-matrix function into a plain array, which keeps doubles. If it gives up, the result is the identity. */
export function matrixFrom(write: (out: number[]) => unknown): number[] {
  const out = [...IDENTITY];
  write(out);
  return out;
}

export const product = (a: Values, b: Values): number[] => matrixFrom((out) => mat4.multiply(out, a, b));

/** OpenGL's modelview and projection stacks, in doubles. Matrices are column-major. */
export class MatrixState extends StateMachine {
  readonly #modelviewStack: Values[] = [];
  readonly #projectionStack: Values[] = [];

  constructor() {
    super();
    this.variables.define(GL.MATRIX_MODE, [GL.MODELVIEW], GL.TRANSFORM_BIT);
    this.variables.define(GL.MODELVIEW_MATRIX, IDENTITY);
    this.variables.define(GL.PROJECTION_MATRIX, IDENTITY);
  }

  matrixMode(mode: number): void {
    this.choose(GL.MATRIX_MODE, mode, [GL.MODELVIEW, GL.PROJECTION]);
  }

  loadIdentity(): void {
    this.loadMatrix(IDENTITY);
  }

  loadMatrix(matrix: ArrayLike<number>): void {
    const values = copyNumbers('loadMatrix: matrix', matrix, 16);
    if (this.admits()) this.variables.set(this.#current, values);
  }

  multMatrix(matrix: ArrayLike<number>): void {
    this.#multiply(copyNumbers('multMatrix: matrix', matrix, 16));
  }

  /** Each stack holds 32 matrices, the current one included. */
  pushMatrix(): void {
    if (!this.admits(this.#stack.length + 1 < MAX_MATRIX_STACK_DEPTH, GL.STACK_OVERFLOW)) return;
    this.#stack.push(this.variables.get(this.#current));
  }

  popMatrix(): void {
    if (this.admits(this.#stack.length > 0, GL.STACK_UNDERFLOW)) this.variables.set(this.#current, this.#stack.pop()!);
  }

  translate(x: number, y: number, z: number): void {
    checkScalars('translate', { x, y, z });
    this.#multiply([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1]);
  }

  scale(x: number, y: number, z: number): void {
    checkScalars('scale', { x, y, z });
    this.#multiply([x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0, 0, 0, 0, 1]);
  }

  /** Counter-clockwise about the axis, in degrees. A zero axis turns nothing. */
  rotate(angle: number, x: number, y: number, z: number): void {
    checkScalars('rotate', { angle, x, y, z });
    const length = Math.hypot(x, y, z) || 1;
    const axis = [x / length, y / length, z / length];
    this.#multiply(matrixFrom((out) => mat4.fromRotation(out, (angle * Math.PI) / 180, axis)));
  }

  /** Maps depth to [−1, 1] in either depth mode, as OpenGL does. */
  frustum(left: number, right: number, bottom: number, top: number, near: number, far: number): void {
    checkScalars('frustum', { left, right, bottom, top, near, far });
    const invalid = left === right || bottom === top || near === far || near <= 0 || far <= 0;
    if (!this.admits(!invalid, GL.INVALID_VALUE)) return;
    this.#multiply(matrixFrom((out) => mat4.frustum(out, left, right, bottom, top, near, far)));
  }

  /** Maps depth to [−1, 1] in either depth mode, as OpenGL does. */
  ortho(left: number, right: number, bottom: number, top: number, near: number, far: number): void {
    checkScalars('ortho', { left, right, bottom, top, near, far });
    if (!this.admits(left !== right && bottom !== top && near !== far, GL.INVALID_VALUE)) return;
    this.#multiply(matrixFrom((out) => mat4.ortho(out, left, right, bottom, top, near, far)));
  }

  /** The name of the matrix that the calls change. */
  get #current(): number {
    return this.variables.is(GL.MATRIX_MODE, GL.MODELVIEW) ? GL.MODELVIEW_MATRIX : GL.PROJECTION_MATRIX;
  }

  get #stack(): Values[] {
    return this.#current === GL.MODELVIEW_MATRIX ? this.#modelviewStack : this.#projectionStack;
  }

  #multiply(matrix: Values): void {
    if (this.admits()) this.variables.set(this.#current, product(this.variables.get(this.#current), matrix));
  }
}
