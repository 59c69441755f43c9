import type { Topology } from '../mesh/types.js';
import type { GeometryInput, PartInput } from './types.js';

const CORNERS: Record<Topology, number> = { 'triangle-list': 3, 'line-list': 2, 'point-list': 1 };

/** Throws unless the geometry can be written as it is. Gives its parts. */
export function checkGeometry(caller: string, geometry: GeometryInput, topology: Topology): readonly PartInput[] {
  const fault = (cause: string): Error => new RangeError(`${caller}: ${cause}`);
  if (!Object.hasOwn(CORNERS, topology)) throw fault(`topology must be one of ${Object.keys(CORNERS).join(', ')}`);
  if (!ArrayBuffer.isView(geometry?.positions) || !ArrayBuffer.isView(geometry.indices))
    throw new TypeError(`${caller}: geometry must have positions and indices, as the awaited cut.read() has`);
  const { positions, indices, parts = [{ first: 0, count: indices.length }] } = geometry;
  const corners = CORNERS[topology];

  let used = 0;
  for (let i = 0; i < indices.length; i++) used = Math.max(used, indices[i] + 1);
  // A cut has no unused vertex, so four numbers for each used one mean clip coordinates.
  if (positions.length % 3 !== 0 || (used > 0 && positions.length === 4 * used))
    throw fault(`geometry.positions must be xyz for each vertex in use; a cut with space: 'clip' cannot be exported`);
  if (3 * used > positions.length)
    throw fault(`geometry.indices has ${used - 1}, but there are ${positions.length / 3} vertices`);
  if (indices.length % corners !== 0) throw fault(`geometry.indices has ${indices.length} entries, not a ${topology}`);
  checkFinite(caller, 'geometry.positions', positions);

  let end = 0;
  const filled = parts.filter(({ count }) => count !== 0).sort((a, b) => a.first - b.first);
  for (const { first, count } of filled) end = first === end && count > 0 && count % corners === 0 ? end + count : NaN;
  if (end !== indices.length) throw fault('geometry.parts must cover the indices once, in whole primitives');
  return parts;
}

export function checkFinite(caller: string, name: string, values: ArrayLike<number>): void {
  for (let i = 0; i < values.length; i++)
    if (!Number.isFinite(values[i])) throw new RangeError(`${caller}: ${name}[${i}] is ${values[i]}`);
}

/** A copy of a triangle list with the opposite winding. */
export function reverseWinding(indices: Uint32Array): Uint32Array {
  return indices.map((_, i) => indices[i + [0, 1, -1][i % 3]]);
}
