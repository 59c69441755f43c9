// `cut.read({ caps: true })` of an assembly. Each body is closed and measured in its own space.
import { determinantOf } from '../base/affine.js';
import { interleave, sequence } from '../base/primitives.js';
import type { Cutter } from '../clip/cutter.js';
import { readContour } from '../readback/contour.js';
import {
  type Bodies,
  byInstance,
  crossedBodies,
  indicesIn,
  placeInstances,
  type Surface,
  surfacesOf,
  wholeBodies,
} from '../readback/instances.js';
import { originsOf } from '../readback/origins.js';
import { placedSegments } from '../readback/placed.js';
import type { Snapshot } from '../readback/snapshot.js';
import { type Caps, fillContour } from '../section/fill.js';
import type { SolidReading } from '../solid/reading.js';
import { Volumes } from '../solid/volume.js';
import { oriented } from './capped.js';
import type { CappedGeometry } from './types.js';

/** The bodies as solids. Adds what their surfaces and patches enclose to `volumes`. */
function asSolids(
  surfaces: Bodies,
  origins: Uint32Array | undefined,
  patches: Bodies,
  { flags }: SolidReading,
  volumes: Volumes,
): Bodies {
  const parts = surfaces.parts.map(({ first, count }, i) => {
    const given = surfaces.indices.subarray(first, first + count);
    const { all, enclosing } = origins
      ? oriented(given, origins.subarray(first / 3, (first + count) / 3), flags)
      : { all: given, enclosing: given };
    volumes.add(surfaces.bodies[i], surfaces.positions, enclosing);
    given.set(all);
    return { first, count: all.length };
  });
  patches.parts.forEach((part, i) =>
    volumes.add(patches.bodies[i], patches.positions, indicesIn(patches.indices, part)),
  );
  return { ...surfaces, parts };
}

/** With flat normals in an attribute named `normal`, and zeros in the others. */
function surfaceOfCaps(caps: Caps, { setup: { format } }: Cutter): Surface {
  const count = caps.positions.length / 3;
  const attributes = Object.fromEntries(
    format.fields.slice(1).map(({ name, size }) => [name, new Float32Array(count * size)]),
  );
  const size = format.fields.find(({ name }) => name === 'normal')?.size ?? 0;
  if (size >= 3) interleave(Float32Array.from(caps.normals), 3, attributes.normal, size);
  const vertices = { positions: Float32Array.from(caps.positions), attributes };
  return { vertices, used: sequence(count), indices: Uint32Array.from([...caps.indices.values()].flat()) };
}

/** Reads what `cappedOf` does. */
export async function cappedInstancesOf(
  cutter: Cutter,
  snapshot: Snapshot,
  reading: SolidReading,
  known: Float32Array | null,
): Promise<CappedGeometry> {
  const { drawn, patches, selection } = snapshot.encoded;
  const [crossedVolumes, wholeVolumes] = [new Volumes(), new Volumes()];
  const caps = placedSegments(snapshot).map((placed, body) => {
    const surface = surfaceOfCaps(fillContour(readContour(placed, reading), placed.view.keepOutside), cutter);
    crossedVolumes.add(body, surface.vertices.positions, surface.indices);
    return surface;
  });

  const crossed = await crossedBodies(snapshot, cutter, drawn, known);
  const crossedPatches = await crossedBodies(snapshot, cutter, patches, known);
  const origins = reading.flagged ? originsOf(snapshot, drawn, crossed.indices.length / 3) : undefined;
  const ofCrossed = surfacesOf(asSolids(crossed, origins, crossedPatches, reading, crossedVolumes));

  const whole = await wholeBodies(snapshot, cutter, drawn, known);
  const wholePatches = await wholeBodies(snapshot, cutter, patches, known);
  const ofWhole = surfacesOf(asSolids(whole, whole.origins, wholePatches, reading, wholeVolumes));

  const entries = byInstance(
    selection!,
    (body) => ({ surfaces: ofWhole.get(body) ?? [], capCount: 0, volume: wholeVolumes.of(body) }),
    (body) => ({
      surfaces: [...(ofCrossed.get(body) ?? []), caps[body]],
      capCount: caps[body].indices.length,
      volume: crossedVolumes.of(body),
    }),
  );
  const placed = entries.map(({ state, value }) => ({ state, value: value?.surfaces }));
  const geometry = placeInstances(placed, cutter.setup.format, undefined, crossed);
  const parts = entries.map(({ state, value }, i) => ({
    ...geometry.parts[i],
    capCount: value?.capCount ?? 0,
    volume: (value?.volume ?? 0) * Math.abs(determinantOf(state.matrix)),
    open: reading.openParts.has(state.body),
  }));
  return { ...geometry, parts, volume: parts.reduce((sum, part) => sum + part.volume, 0) };
}
