// What remains of a mesh together with its caps.
import type { Cutter } from '../clip/cutter.js';
import { geometryOf } from './geometry.js';
import { interleave } from '../base/primitives.js';
import type { Snapshot } from './snapshot.js';
import type { Part } from '../mesh/types.js';
import type { Geometry } from './types.js';
import { readContour } from './contour.js';
import { FLIPPED, SHEET } from '../solid/flags.js';
import { originsOf } from './origins.js';
import { type SolidReading, volumeOf } from '../solid/reading.js';
import { fillContour } from '../section/fill.js';
import type { CappedGeometry } from './types.js';
import { pointAt } from '../base/vector.js';

/** Turns the triangles that face in, in place. Returns the indices with those of sheets made degenerate. */
function orient({ indices }: Geometry, origins: Uint32Array, flags: Uint8Array): Uint32Array {
  const enclosing = indices.slice();
  origins.forEach((origin, triangle) => {
    const at = triangle * 3;
    if (flags[origin] & FLIPPED) {
      // The first corner stays, as it holds the flat attributes.
      indices[at + 1] = enclosing[at + 2];
      indices[at + 2] = enclosing[at + 1];
    }
    for (let k = 1; k < 3; k++) enclosing[at + k] = indices[flags[origin] & SHEET ? at : at + k];
  });
  return enclosing;
}

const rangeOf = (indices: Uint32Array, { first, count }: Part): Uint32Array => indices.subarray(first, first + count);

/** Reads the `geometrySlices` of all batches, their `originSlices` if any triangle has flags, and the contour. */
export async function cappedOf(
  cutter: Cutter,
  snapshot: Snapshot,
  reading: SolidReading,
  known: Float32Array | null,
): Promise<CappedGeometry> {
  const { drawn } = snapshot.encoded;
  const caps = fillContour(readContour(snapshot, reading), snapshot.encoded.view.keepOutside);
  const capIndexCount = [...caps.indices.values()].reduce((sum, { length }) => sum + length, 0);
  const spare = { vertices: caps.positions.length / 3, indices: capIndexCount };
  const geometry = await geometryOf(cutter, snapshot, drawn, known, spare);
  const patches = await geometryOf(cutter, snapshot, snapshot.encoded.patches, known);
  const { positions, indices, attributes } = geometry;
  const enclosing = reading.flagged
    ? orient(geometry, originsOf(snapshot, drawn, (indices.length - capIndexCount) / 3), reading.flags)
    : indices;

  const base = positions.length / 3 - spare.vertices;
  positions.set(caps.positions, base * 3);
  const size = cutter.setup.format.fields.find(({ name }) => name === 'normal')?.size ?? 0;
  if (size >= 3) interleave(Float32Array.from(caps.normals), 3, attributes.normal.subarray(base * size), size);

  // From the last part to the first, each moves up to make room for the caps of those before it.
  const parts = geometry.parts.map((_, part) => ({
    first: 0,
    count: 0,
    capCount: 0,
    volume: 0,
    open: reading.openParts.has(part),
  }));
  let end = indices.length;
  for (const { part } of cutter.setup.mesh.runs.toReversed()) {
    const surface = geometry.parts[part];
    const cap = Uint32Array.from(caps.indices.get(part) ?? [], (vertex) => vertex + base);
    const count = surface.count + cap.length;
    if (!count) continue;
    const apex = pointAt(positions, (cap[0] ?? indices[surface.first]) * 3);
    const volumeIn = (vertices: Float32Array, own: Uint32Array): number =>
      volumeOf({ vertices, stride: 3, indices: own, arity: 3 }, apex);
    const volume =
      volumeIn(positions, rangeOf(enclosing, surface)) +
      volumeIn(positions, cap) +
      volumeIn(patches.positions, rangeOf(patches.indices, patches.parts[part]));
    const first = (end -= count);
    if (first !== surface.first) indices.copyWithin(first, surface.first, surface.first + surface.count);
    indices.set(cap, first + surface.count);
    Object.assign(parts[part], { first, count, capCount: cap.length, volume });
  }
  return { ...geometry, parts, volume: parts.reduce((sum, part) => sum + part.volume, 0) };
}
