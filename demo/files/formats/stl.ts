import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { sequence, viewOf } from '../arrays.js';
import { formatCount } from '../limits.js';
import { bodyOf, NONE, type Body, type Channel, type Piece, type Source } from '../source.js';
import { linearize } from './colors.js';
import { readSolids } from './stl-text.js';
import { peek } from './text.js';

const HEADER_BYTES = 84;
const FACET_BYTES = 50;

/** The facets' normals are ignored: they are often wrong, and the order of the vertices says the same. */
export function readStl(source: Source): Body[] {
  const { bytes } = source;
  const count = bytes.length < HEADER_BYTES ? NaN : viewOf(bytes).getUint32(80, true);
  if (bytes.length === HEADER_BYTES + count * FACET_BYTES) return readBinary(bytes);

  // A binary file may begin with "solid" too, but the high byte of its count is zero.
  const start = peek(bytes, 1024);
  if (!start.includes('\0')) {
    if (/^\s*solid/i.test(start))
      return readSolids(source).map(({ name, positions }) => bodyOf(name, [soup(positions)]));
    throw new Error('not an STL file: it is text, and does not begin with "solid"');
  }
  if (Number.isNaN(count)) throw new Error(`truncated: a binary STL has at least ${HEADER_BYTES} bytes`);

  const held = Math.floor((bytes.length - HEADER_BYTES) / FACET_BYTES);
  const counts = `the header announces ${formatCount(count)} triangles, and the file holds ${formatCount(held)}`;
  if (held < count) throw new Error(`truncated or not an STL file: ${counts}`);
  const end = HEADER_BYTES + count * FACET_BYTES;
  if (!isPadding(bytes.subarray(end))) throw new Error(`damaged or not an STL file: ${counts}, with data after them`);
  return readBinary(bytes.subarray(0, end));
}

/** Zeros, or a line end that a transfer added. Anything else may be facets, or show that the facets have shifted. */
const isPadding = (tail: Uint8Array): boolean => tail.every((byte) => byte === 0) || /^\r?\n$/.test(peek(tail, 3));

function readBinary(bytes: Uint8Array): Body[] {
  const { position, color } = new STLLoader().parse(new Uint8Array(bytes).buffer).attributes;
  const piece = soup(position.array);
  const { indices } = piece.positions;
  if (!color) piece.colors = visCamColors(viewOf(bytes), indices.length / 3);
  // Some exporters announce colours and leave every facet's zero, which would mean black.
  else if (color.array.some((value) => value > 0)) piece.colors = { values: color.array, indices };
  return [bodyOf('', [piece])];
}

/** STLLoader knows Materialise's colours. In VisCAM's, a facet's last two bytes are a set bit and 15 bits of rgb. */
function visCamColors(view: DataView, count: number): Channel | undefined {
  let indices: Uint32Array | undefined;
  for (let facet = 0; facet < count; facet++) {
    const bits = view.getUint16(HEADER_BYTES + FACET_BYTES * (facet + 1) - 2, true);
    if (bits & 0x8000)
      (indices ??= new Uint32Array(3 * count).fill(NONE)).fill(bits & 0x7fff, 3 * facet, 3 * facet + 3);
  }
  if (!indices) return undefined;
  const palette = new Float32Array(3 * 0x8000).map((_, i) => (Math.floor(i / 3) >> (10 - 5 * (i % 3))) & 31);
  return { values: linearize(palette, 31), indices };
}

function soup(values: ArrayLike<number>): Piece {
  return { topology: 'triangle-list', positions: { values, indices: sequence(values.length / 3) } };
}
