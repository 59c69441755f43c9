import { PLYLoader } from 'three/addons/loaders/PLYLoader.js';
import { concat } from '../arrays.js';
import type { Source } from '../source.js';
import { readHeader, type PlyElement, type PlyProperty, type PlyType } from './ply-header.js';
import { binaryBody, textBody, type PlyBody } from './ply-rows.js';
import { Lines, quote } from './text.js';

export interface PlyColumn {
  type: PlyType;
  values: Float64Array;
}

export interface PlyTable {
  count: number;
  columns: Map<string, PlyColumn>;
  /** The vertex indices of all rows end to end, and how many each row has. */
  list?: { values: Float64Array; lengths: Uint32Array };
  /** Whether rows have more values than the header declares, as MeshLab's do where it keeps colours for corners. */
  surplus: boolean;
}

/** Reads exactly what the header announces. It keeps vertex indices, and the columns whose names match `wanted`. */
export function readTables(source: Source, wanted: RegExp): Map<string, PlyTable> {
  const bodyStart = binaryStart(source.bytes);
  const lines = new Lines(
    bodyStart ? { ...source, bytes: source.bytes.subarray(0, bodyStart), progress() {} } : source,
  );
  const { format, elements } = readHeader(lines, source.warn);
  if (format !== 'ascii' && !bodyStart) throw new Error('damaged: a binary file was saved as text, or is truncated');
  const body = bodyStart ? binaryBody(source, bodyStart, format === 'binary_little_endian') : textBody(lines);

  const tables = new Map(elements.map((element) => [element.name, readTable(element, body, format, wanted)]));
  if (!body.atEnd()) throw new Error('damaged: it holds more data than its header announces');
  for (const [name, { surplus }] of tables)
    if (surplus) source.warn(`Rows of "${name}" have more values than the header declares; the rest were ignored.`);
  return tables;
}

function readTable(element: PlyElement, body: PlyBody, format: string, wanted: RegExp): PlyTable {
  const { count, properties } = element;
  const kept = properties.filter(({ name, lengthType }) => !lengthType && wanted.test(name));
  const list = properties.find(({ name, lengthType }) => lengthType && /^vertex_ind(ex|ices)$/.test(name));
  const item = list && [{ name: list.name, type: list.type }];

  const rows: ArrayLike<number>[][] = [];
  const items: ArrayLike<number>[] = [];
  const lengths: Uint32Array[] = [];
  let surplus = false;
  for (let first = 0; first < count && properties.length > 0;) {
    const batch = body.cut(element, first, list);
    if (kept.length > 0) rows.push(parse(format, batch.count, properties, kept, batch.rows));
    const total = batch.lengths.reduce((sum, length) => sum + length, 0);
    if (item && total > 0) items.push(...parse(format, total, item, item, batch.items));
    lengths.push(Uint32Array.from(batch.lengths));
    surplus ||= batch.surplus;
    first += batch.count;
  }

  const columns = new Map<string, PlyColumn>();
  kept.forEach(({ name, type }, i) => {
    if (columns.has(name)) throw new Error(`damaged: the property ${quote(name)} of "${element.name}" comes twice`);
    const batches = rows.map((batch) => batch[i]);
    columns.set(name, { type, values: concat(Float64Array, batches) });
  });
  return {
    count,
    columns,
    list: list && { values: concat(Float64Array, items), lengths: concat(Uint32Array, lengths) },
    surplus,
  };
}

/**
 * Has PLYLoader read rows, and gives the `kept` columns. It drops edges, strips and faces of more than four corners,
 * and rounds colours, but leaves the custom properties of vertices as they are. So all rows go in as those.
 */
function parse(
  format: string,
  count: number,
  properties: PlyProperty[],
  kept: PlyProperty[],
  data: string | Uint8Array,
): ArrayLike<number>[] {
  // Text has all its digits, even where the header says "float".
  const nameOf = (type: PlyType): string => (typeof data === 'string' ? 'double' : type.names[0]);
  const declarations = properties.map(
    ({ type, lengthType }, i) => `property ${lengthType ? `list ${nameOf(lengthType)} ` : ''}${nameOf(type)} p${i}\n`,
  );
  const header = `ply\nformat ${format} 1.0\nelement vertex ${count}\n${declarations.join('')}end_header\n`;
  const names = kept.map((property) => `p${properties.indexOf(property)}`);

  const loader = new PLYLoader();
  loader.setCustomPropertyNameMapping(Object.fromEntries(names.map((name) => [name, [name]])));
  const { attributes } = loader.parse(
    typeof data === 'string' ? header + data : concat(Uint8Array, [new TextEncoder().encode(header), data]).buffer,
  );
  return names.map((name) => attributes[name].array);
}

/** Where the data of a binary file begins, or undefined for a text file. */
function binaryStart(bytes: Uint8Array): number | undefined {
  // One character a byte, so that places in the text are places in the file.
  const text = new TextDecoder('latin1').decode(bytes.subarray(0, 2 ** 20));
  const end = /[\r\n][ \t]*end_header[ \t]*(\r\n|\r|\n)/i.exec(text);
  if (!end || !/^[ \t]*format\s+binary/im.test(text.slice(0, end.index))) return undefined;
  // Where lines end in CR alone, an LF after the last one is data.
  const overrun = end[1] === '\r\n' && end[0].startsWith('\r') ? 1 : 0;
  return end.index + end[0].length - overrun;
}
