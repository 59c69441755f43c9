import { quote, wordsOf, type Lines } from './text.js';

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

/**
 * Checks the header up to and including "end_header", and gives the counts and types, which PLYLoader keeps to itself.
 * Names come out in lower case.
 */
export function readHeader(lines: Lines, warn: (message: string) => void): PlyHeader {
  function typeOf(name = ''): PlyType {
    const type = TYPES.find(({ names }) => names.includes(name));
    if (!type) throw lines.error(`the type ${quote(name)} is not supported`);
    return type;
  }

  if (lines.next()?.toLowerCase() !== 'ply') throw new Error('not a PLY file: it does not begin with "ply"');
  const header: PlyHeader = { format: '', elements: [] };
  for (let line = lines.next(); line; line = lines.next()) {
    const [keyword, ...words] = wordsOf(line.toLowerCase());
    const properties = header.elements.at(-1)?.properties;
    if (keyword === 'end_header') {
      if (!FORMATS.includes(header.format)) throw new Error(`the format ${quote(header.format)} is not supported`);
      return header;
    } else if (keyword === 'format') {
      header.format = words[0] ?? '';
    } else if (keyword === 'element') {
      if (!/^\d+$/.test(words[1])) throw lines.error(`${quote(line)} needs a name and a count`);
      if (header.elements.some(({ name }) => name === words[0])) throw lines.error(`${quote(words[0])} comes twice`);
      header.elements.push({ name: words[0], count: Number(words[1]), properties: [] });
    } else if (keyword === 'property' && properties) {
      if (words[0] === 'list')
        properties.push({ name: words[3], type: typeOf(words[2]), lengthType: typeOf(words[1]) });
      else properties.push({ name: words[1], type: typeOf(words[0]) });
    } else if (keyword === 'comment' || keyword === 'obj_info') {
      if (words[0] === 'texturefile') warn('Textures are not shown.');
    } else {
      throw lines.error(`unexpected ${quote(line)} in the header`);
    }
  }
  throw new Error('truncated: the file ends before "end_header"');
}
