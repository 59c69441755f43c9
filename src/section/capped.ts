// What remains of a mesh together with its caps.
import type { Cutter } from '../clip/cutter.js';
import { geometryOf } from '../clip/geometry.js';
import type { Field } from '../clip/mesh-input.js';
import type { Snapshot } from '../clip/snapshot.js';
import type { Geometry, Part } from '../clip/types.js';
import { readContour } from './contour.js';
import { FLIPPED, SHEET } from './layout.js';
import { originsOf } from './origins.js';
import { type Region, regionsOf } from './regions.js';
import { type SolidReading, volumeOf } from './solid.js';
import { stitch } from './stitch.js';
import type { CappedGeometry } from './types.js';
import { pointAt, unit } from './vector.js';

/** Each cap has vertices of its own, numbered from `base` on, so that its normals are flat. */
interface Caps {
  readonly positions: number[];
  readonly normals: number[];
  readonly indices: Map<number, number[]>;
}

function capsOf(snapshot: Snapshot, reading: SolidReading, base: number): Caps {
  const { keepOutside, origin } = snapshot.encoded.view;
  const contour = readContour(snapshot, reading);
  const caps: Caps = { positions: [], normals: [], indices: new Map() };
  for (const [part, regions] of regionsOf(contour, origin)) {
    const vertices = new Map(regions.map((region) => [region, new Map<number, number>()]));
    const vertexOf = (point: number, region: Region): number => {
      const known = vertices.get(region)!;
      if (!known.has(point)) {
        known.set(point, base + caps.positions.length / 3);
        caps.positions.push(...contour.points[point]);
        caps.normals.push(...unit(region.frame.plane, keepOutside ? 1 : -1));
      }
      return known.get(point)!;
    };
    const indices = stitch(regions, contour.points).flatMap(({ corners, region }) =>
      corners.map((point) => vertexOf(point, region)),
    );
    caps.indices.set(part, keepOutside ? indices.reverse() : indices);
  }
  return caps;
}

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

/** `values` with a row for each cap vertex. Those are zero, but for the xyz in `rows`. */
function extend(values: Float32Array, { size }: Field, count: number, rows?: number[]): Float32Array {
  const extended = new Float32Array(values.length + count * size);
  extended.set(values);
  rows?.forEach((value, i) => (extended[values.length + Math.floor(i / 3) * size + (i % 3)] = value));
  return extended;
}

const rangeOf = (indices: Uint32Array, { first, count }: Part): Uint32Array => indices.subarray(first, first + count);

/** Reads the `geometrySlices` of all pieces, their jobs if any triangle has flags, and the contour. */
export function cappedOf(
  cutter: Cutter,
  snapshot: Snapshot,
  reading: SolidReading,
  known: Float32Array | null,
): CappedGeometry {
  const { drawn, pieces } = snapshot.encoded.output;
  const surface = geometryOf(cutter, snapshot, drawn, known);
  const patches = geometryOf(cutter, snapshot, pieces.slice(drawn.length), known);
  const enclosing = reading.flagged
    ? orient(surface, originsOf(snapshot, drawn, surface.indices.length / 3), reading.flags)
    : surface.indices;
  const caps = capsOf(snapshot, reading, surface.positions.length / 3);

  const added = caps.positions.length / 3;
  const [position, ...fields] = cutter.fields;
  const positions = extend(surface.positions, position, added, caps.positions);
  const attributes = fields.map((field) => {
    const rows = field.name === 'normal' && field.size >= 3 ? caps.normals : undefined;
    return [field.name, extend(surface.attributes[field.name], field, added, rows)] as const;
  });

  const indices = new Uint32Array(
    [...caps.indices.values()].reduce((sum, { length }) => sum + length, enclosing.length),
  );
  let end = 0;
  const parts = surface.parts.map((range, part) => {
    const cap = Uint32Array.from(caps.indices.get(part) ?? []);
    const first = end;
    indices.set(rangeOf(surface.indices, range), first);
    indices.set(cap, first + range.count);
    end += range.count + cap.length;

    const apex = pointAt(positions, indices[first] * 3);
    const volumeIn = (vertices: Float32Array, own: Uint32Array): number =>
      end > first ? volumeOf({ vertices, stride: 3, indices: own, arity: 3 }, apex) : 0;
    const volume =
      volumeIn(positions, rangeOf(enclosing, range)) +
      volumeIn(positions, cap) +
      volumeIn(patches.positions, rangeOf(patches.indices, patches.parts[part]));
    return { first, count: end - first, capCount: cap.length, volume, open: reading.openParts.has(part) };
  });
  const volume = parts.reduce((sum, part) => sum + part.volume, 0);
  return { positions, indices, attributes: Object.fromEntries(attributes), parts, volume };
}
