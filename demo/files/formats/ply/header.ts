import type { Source } from '../../source.js';
import type { Scanner } from '../shared/scanner.js';
import { quote } from '../shared/text.js';

export interface PlyType {
  names: string[];
  bytes: number;
  getter: `get${'Int8' | 'Uint8' | 'Int16' | 'Uint16' | 'Int32' | 'Uint32' | 'Float32' | 'Float64'}`;
}

export interface PlyProperty {
  name: string;
  type: PlyType;
  /** Present for a list: the type of its length. */
  lengthType?: PlyType;
}

export interface PlyElement {
  name: string;
  count: number;
  properties: PlyProperty[];
}

export interface PlyHeader {
  format: string;
  elements: PlyElement[];
}

const FORMATS = ['ascii', 'binary_little_endian', 'binary_big_endian'];

/** As in "property list uchar int vertex_indices". */
const MOST_WORDS = 5;

/** A declaration that is damaged must not pass for free text, or its rows would be lost. */
const DECLARATION =
  /element\W+\w+\W+\d|property\W+(list|u?(char|short|int)|float|double)|^\S+ (vertex|face|edge) \d+ *$/;

const TYPES: PlyType[] = [
  { names: ['char', 'int8'], bytes: 1, getter: 'getInt8' },
  { names: ['uchar', 'uint8'], bytes: 1, getter: 'getUint8' },
  { names: ['short', 'int16'], bytes: 2, getter: 'getInt16' },
  { names: ['ushort', 'uint16'], bytes: 2, getter: 'getUint16' },
  { names: ['int', 'int32'], bytes: 4, getter: 'getInt32' },
  { names: ['uint', 'uint32'], bytes: 4, getter: 'getUint32' },
  { names: ['float', 'float32'], bytes: 4, getter: 'getFloat32' },
  { names: ['double', 'float64'], bytes: 8, getter: 'getFloat64' },
];

/** Reads up to and including "end_header". Names come out in lower case. */
export function readHeader(text: Scanner, source: Source): PlyHeader {
  function typeOf(name = ''): PlyType {
    const type = TYPES.find(({ names }) => names.includes(name));
    if (!type) throw text.error(`the type ${quote(name)} is not supported`);
    return type;
  }

  if (!text.nextLine() || !text.accept('ply')) throw new Error('not a PLY file: it does not begin with "ply"');
  const header: PlyHeader = { format: '', elements: [] };
  while (text.nextLine()) {
    const place = text.place();
    const line = Array.from({ length: MOST_WORDS }, () => text.word().toLowerCase())
      .join(' ')
      .trimStart();
    const [keyword, ...words] = line.split(/\s+/);
    const properties = header.elements.at(-1)?.properties;
    if (keyword === 'end_header') {
      if (!FORMATS.includes(header.format)) throw new Error(`the format ${quote(header.format)} is not supported`);
      return header;
    } else if (keyword === 'format' && !header.format) {
      header.format = words[0] ?? '';
    } else if (keyword === 'element') {
      if (!/^\d+$/.test(words[1])) throw text.error('an element needs a name and a count');
      if (header.elements.some(({ name }) => name === words[0])) throw text.error(`${quote(words[0])} comes twice`);
      header.elements.push({ name: words[0], count: Number(words[1]), properties: [] });
    } else if (keyword === 'property' && properties) {
      if (words[0] === 'list')
        properties.push({ name: words[3], type: typeOf(words[2]), lengthType: typeOf(words[1]) });
      else properties.push({ name: words[1], type: typeOf(words[0]) });
    } else if (keyword === 'comment' || keyword === 'obj_info') {
      if (words[0] === 'texturefile') source.warn('The textures of a PLY file are not shown.');
    } else if (/^[+-]?[\d.]+$/.test(keyword) && /^[+-]?[\d.]+$/.test(words[0])) {
      throw text.error('the rows begin before "end_header"');
    } else if (DECLARATION.test(line)) {
      throw text.error(`unexpected ${quote(line.trim())} in the header`);
    } else {
      source.leaveOut('Lines of free text in the header', () => place);
    }
  }
  throw new Error('truncated: the file ends before "end_header"');
}

/** Where the data of a binary file begins, or undefined for a text file. */
export function binaryStart(bytes: Uint8Array): number | undefined {
  // One character a byte, so that places in the text are places in the file.
  const text = new TextDecoder('latin1').decode(bytes.subarray(0, 2 ** 20));
  const end = /[\r\n][ \t]*end_header[ \t]*(\r\n|\r|\n)/i.exec(text);
  if (!end || !/^[ \t]*format\s+binary/im.test(text.slice(0, end.index))) return undefined;
  // Where lines end in CR alone, an LF after the last one is data.
  const overrun = end[1] === '\r\n' && end[0].startsWith('\r') ? 1 : 0;
  return end.index + end[0].length - overrun;
}
