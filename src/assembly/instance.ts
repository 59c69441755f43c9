// Checks what the caller says of an instance.
import { determinantOf } from '../base/affine.js';
import { checkChoice, checkNumbers } from '../base/check.js';
import { IDENTITY, type Matrix } from '../base/matrix.js';
import { spellingCheck } from '../base/spelling.js';
import type { Instance, InstanceChanges } from './types.js';

/** It serves for changes too, which may be the instance itself. */
const spellInstance = spellingCheck<Instance>(
  { part: true, matrix: true, visible: true, clipped: true },
  { isData: true },
);

/** An instance at one time. It never changes, so that a query can answer for an earlier encode. */
export interface InstanceState {
  /** Its place in the caller's list. */
  readonly index: number;
  /** The first part of the solid that it places. */
  readonly body: number;
  readonly matrix: readonly number[];
  readonly mirrored: boolean;
  readonly visible: boolean;
  readonly clipped: boolean;
}

/** A matrix is singular if it leaves this little of the volume that its columns would span at right angles. */
const FLAT = 2 ** -40;
/** The last row may be off by the rounding of floats, as it is after an inversion. */
const ROUNDING = 2 ** -20;
const BOOLEANS = [true, false];

function checkedMatrix(what: string, matrix: Matrix): number[] {
  checkNumbers(what, matrix, 16);
  const m = [...IDENTITY];
  for (let i = 0; i < 16; i++) {
    if (i % 4 < 3) m[i] = matrix[i];
    else if (Math.abs(matrix[i] - m[i]) > ROUNDING)
      throw new RangeError(`${what} is not affine: [${i}] is ${matrix[i]}`);
    if (!Number.isFinite(Math.fround(m[i]))) throw new RangeError(`${what}[${i}] is ${m[i]}, not a finite float`);
  }
  const length = (at: number): number => Math.sqrt(m[at] ** 2 + m[at + 1] ** 2 + m[at + 2] ** 2);
  if (Math.abs(determinantOf(m)) <= FLAT * length(0) * length(4) * length(8)) {
    throw new RangeError(`${what} is singular. To hide an instance, set visible: false`);
  }
  return m;
}

/** `what` goes before the name of a field in an error. */
export function changed(what: string, state: InstanceState, changes: InstanceChanges): InstanceState {
  spellInstance('an instance', changes);
  const { visible = state.visible, clipped = state.clipped } = changes;
  checkChoice(`${what}visible`, visible, BOOLEANS);
  checkChoice(`${what}clipped`, clipped, BOOLEANS);
  const matrix = changes.matrix === undefined ? state.matrix : checkedMatrix(`${what}matrix`, changes.matrix);
  return { index: state.index, body: state.body, matrix, mirrored: determinantOf(matrix) < 0, visible, clipped };
}

export function checkIndex(what: string, value: number, count: number, things: string): void {
  if (!Number.isInteger(value) || value < 0 || value >= count) {
    throw new RangeError(`${what} is ${String(value)}, not one of the ${count} ${things}`);
  }
}

/** `bodies` has the body of each of the mesh's parts. */
export function statesOf(instances: readonly Instance[], bodies: Uint32Array): InstanceState[] {
  return Array.from(instances, (instance: Instance | undefined, index) => {
    const what = `createAssembly: instances[${index}].`;
    checkIndex(`${what}part`, instance?.part as number, bodies.length, 'parts');
    const body = bodies[instance!.part];
    return changed(what, { index, body, matrix: IDENTITY, mirrored: false, visible: true, clipped: true }, instance!);
  });
}
