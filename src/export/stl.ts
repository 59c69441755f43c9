import { advance, normalOf, pointAt } from '../base/vector.js';
import { checkGeometry, reverseWinding } from './geometry.js';
import { checkName, spellExport } from './labels.js';
import { boundsOf, normalize, placementOf, type Placement } from './space.js';
import type { GeometryExportOptions, GeometryInput } from './types.js';

const TITLE_BYTES = 80;
const FACET_BYTES = 50;

/** The most that rounding may move a vertex, as a share of the geometry's size: 0.1 mm in a metre. */
const TOLERANCE = 1e-4;

/**
 * Writes triangles as a binary STL, which has no parts, colours or unit.
 * Throws if `model` moves them so far that the format's 32-bit floats would spoil their shape.
 */
export function toStl(geometry: GeometryInput, options: GeometryExportOptions = {}): Uint8Array<ArrayBuffer> {
  spellExport('toStl', options);
  const { topology = 'triangle-list', name } = options;
  if (topology !== 'triangle-list') throw new RangeError(`toStl: topology is ${topology}; STL holds only triangles`);
  checkGeometry('toStl', geometry, topology);
  checkName('toStl', 'name', name);
  const placement = placementOf('toStl', options.model);
  const positions = place(geometry.positions, placement);
  const indices = placement.mirrored ? reverseWinding(geometry.indices) : geometry.indices;

  const bytes = new Uint8Array(TITLE_BYTES + 4 + (FACET_BYTES * indices.length) / 3);
  const view = new DataView(bytes.buffer);
  // Readers take a title that begins with "solid" for a text file, and "COLOR=" in it for a colour.
  const title = `Binary STL${name ? `: ${name.replace(/[=\p{Cc}]/gu, ' ')}` : ''}`;
  new TextEncoder().encodeInto(title, bytes.subarray(0, TITLE_BYTES));
  view.setUint32(TITLE_BYTES, indices.length / 3, true);

  for (let i = 0, offset = TITLE_BYTES + 4; i < indices.length; i += 3, offset += FACET_BYTES) {
    const a = pointAt(positions, 3 * indices[i]);
    const b = pointAt(positions, 3 * indices[i + 1]);
    const c = pointAt(positions, 3 * indices[i + 2]);
    const facet = [normalize(normalOf(a, b, c)) ?? [0, 0, 0], a, b, c];
    for (let j = 0; j < 12; j++) view.setFloat32(offset + 4 * j, facet[Math.floor(j / 3)][j % 3], true);
  }
  return bytes;
}

function place(positions: Float32Array, { linear, translation }: Placement): Float32Array {
  const exact = new Float64Array(positions.length);
  for (let i = 0; i < exact.length; i += 3) exact.set(advance(linear(pointAt(positions, i)), translation, 1), i);
  const rounded = new Float32Array(exact);
  const error = exact.reduce((worst, value, i) => Math.max(worst, Math.abs(value - rounded[i])), 0);
  const { min, max } = boundsOf([exact], 3);
  if (error > 0 && error > TOLERANCE * Math.max(...max.map((value, axis) => value - min[axis])))
    throw new RangeError(
      `toStl: model puts the geometry so far out that STL would round it by ${error.toPrecision(2)}; ` +
        'leave out the translation, or use toGlb',
    );
  return rounded;
}
