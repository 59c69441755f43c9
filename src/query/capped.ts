// What remains of a mesh together with its caps.
import { interleave } from '../base/primitives.js';
import type { Cutter } from '../clip/cutter.js';
import type { Part } from '../mesh/types.js';
import { readContour } from '../readback/contour.js';
import { geometryOf } from '../readback/geometry.js';
import { originsOf } from '../readback/origins.js';
import { placedSegments } from '../readback/placed.js';
import type { Snapshot } from '../readback/snapshot.js';
import { fillContour } from '../section/fill.js';
import { FLIPPED, REDUNDANT, SHEET } from '../solid/flags.js';
import type { SolidReading } from '../solid/reading.js';
import { Volumes } from '../solid/volume.js';
import type { CappedGeometry } from './types.js';

/** A part's triangles in the solid, as indices, and those of them that enclose its volume. */
interface PartSurface {
  readonly all: Uint32Array;
  readonly enclosing: Uint32Array;
}

/** Turns the triangles that face in, and leaves out the redundant ones. A two-sided sheet keeps both sides. */
export function oriented(indices: Uint32Array, origins: Uint32Array, flags: Uint8Array): PartSurface {
  const select = (isWanted: (flags: number) => boolean): Uint32Array => {
    const selected = new Uint32Array(indices.length);
    let end = 0;
    origins.forEach((origin, triangle) => {
      if (!isWanted(flags[origin])) return;
      // The first corner stays, as it holds the flat attributes.
      const isFlipped = flags[origin] & FLIPPED;
      selected[end++] = indices[triangle * 3];
      selected[end++] = indices[triangle * 3 + (isFlipped ? 2 : 1)];
      selected[end++] = indices[triangle * 3 + (isFlipped ? 1 : 2)];
    });
    return selected.subarray(0, end);
  };
  return {
    all: select((own) => !(own & REDUNDANT) || !!(own & SHEET)),
    enclosing: select((own) => !(own & (REDUNDANT | SHEET))),
  };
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
  const caps = fillContour(readContour(placedSegments(snapshot)[0], reading), snapshot.encoded.view.keepOutside);
  const capIndexCount = [...caps.indices.values()].reduce((sum, { length }) => sum + length, 0);
  const spare = { vertices: caps.positions.length / 3, indices: capIndexCount };
  const geometry = await geometryOf(cutter, snapshot, drawn, known, spare);
  const patches = await geometryOf(cutter, snapshot, snapshot.encoded.patches, known);
  const { positions, indices, attributes } = geometry;
  const origins = reading.flagged && originsOf(snapshot, drawn, (indices.length - capIndexCount) / 3);
  const surfaces = geometry.parts.map(({ first, count }): PartSurface => {
    const all = indices.subarray(first, first + count);
    return origins
      ? oriented(all, origins.subarray(first / 3, (first + count) / 3), reading.flags)
      : { all, enclosing: all };
  });

  const base = positions.length / 3 - spare.vertices;
  positions.set(caps.positions, base * 3);
  const size = cutter.setup.format.fields.find(({ name, type }) => name === 'normal' && type === 'float32')?.size ?? 0;
  if (size >= 3) interleave(Float32Array.from(caps.normals), 3, attributes.normal.subarray(base * size), size);

  const parts = geometry.parts.map((_, part) => ({
    first: 0,
    count: 0,
    capCount: 0,
    volume: 0,
    open: reading.openParts.has(part),
  }));
  const volumes = new Volumes();

  // A body's first part has its caps even if it has no triangles. From the last part to the first, each moves up to
  // make room for the caps of those before it.
  const { runs } = cutter.setup.mesh;
  const bodies = new Map(runs.map(({ part, body }) => [part, body]));
  for (const { body } of runs) bodies.set(body, body);
  const total = surfaces.reduce((sum, { all }) => sum + all.length, capIndexCount);
  let end = total;
  for (const [part, body] of [...bodies].reverse()) {
    const { all, enclosing } = surfaces[part];
    const cap = Uint32Array.from(caps.indices.get(part) ?? [], (vertex) => vertex + base);
    volumes.add(body, positions, cap);
    volumes.add(body, positions, enclosing);
    volumes.add(body, patches.positions, rangeOf(patches.indices, patches.parts[part]));
    const count = all.length + cap.length;
    if (!count) continue;
    const first = (end -= count);
    if (origins || first !== geometry.parts[part].first) indices.set(all, first);
    indices.set(cap, first + all.length);
    Object.assign(parts[part], { first, count, capCount: cap.length });
  }
  parts.forEach((part, body) => (part.volume = volumes.of(body)));
  const volume = parts.reduce((sum, part) => sum + part.volume, 0);
  return { ...geometry, indices: total < indices.length ? indices.slice(0, total) : indices, parts, volume };
}
