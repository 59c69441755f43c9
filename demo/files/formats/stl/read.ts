import { sequence, viewOf } from '../../arrays.js';
import { checkPrimitiveCount, formatCount } from '../../limits.js';
import { bodyOf, NONE, type Contents, type Piece, type Source } from '../../source.js';
import { linearize } from '../shared/colors.js';
import { readSolids } from './text.js';
import { peek } from '../shared/text.js';

const HEADER_BYTES = 84;
const FACET_BYTES = 50;
const NORMAL_BYTES = 12;

const LEVELS = 32;
const COLOR_FLAG = LEVELS ** 3;

/** The facets' normals are ignored: they are often wrong, and the order of the vertices says the same. */
export function readStl(source: Source): Contents {
  const { bytes } = source;
  const count = bytes.length < HEADER_BYTES ? NaN : viewOf(bytes).getUint32(80, true);
  if (bytes.length === HEADER_BYTES + count * FACET_BYTES) return readBinary(bytes);

  // A binary file may begin with "solid" too, but the high byte of its count is zero.
  const start = peek(bytes, 1024);
  if (!start.includes('\0'))
    return { bodies: readSolids(source).map(({ name, positions }) => bodyOf(name, [soup(positions)])) };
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

function readBinary(bytes: Uint8Array): Contents {
  const view = viewOf(bytes);
  const count = (bytes.length - HEADER_BYTES) / FACET_BYTES;
  checkPrimitiveCount(count);
  const positions = new Float32Array(9 * count);
  const attributes = new Uint16Array(count);
  for (let facet = 0; facet < count; facet++) {
    const start = HEADER_BYTES + FACET_BYTES * facet + NORMAL_BYTES;
    for (let i = 0; i < 9; i++) positions[9 * facet + i] = view.getFloat32(start + 4 * i, true);
    attributes[facet] = view.getUint16(start + 4 * 9, true);
  }
  const piece = { ...soup(positions), ...colorsOf(bytes.subarray(0, HEADER_BYTES), attributes) };
  return { bodies: [bodyOf('', [piece])] };
}

/**
 * A facet's attribute may be a flag and three channels of five bits. In Materialise's files, whose header has "COLOR="
 * and a default, the flag asks for that default and red comes lowest. In VisCAM's it marks a colour, with blue lowest.
 */
function colorsOf(header: Uint8Array, attributes: Uint16Array): Pick<Piece, 'colors'> {
  const at = String.fromCharCode(...header).indexOf('COLOR=');
  const isMaterialise = at >= 0;
  // Some exporters announce colours and leave every facet's zero, which would mean black.
  if (!attributes.some((bits) => (isMaterialise ? bits > 0 : bits >= COLOR_FLAG))) return {};

  const values = new Float32Array(3 * (COLOR_FLAG + 1));
  for (let bits = 0; bits < COLOR_FLAG; bits++) {
    const channels = [0, 1, 2].map((i) => (Math.floor(bits / LEVELS ** i) % LEVELS) / (LEVELS - 1));
    values.set(isMaterialise ? channels : channels.reverse(), 3 * bits);
  }
  for (let i = 0; i < 3; i++) values[3 * COLOR_FLAG + i] = header[at + 'COLOR='.length + i] / 255;
  const indices = sequence(3 * attributes.length).map((corner) => {
    const bits = attributes[Math.floor(corner / 3)];
    if (isMaterialise) return Math.min(bits, COLOR_FLAG);
    return bits >= COLOR_FLAG ? bits - COLOR_FLAG : NONE;
  });
  return { colors: { values: linearize(values, 1), indices } };
}

function soup(values: ArrayLike<number>): Piece {
  return { topology: 'triangle-list', positions: { values, indices: sequence(values.length / 3) } };
}
