// The stored form of a view. docs/viewer.md describes it; files that were written must stay readable.
import type { Unit } from '../../files/model.js';
import type { Camera } from '../camera/camera.js';
import type { Vec3 } from '../math/vec3.js';
import { UNITS } from '../model/units.js';
import { PART_STATES, type PartState } from '../parts/state.js';
import { nodesIn, type Mask } from '../parts/tree.js';
import { MAX_PLANES, type CutPlane } from '../planes/state.js';

const FORMAT = 'webgpu-clip-view';
const VERSION = 1;

/** The first and the last of some nodes that follow each other. */
export type Run = [first: number, last: number];

export interface SavedView {
  /** `parts` and `checksum` tell whether the numbers of the nodes still mean the same. */
  model: { name: string; parts: number; checksum: number };
  /** Add this to a point to get the file's coordinates. */
  origin: Vec3;
  unit?: Unit;
  camera: Camera;
  planes: CutPlane[];
  inverted: boolean;
  parts: Record<PartState, Run[]>;
  explosion: number;
}

export function runsOf(mask: Mask): Run[] {
  const runs: Run[] = [];
  for (const node of nodesIn(mask)) {
    if (mask[node - 1]) runs.at(-1)![1] = node;
    else runs.push([node, node]);
  }
  return runs;
}

export function maskOf(runs: Run[], length: number): Mask {
  return runs.reduce((mask, [first, last]) => mask.fill(1, first, last + 1), new Uint8Array(length));
}

/** The 32-bit FNV-1a hash of the names in UTF-8, with a line feed between them. */
export function checksumOf(names: string[]): number {
  const [offsetBasis, prime] = [0x811c9dc5, 0x01000193];
  const bytes = new TextEncoder().encode(names.join('\n'));
  return bytes.reduce((hash, byte) => Math.imul(hash ^ byte, prime), offsetBasis) >>> 0;
}

export const writeView = (view: SavedView): string =>
  `${JSON.stringify({ format: FORMAT, version: VERSION, ...view })}\n`;

/** Gives a value of the file as a `T`, or throws an error that names it by its path. */
type Reader<T> = (value: unknown, path: string) => T;

const valid =
  <T>(expected: string, test: (value: T) => boolean): Reader<T> =>
  (value, path) => {
    if (!test(value as T)) throw new Error(`${path} must be ${expected}`);
    return value as T;
  };

const record =
  <T>(fields: { [Name in keyof T]: Reader<T[Name]> }): Reader<T> =>
  (value, path) => {
    const object = valid<Record<string, unknown>>('an object', (it) => it instanceof Object)(value, path);
    const entries = Object.entries<Reader<unknown>>(fields);
    return Object.fromEntries(entries.map(([name, read]) => [name, read(object[name], `${path}.${name}`)])) as T;
  };

const listOf =
  <T>(read: Reader<T>): Reader<T[]> =>
  (value, path) =>
    valid<unknown[]>('a list', Array.isArray)(value, path).map((item, index) => read(item, `${path}[${index}]`));

/** Within what the GPU's floats can hold. */
const isNumber = (value: number): boolean => typeof value === 'number' && Number.isFinite(Math.fround(value));
const isIndex = (value: number): boolean => Number.isInteger(value) && value >= 0;
const isVector = (value: Vec3): boolean => Array.isArray(value) && value.length === 3 && value.every(isNumber);

const flag = valid<boolean>('true or false', (value) => typeof value === 'boolean');
const index = valid('a whole number', isIndex);
const vector = valid('three numbers', isVector);
const within = (least: number, most: number): Reader<number> =>
  valid(`a number from ${least} to ${most}`, (value) => isNumber(value) && value >= least && value <= most);
const runs = listOf(
  valid<Run>('a first and a last index', (run) => Array.isArray(run) && run.length === 2 && run.every(isIndex)),
);

const readFields = record<SavedView>({
  model: record({ name: valid<string>('text', (name) => typeof name === 'string'), parts: index, checksum: index }),
  origin: vector,
  unit: valid(`one of ${UNITS.join(', ')}`, (unit) => unit === undefined || UNITS.includes(unit)),
  camera: record<Camera>({
    target: vector,
    distance: valid('a number above 0', (distance) => isNumber(distance) && Math.fround(distance) > 0),
    yaw: valid('a number', isNumber),
    pitch: within(-Math.PI / 2, Math.PI / 2),
    up: valid('y or z', (up) => up === 'y' || up === 'z'),
    perspective: flag,
  }),
  planes: listOf(
    record<CutPlane>({
      id: valid(`a whole number from 1 to ${MAX_PLANES}`, (id) => isIndex(id) && id >= 1 && id <= MAX_PLANES),
      normal: valid('a direction', (normal) => isVector(normal) && normal.some(Boolean)),
      point: vector,
      enabled: flag,
    }),
  ),
  inverted: flag,
  parts: record(Object.fromEntries(PART_STATES.map((state) => [state, runs])) as Record<PartState, typeof runs>),
  explosion: within(0, 1),
});

function parse(text: string): { format?: unknown; version?: unknown } | null {
  try {
    return JSON.parse(text);
  } catch {
    throw new Error('it is not JSON, or is cut short');
  }
}

/** Throws the bare cause. Fields that it does not know are ignored, so that adding one needs no new version. */
export function readView(text: string): SavedView {
  const file = parse(text);
  if (file?.format !== FORMAT) throw new Error('it is not a saved view');
  if (file.version !== VERSION)
    throw new Error(`it has version ${file.version}, and this viewer reads version ${VERSION}`);
  const view = readFields(file, 'view');
  if (view.planes.some(({ id }, at) => id <= (view.planes[at - 1]?.id ?? 0))) {
    throw new Error('view.planes must be in the order of their ids, each once');
  }
  return view;
}
