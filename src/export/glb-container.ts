import { boundsOf } from './space.js';

const GLB = 0x46546c67;
const JSON_CHUNK = 0x4e4f534a;
const BINARY_CHUNK = 0x004e4942;
const [UNSIGNED_INT, FLOAT] = [5125, 5126];
const [ARRAY_BUFFER, ELEMENT_ARRAY_BUFFER] = [34962, 34963];

/** Collects the arrays of a glTF, and packs them with its JSON into one GLB. */
export class GlbContainer {
  private readonly arrays: (Float32Array | Uint32Array)[] = [];
  private readonly accessors: object[] = [];
  private readonly bufferViews: object[] = [];
  private byteLength = 0;

  /** Gives the accessor's index. */
  addIndices(indices: Uint32Array): number {
    return this.add(indices, ELEMENT_ARRAY_BUFFER, {
      componentType: UNSIGNED_INT,
      type: 'SCALAR',
      count: indices.length,
    });
  }

  /** Gives the accessor's index. */
  addAttribute(values: Float32Array, size: number): number {
    const accessor = { componentType: FLOAT, type: `VEC${size}`, count: values.length / size };
    return this.add(values, ARRAY_BUFFER, { ...accessor, ...boundsOf([values], size) });
  }

  /** @param content The JSON, without accessors, buffer views and buffers. */
  pack(content: object): Uint8Array<ArrayBuffer> {
    const { accessors, bufferViews, byteLength } = this;
    const document = { ...content, accessors, bufferViews, buffers: byteLength > 0 ? [{ byteLength }] : [] };
    // glTF forbids empty lists.
    const text = JSON.stringify(document, (_, value) => (Array.isArray(value) && !value.length ? undefined : value));
    const json = new TextEncoder().encode(text);
    const jsonLength = 4 * Math.ceil(json.length / 4);
    const bytes = new Uint8Array(20 + jsonLength + (byteLength > 0 ? 8 + byteLength : 0));

    let offset = 0;
    function append(array: ArrayBufferView): void {
      bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), offset);
      offset += array.byteLength;
    }
    append(Uint32Array.of(GLB, 2, bytes.length, jsonLength, JSON_CHUNK));
    append(json);
    append(new TextEncoder().encode(' '.repeat(jsonLength - json.length)));
    if (byteLength > 0) append(Uint32Array.of(byteLength, BINARY_CHUNK));
    this.arrays.forEach(append);
    return bytes;
  }

  private add(array: Float32Array | Uint32Array, target: number, accessor: object): number {
    this.arrays.push(array);
    this.bufferViews.push({ buffer: 0, byteOffset: this.byteLength, byteLength: array.byteLength, target });
    this.byteLength += array.byteLength;
    return this.accessors.push({ bufferView: this.accessors.length, ...accessor }) - 1;
  }
}
