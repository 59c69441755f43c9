import { checkScalars, clamp } from './arguments.js';
import { GL } from './constants.js';
import { Variables } from './variables.js';
import type { Rectangle } from './window.js';

const MAX_ATTRIB_STACK_DEPTH = 16;
const MAX_INT = 2 ** 31 - 1;

const toInteger = (value: number): number => clamp(value, -MAX_INT - 1, MAX_INT) | 0;

const Constants = class {
  constructor() {
    Object.assign(this, GL);
  }
} as new () => typeof GL;

/** What all of OpenGL's state has in common: the error flag, Begin/End, switches, queries and the attribute stack. */
export class StateMachine extends Constants {
  /** @internal */
  protected readonly variables = new Variables();
  /** @internal The mode of the open `begin`. */
  protected primitiveMode?: number;
  #error: number = GL.NO_ERROR;

  /** The first error since the last call, or `NO_ERROR`. */
  getError(): number {
    if (!this.admits()) return GL.NO_ERROR;
    const error = this.#error;
    this.#error = GL.NO_ERROR;
    return error;
  }

  /** Until `end`, every call but `vertex` and `color` is `INVALID_OPERATION`. */
  begin(mode: number): void {
    if (this.admits(Number.isInteger(mode) && mode >= GL.POINTS && mode <= GL.POLYGON)) this.primitiveMode = mode;
  }

  end(): void {
    if (this.primitiveMode === undefined) this.raise(GL.INVALID_OPERATION);
    this.primitiveMode = undefined;
  }

  enable(capability: number): void {
    if (this.#admitsSwitch(capability)) this.variables.set(capability, [1]);
  }

  disable(capability: number): void {
    if (this.#admitsSwitch(capability)) this.variables.set(capability, [0]);
  }

  isEnabled(capability: number): boolean {
    return this.#admitsSwitch(capability) && this.variables.is(capability);
  }

  /** A new array. On an error it holds zeros. */
  getDoublev(name: number): number[] {
    const admitted = this.admits(name > 0 && this.variables.definitions.has(name));
    return this.variables.get(name).map((value) => (admitted ? value : 0));
  }

  /** Like `getDoublev`, rounded. Depths and colours are scaled so that 1 is the largest integer. */
  getIntegerv(name: number): number[] {
    const isFraction = this.variables.definitions.get(name)?.kind === 'fraction';
    return this.getDoublev(name).map((value) =>
      toInteger(isFraction ? Math.fround(value) * MAX_INT : Math.round(value)),
    );
  }

  /** Saves the groups of state in `mask`, such as `TRANSFORM_BIT | VIEWPORT_BIT`. The stack holds 16. */
  pushAttrib(mask: number): void {
    checkScalars('pushAttrib', { mask });
    if (this.admits(this.variables.stack.length < MAX_ATTRIB_STACK_DEPTH, GL.STACK_OVERFLOW)) this.variables.push(mask);
  }

  popAttrib(): void {
    if (this.admits() && !this.variables.pop()) this.raise(GL.STACK_UNDERFLOW);
  }

  /** @internal Whether a call may go ahead: outside Begin/End, and `valid`. If not, it raises the error. */
  protected admits(valid = true, error: number = GL.INVALID_ENUM): boolean {
    const outside = this.primitiveMode === undefined;
    if (!outside || !valid) this.raise(outside ? error : GL.INVALID_OPERATION);
    return outside && valid;
  }

  /** @internal */
  protected raise(error: number): void {
    this.#error ||= error;
  }

  /** @internal Sets a variable that takes one of a few names. */
  protected choose(name: number, value: number, choices: readonly number[]): void {
    if (this.admits(choices.includes(value))) this.variables.set(name, [value]);
  }

  /** @internal The arguments of `call` as integers, unless it is not admitted. */
  protected rectangle(call: string, x: number, y: number, width: number, height: number): Rectangle | undefined {
    checkScalars(call, { x, y, width, height });
    const box = [x, y, width, height].map(toInteger) as Rectangle;
    return this.admits(box[2] >= 0 && box[3] >= 0, GL.INVALID_VALUE) ? box : undefined;
  }

  #admitsSwitch(name: number): boolean {
    return this.admits(this.variables.definitions.get(name)?.kind === 'switch');
  }
}
