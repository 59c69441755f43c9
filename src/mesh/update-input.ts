// Checks the arguments of `mesh.update`.
import { checkBytes, checkFinite } from '../base/check.js';
import { finish } from '../base/task.js';
import { Usage } from '../gpu/allocation.js';
import type { Field, MeshFormat } from './input.js';
import { spellSource, spellUpdate } from './options.js';
import type { ArrayRange, BufferRange, MeshUpdate, VertexArray, VertexSource } from './types.js';
import { columnOf, positionColumnOf, rangeOfArray, unpacking, type Words } from './vertex-array.js';

/** The new values of each field, by where they come from. */
export interface CheckedUpdate {
  readonly arrays: Map<Field, Words>;
  readonly buffers: Map<Field, Required<BufferRange>>;
}

function rangeOf(source: VertexSource): BufferRange | undefined {
  if (!source || typeof source !== 'object' || ArrayBuffer.isView(source)) return undefined;
  return 'usage' in source ? { buffer: source } : (source as BufferRange).buffer && (source as BufferRange);
}

function wordsFor(what: string, field: Field, isPosition: boolean, range: ArrayRange, vertexCount: number): Words {
  const { data, offset, stride, normalized = field.normalized } = range;
  const check = isPosition ? positionColumnOf : columnOf;
  const column = check(what, { data, offset, stride, normalized }, field.size, vertexCount);
  if (column.type !== field.type) throw new TypeError(`${what} gives ${column.type}, but the mesh has ${field.type}`);
  const words = finish(unpacking(column));
  if (isPosition) checkFinite(what, words);
  return words;
}

export function checkUpdate(
  data: MeshUpdate,
  { fields, vertexCount }: MeshFormat,
  device: GPUDevice,
  encoder?: GPUCommandEncoder,
): CheckedUpdate {
  spellUpdate('mesh.update', data);
  const checked: CheckedUpdate = { arrays: new Map(), buffers: new Map() };
  const add = (what: string, field: Field | undefined, source: VertexSource): void => {
    if (!field) throw new TypeError(`${what} is not an attribute of the mesh`);
    const range = rangeOf(source);
    if (range?.buffer !== source) spellSource(what, source);
    if (!range) {
      const array = rangeOfArray(source as VertexArray | ArrayRange);
      checked.arrays.set(field, wordsFor(what, field, field === fields[0], array, vertexCount));
      return;
    }
    const { buffer, offset = 0, stride = field.size * 4 } = range;
    if (!encoder) throw new TypeError(`${what} is a GPU buffer, so it needs an encoder`);
    if (!(buffer.usage & Usage.STORAGE)) throw new TypeError(`${what} lacks STORAGE usage`);
    if (!(offset >= 0 && offset % 4 === 0 && stride >= field.size * 4 && stride % 4 === 0)) {
      throw new RangeError(`${what} has offset ${offset} and stride ${stride}, which do not suit ${field.size} values`);
    }
    const end = offset + (vertexCount - 1) * stride + field.size * 4;
    checkBytes(what, end, buffer.size, 'the size of the buffer');
    checkBytes(what, end, device.limits.maxStorageBufferBindingSize, 'maxStorageBufferBindingSize');
    checked.buffers.set(field, { buffer, offset, stride });
  };

  if (data.positions !== undefined) add('update: positions', fields[0], data.positions);
  for (const [name, source] of Object.entries(data.attributes ?? {})) {
    const field = fields.slice(1).find((attribute) => attribute.name === name);
    add(`update: attributes.${name}`, field, source);
  }
  return checked;
}
