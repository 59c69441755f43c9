import { List, viewOf } from '../arrays.js';
import { formatCount } from '../limits.js';
import type { Source } from '../source.js';
import { readHeader, type PlyElement, type PlyType } from './ply-header.js';
import { Lines, peek, wordsOf } from './text.js';

export interface PlyColumn {
  type: PlyType;
  values: List<Float64Array>;
  /** For a list: how many of the values each row has. */
  lengths: List<Uint32Array>;
}

export interface PlyTable {
  count: number;
  columns: Map<string, PlyColumn>;
  /** Whether rows have more values than the header declares, as MeshLab's do where it keeps colours for corners. */
  surplus: boolean;
}

/** The values after the header, in turn. */
interface Values {
  /** Undefined past the end. */
  next(type: PlyType): number | undefined;
  /** Ends a row, and tells whether it had values left. */
  endRow(): boolean;
  atEnd(): boolean;
}

/**
 * Reads exactly what the header announces, and keeps the properties whose names match `wanted`.
 * PLYLoader is not used: it drops faces of more than four corners, and reads a truncated text file as if it were whole.
 */
export function readTables(source: Source, wanted: RegExp): Map<string, PlyTable> {
  const bodyStart = binaryStart(source.bytes);
  const lines = new Lines(
    bodyStart ? { ...source, bytes: source.bytes.subarray(0, bodyStart), progress() {} } : source,
  );
  const { format, elements } = readHeader(lines, source.warn);
  if (format !== 'ascii' && !bodyStart) throw new Error('damaged: a binary file was saved as text, or is truncated');
  const values = bodyStart ? binaryValues(source, bodyStart, format === 'binary_little_endian') : textValues(lines);

  const tables = new Map(elements.map((element) => [element.name, readTable(element, values, wanted)]));
  if (!values.atEnd()) throw new Error('damaged: it holds more data than its header announces');
  for (const [name, { surplus }] of tables)
    if (surplus) source.warn(`Rows of "${name}" have more values than the header declares; the rest were ignored.`);
  return tables;
}

function readTable({ name, count, properties }: PlyElement, values: Values, wanted: RegExp): PlyTable {
  const columns = new Map<string, PlyColumn>();
  for (const { name, type } of properties)
    if (wanted.test(name)) columns.set(name, { type, values: new List(Float64Array), lengths: new List(Uint32Array) });
  const targets = properties.map(({ name }) => columns.get(name));

  let row = 0;
  let surplus = false;
  const place = (): string => `${name} ${formatCount(row + 1)} of ${formatCount(count)}`;
  function next(type: PlyType): number {
    const value = values.next(type);
    if (value === undefined) throw new Error(`truncated: the file ends at ${place()}`);
    return value;
  }
  for (; row < count && properties.length > 0; row++) {
    for (let i = 0; i < properties.length; i++) {
      const { type, lengthType } = properties[i];
      const length = lengthType ? next(lengthType) : 1;
      if (length !== length >>> 0) throw new Error(`damaged: ${place()} has a list of ${length} values`);
      if (lengthType) targets[i]?.lengths.push(length);
      for (let j = 0; j < length; j++) {
        const value = next(type);
        targets[i]?.values.push(value);
      }
    }
    if (values.endRow()) surplus = true;
  }
  return { count, columns, surplus };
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

function binaryValues({ bytes, progress }: Source, start: number, littleEndian: boolean): Values {
  const view = viewOf(bytes);
  let offset = start;
  let calls = 0;
  return {
    next(type) {
      if (offset + type.bytes > bytes.length) return undefined;
      if (++calls % 2 ** 18 === 0) progress(offset / bytes.length);
      offset += type.bytes;
      return view[type.getter](offset - type.bytes, littleEndian);
    },
    endRow: () => false,
    atEnd: () => /^(\r?\n)?$/.test(peek(bytes.subarray(offset), 3)),
  };
}

/** A row is a line, so that one of the wrong length cannot shift all that follow. */
function textValues(lines: Lines): Values {
  let words: string[] | undefined;
  let cursor = 0;
  return {
    next() {
      if (!words) {
        const line = lines.next();
        if (!line) return undefined;
        words = wordsOf(line);
        cursor = 0;
      }
      if (cursor === words.length) throw lines.error('it has fewer values than the header declares');
      const word = words[cursor++];
      // Scanners write these for unknown normals and measurements. In a position they are refused later.
      return /^[+-]?(nan|inf|1\.#)/i.test(word) ? NaN : lines.number(word);
    },
    endRow() {
      const left = cursor < words!.length;
      words = undefined;
      return left;
    },
    atEnd: () => !lines.next(),
  };
}
