// Reads attributes of any type and layout into the plain arrays that the clipper takes.
import { type BufferAttribute, type InterleavedBufferAttribute, IntType } from 'three/webgpu';
import { ARRAYS, type Field } from '../renderer/stand-ins.js';

export type AnyAttribute = BufferAttribute | InterleavedBufferAttribute;

export type Values = Float32Array | Uint32Array | Int32Array;

/** Where these are integers they are quantised measures. Any other integers name things, and are not interpolated. */
const MEASURES = /^(position|normal|tangent|color|uv\d?)$/;

export function fieldOf(name: string, attribute: AnyAttribute): Field {
  const { array, normalized, itemSize } = attribute;
  const size = name === 'position' ? 3 : itemSize;
  const isFloat = array.constructor.name.startsWith('Float') || 'isFloat16BufferAttribute' in attribute || normalized;
  const isMeasure = MEASURES.test(name) && !('gpuType' in attribute && attribute.gpuType === IntType);
  if (isFloat || isMeasure || name === 'position') return { name, size, type: 'float32' };
  return { name, size, type: array.constructor.name.startsWith('Int') ? 'sint32' : 'uint32' };
}

/** Writes `size` values for each of `rows`, `stride` apart. What the attribute lacks is left as it is. */
export function readRows(attribute: AnyAttribute, rows: Uint32Array, size: number, into: Values, stride = size): void {
  // Unlike `getComponent`, these also decode half floats.
  const getters = [attribute.getX, attribute.getY, attribute.getZ, attribute.getW];
  getters.slice(0, Math.min(size, attribute.itemSize)).forEach((get, k) => {
    for (let i = 0; i < rows.length; i++) into[i * stride + k] = get.call(attribute, rows[i]);
  });
}

/** The same memory as another type, so that integers can lie between floats. */
export const viewAs = (type: Field['type'], { buffer, byteOffset, length }: Values): Values =>
  new ARRAYS[type](buffer as ArrayBuffer, byteOffset, length);

export const versionOf = (attribute: AnyAttribute): number =>
  ('data' in attribute ? attribute.data : attribute).version;
