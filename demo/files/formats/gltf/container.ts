import { BufferUtils, type GLTF, type JSONDocument } from '@gltf-transform/core';
import { viewOf } from '../../arrays.js';
import { formatCount } from '../../limits.js';
import type { Source } from '../../source.js';
import { decode, narrow, peek } from '../shared/text.js';

const JSON_CHUNK = 0x4e4f534a;
const BINARY_CHUNK = 0x004e4942;

/**
 * Opens a .gltf or a .glb, told apart by content, and finds its buffers. Every buffer that has data comes out with a
 * `uri` that is a key of `resources`, at its full length: glTF-Transform would read on past the end of a short one.
 */
export function unpack(source: Source): JSONDocument {
  const chunks = peek(source.bytes, 4) === 'glTF' ? splitGlb(source.bytes) : new Map([[JSON_CHUNK, source.bytes]]);
  const json = parseJson(chunks.get(JSON_CHUNK) ?? new Uint8Array(), source);

  const resources: JSONDocument['resources'] = {};
  json.buffers?.forEach((buffer, index) => {
    const { uri, byteLength } = buffer;
    const label = uri && !uri.startsWith('data:') ? decodePath(uri) : `buffer ${index}`;
    const data = uri ? load(uri, source) : index === 0 ? chunks.get(BINARY_CHUNK) : undefined;
    if (!data) {
      delete buffer.uri;
      // meshopt declares a buffer for the data that it will decompress.
      if (buffer.extensions?.EXT_meshopt_compression || buffer.extensions?.KHR_meshopt_compression) return;
      throw new Error(uri ? `it needs ${label}; open the files together` : `truncated: ${label} has no data`);
    }
    if (data.length < byteLength)
      throw new Error(`${label} is truncated: it has ${formatCount(data.length)} of ${formatCount(byteLength)} bytes`);
    buffer.uri = `buffer-${index}`;
    resources[buffer.uri] = data as Uint8Array<ArrayBuffer>;
  });
  return { json, resources };
}

function splitGlb(bytes: Uint8Array): Map<number, Uint8Array> {
  if (bytes.length < 20) throw new Error('truncated: the file ends within its header');
  const view = viewOf(bytes);
  const [version, length] = [view.getUint32(4, true), view.getUint32(8, true)];
  if (version !== 2) throw new Error(`glTF ${version} is not supported, only glTF 2`);
  if (bytes.length < length)
    throw new Error(`truncated: it has ${formatCount(bytes.length)} of ${formatCount(length)} bytes`);

  const chunks = new Map<number, Uint8Array>();
  for (let start = 20; start <= length; start += 8) {
    const end = start + view.getUint32(start - 8, true);
    if (end > length) throw new Error('damaged: a chunk reaches past the end of the file');
    chunks.set(view.getUint32(start - 4, true), bytes.subarray(start, end));
    start = end;
  }
  return chunks;
}

function parseJson(bytes: Uint8Array, { warn }: Source): GLTF.IGLTF {
  let json: GLTF.IGLTF | null;
  const notes: string[] = [];
  try {
    // Some exporters pad the chunk with zeros instead of spaces.
    json = JSON.parse(decode(narrow(bytes), (message) => (notes.push(message), warn(message))).replace(/\0+$/, ''));
  } catch (cause) {
    const detail = notes.length > 0 ? 'it is not in UTF-8' : (cause as Error).message.replace(/\s+/g, ' ');
    throw new Error(`truncated or not a glTF file: its JSON is invalid (${detail})`, { cause });
  }
  const version = json?.asset?.version;
  if (!json || !version) throw new Error('not a glTF file: it has no "asset" with a version');
  if (!/^2(\.|$)/.test(version)) throw new Error(`glTF ${version} is not supported, only glTF 2`);
  // Minor versions are compatible, and glTF-Transform knows only this one.
  json.asset.version = '2.0';
  return json;
}

/** Nothing is fetched: an address on a server counts as a file of that name. */
export function load(uri: string, { find }: Source): Uint8Array | undefined {
  return uri.startsWith('data:') ? BufferUtils.createBufferFromDataURI(uri) : (find(decodePath(uri)) ?? find(uri));
}

/** Not every exporter escapes its paths, so a lone "%" stands for itself. */
export function decodePath(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}
