import { List, viewOf } from '../arrays.js';
import { formatCount } from '../limits.js';
import type { Source } from '../source.js';
import type { PlyElement, PlyProperty, PlyType } from './ply-header.js';
import { peek, wordsOf, type Lines } from './text.js';

/** The loader keeps its numbers in plain arrays and reports no progress, so it gets this many rows at a time. */
const BATCH_ROWS = 2 ** 12;

/** Whole rows of one element, in the file's encoding. */
export interface PlyBatch {
  count: number;
  rows: string | Uint8Array;
  /** The items of the element's list of vertices, end to end, and how many each row has. */
  items: string | Uint8Array;
  lengths: number[];
  /** Whether values that the header does not declare were cut off. */
  surplus: boolean;
}

/** The data after the header. Its rows are counted here, because PLYLoader takes a truncated file for a whole one. */
export interface PlyBody {
  /** The next batch of `element`, which begins at row `first`. */
  cut(element: PlyElement, first: number, list: PlyProperty | undefined): PlyBatch;
  atEnd(): boolean;
}

const place = ({ name, count }: PlyElement, row: number): string =>
  `${name} ${formatCount(row + 1)} of ${formatCount(count)}`;

const truncated = (element: PlyElement, row: number): Error =>
  new Error(`truncated: the file ends at ${place(element, row)}`);

/**
 * Finds where a row ends and where its `list` lies, in bytes or in words.
 * @param lengthAt The length of the list that begins at a place, or 0 past the end of the data.
 */
function measureRow(
  element: PlyElement,
  row: number,
  list: PlyProperty | undefined,
  sizeOf: (type: PlyType) => number,
  lengthAt: (at: number, type: PlyType) => number,
): { size: number; from: number; to: number } {
  const span = { size: 0, from: 0, to: 0 };
  for (const property of element.properties) {
    const { type, lengthType } = property;
    const length = lengthType ? lengthAt(span.size, lengthType) : 1;
    if (length !== length >>> 0) throw new Error(`damaged: ${place(element, row)} has a list of ${length} values`);
    const from = span.size + (lengthType ? sizeOf(lengthType) : 0);
    span.size = from + length * sizeOf(type);
    if (property === list) [span.from, span.to] = [from, span.size];
  }
  return span;
}

export function binaryBody({ bytes, progress }: Source, start: number, littleEndian: boolean): PlyBody {
  const view = viewOf(bytes);
  let offset = start;
  const sizeOf = (type: PlyType): number => type.bytes;
  const lengthAt = (at: number, type: PlyType): number =>
    offset + at + type.bytes > bytes.length ? 0 : view[type.getter](offset + at, littleEndian);

  return {
    cut(element, first, list) {
      const count = Math.min(BATCH_ROWS, element.count - first);
      const begin = offset;
      const items = new List(Uint8Array);
      const lengths: number[] = [];
      for (let row = first; row < first + count; row++) {
        const { size, from, to } = measureRow(element, row, list, sizeOf, lengthAt);
        if (offset + size > bytes.length) throw truncated(element, row);
        for (let i = from; i < to; i++) items.push(bytes[offset + i]);
        if (list) lengths.push((to - from) / list.type.bytes);
        offset += size;
      }
      progress(offset / bytes.length);
      return { count, rows: bytes.subarray(begin, offset), items: items.view(), lengths, surplus: false };
    },
    atEnd: () => /^(\r?\n)?$/.test(peek(bytes.subarray(offset), 3)),
  };
}

/** The loader ignores line ends, so a row of the wrong length would shift all that follow. */
export function textBody(lines: Lines): PlyBody {
  // Scanners write these for unknown normals and measurements. In a position they are refused later.
  const clean = (word: string): string => (/^[+-]?(nan|inf|1\.#)/i.test(word) ? 'NaN' : lines.finite(word));

  return {
    cut(element, first, list) {
      const count = Math.min(BATCH_ROWS, element.count - first);
      const batch = { count, rows: '', items: '', lengths: [] as number[], surplus: false };
      for (let row = first; row < first + count; row++) {
        const line = lines.next();
        if (!line) throw truncated(element, row);
        const words = wordsOf(line);
        const lengthAt = (at: number): number => Number(clean(words[at] ?? '0'));
        const { size, from, to } = measureRow(element, row, list, () => 1, lengthAt);
        if (size > words.length) throw lines.error('it has fewer values than the header declares');
        const values = words.slice(0, size).map(clean);
        batch.rows += `${values.join(' ')}\n`;
        batch.surplus ||= size < words.length;
        if (!list) continue;
        batch.items += `${values.slice(from, to).join(' ')}\n`;
        batch.lengths.push(to - from);
      }
      return batch;
    },
    atEnd: () => !lines.next(),
  };
}
