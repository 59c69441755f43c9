// `cut.read()` of an assembly. Its instances are cut in their parts' own space, and brought into the assembly's here.
import type { InstanceState } from '../assembly/instance.js';
import { clustersOfBody } from '../assembly/shapes.js';
import { normalMatrixOf, transformDirection } from '../base/affine.js';
import { cached } from '../base/cached.js';
import { multiply } from '../base/matrix.js';
import { renumber, selectRows } from '../base/primitives.js';
import { norm, pointAt, unit } from '../base/vector.js';
import type { Cutter } from '../clip/cutter.js';
import type { PlannedBatch } from '../clip/output.js';
import { firstPrimitiveOf, primitivesIn } from '../mesh/clusters.js';
import type { Part } from '../mesh/types.js';
import type { CutFormat } from '../plan/format.js';
import type { Selection } from '../plan/selection.js';
import { compact, outputOf } from './geometry.js';
import type { Snapshot } from './snapshot.js';
import type { Geometry } from './types.js';

type Vertices = Pick<Geometry, 'positions' | 'attributes'>;

/** Some primitives in a part's own space, wound as the mesh is. */
export interface Surface {
  readonly vertices: Vertices;
  /** Those of the vertices that it uses, and its indices into that list. */
  readonly used: Uint32Array;
  readonly indices: Uint32Array;
}

/** Primitives of several bodies, whose `parts` are the ranges of one part of one body each. */
export interface Bodies extends Geometry {
  /** Of each of `parts`: for crossed instances its place among them, and for whole ones the first part of its solid. */
  readonly bodies: number[];
}

/** A triangle keeps its first corner, which holds the flat attributes. */
function turnAround(indices: Uint32Array): void {
  for (let at = 0; at < indices.length; at += 3)
    [indices[at + 1], indices[at + 2]] = [indices[at + 2], indices[at + 1]];
}

export const indicesIn = (indices: Uint32Array, { first, count }: Part): Uint32Array =>
  indices.subarray(first, first + count);

/** What the batches made of the crossed instances. */
export async function crossedBodies(
  snapshot: Snapshot,
  cutter: Cutter,
  batches: readonly PlannedBatch[],
  known: Float32Array | null,
): Promise<Bodies> {
  const { lists, ranges } = outputOf(snapshot, batches);
  const geometry = await compact(cutter, snapshot, lists, known);
  for (const range of ranges) if (range.placement.mirrored) turnAround(indicesIn(geometry.indices, range));
  return { ...geometry, parts: ranges, bodies: ranges.map(({ placement }) => placement.body!) };
}

/** Each body that has whole instances, once. `origins` has the number of each of its primitives in the mesh. */
export async function wholeBodies(
  snapshot: Snapshot,
  cutter: Cutter,
  batches: readonly PlannedBatch[],
  known: Float32Array | null,
): Promise<Bodies & { origins: Uint32Array }> {
  const { arity } = cutter.setup.format;
  const chunks = [...new Set(batches.map(({ chunk }) => chunk))];
  const byChunk = new Map(chunks.map((chunk) => [chunk, [] as { body: number; first: number; count: number }[]]));
  for (const body of new Set(snapshot.encoded.selection!.whole.map(({ part }) => part))) {
    for (const { chunk, first, end } of clustersOfBody(chunks, body)) {
      const { clusters } = chunk.plan;
      byChunk
        .get(chunk)!
        .push({ body, first: firstPrimitiveOf(clusters, first), count: primitivesIn(clusters, first, end) });
    }
  }

  const all = [...byChunk.values()].flat();
  const origins = new Uint32Array(all.reduce((sum, { count }) => sum + count, 0));
  const parts: Part[] = [];
  let end = 0;
  const lists = [...byChunk].map(([chunk, runs]) => {
    const start = end;
    for (const { first, count } of runs) {
      parts.push({ first: end * arity, count: count * arity });
      for (let i = 0; i < count; i++) origins[end++] = chunk.plan.firstPrimitive + first + i;
    }
    const rows = origins.subarray(start, end).map((origin) => origin - chunk.plan.firstPrimitive);
    const indices = selectRows((chunk.plan.own ?? chunk.plan).indices, arity, rows);
    return { batch: batches.find((plan) => plan.chunk === chunk)!.batch, count: indices.length, read: () => indices };
  });
  return { ...(await compact(cutter, snapshot, lists, known)), parts, bodies: all.map(({ body }) => body), origins };
}

/** By body. */
export function surfacesOf(geometry: Bodies): Map<number, Surface[]> {
  const surfaces = new Map<number, Surface[]>();
  const numbers = new Uint32Array(geometry.positions.length / 3);
  geometry.parts.forEach((part, i) => {
    const indices = indicesIn(geometry.indices, part);
    const used = renumber(indices, indices, numbers);
    for (const vertex of used) numbers[vertex] = 0;
    cached(surfaces, geometry.bodies[i], (): Surface[] => []).push({ vertices: geometry, used, indices });
  });
  return surfaces;
}

/** What each instance has, in the caller's order: the value of its body if it is whole, and its own if it is crossed. */
export function byInstance<T>(
  { instances, whole, crossed }: Selection,
  ofWhole: (body: number) => T,
  ofCrossed: (body: number) => T,
): { state: InstanceState; value?: T }[] {
  const entries = Array<{ state: InstanceState; value?: T }>(instances.length);
  for (const state of instances) entries[state.index] = { state };
  for (const { part, runs } of whole) {
    const value = ofWhole(part);
    for (const { first, end } of runs) for (let i = first; i < end; i++) entries[instances[i].index].value = value;
  }
  for (const { instance, body } of crossed) entries[instance].value = ofCrossed(body);
  return entries;
}

/** Equal positions stay equal, so a closed surface stays closed. `size` is 4 for clip space. */
function writePositions({ vertices, used }: Surface, m: readonly number[], size: number, target: Float32Array): void {
  const { positions } = vertices;
  for (let i = 0, at = 0; i < used.length; i++) {
    const x = positions[used[i] * 3];
    const y = positions[used[i] * 3 + 1];
    const z = positions[used[i] * 3 + 2];
    for (let row = 0; row < size; row++) target[at++] = m[row] * x + m[4 + row] * y + m[8 + row] * z + m[12 + row];
  }
}

/** They keep their lengths. */
function turnNormals(normals: Float32Array, size: number, matrix: readonly number[]): void {
  const normalMatrix = normalMatrixOf(matrix);
  for (let at = 0; at < normals.length; at += size) {
    const normal = pointAt(normals, at);
    normals.set(unit(transformDirection(normalMatrix, normal), norm(normal)), at);
  }
}

/** One part for each entry, with its surfaces in turn. `like` has arrays of the right kinds. */
export function placeInstances(
  entries: readonly { state: InstanceState; value?: readonly Surface[] }[],
  format: CutFormat,
  toClipSpace: readonly number[] | undefined,
  like: Vertices,
): Geometry {
  const all = entries.flatMap(({ value = [] }) => value);
  const vertexCount = all.reduce((sum, { used }) => sum + used.length, 0);
  const positionSize = toClipSpace ? 4 : 3;
  const positions = new Float32Array(vertexCount * positionSize);
  const indices = new Uint32Array(all.reduce((sum, surface) => sum + surface.indices.length, 0));
  const fields = format.fields.slice(1);
  const attributes = Object.fromEntries(
    fields.map(({ name, size }) => {
      const Column = like.attributes[name].constructor as Float32ArrayConstructor;
      return [name, new Column(vertexCount * size)];
    }),
  );

  let [base, end] = [0, 0];
  const parts = entries.map(({ state: { matrix, mirrored }, value = [] }) => {
    const first = end;
    for (const surface of value) {
      const { vertices, used } = surface;
      const placed = toClipSpace ? multiply(toClipSpace, matrix) : matrix;
      writePositions(surface, placed, positionSize, positions.subarray(base * positionSize));
      for (const { name, size } of fields) {
        const column = attributes[name].subarray(base * size, (base + used.length) * size);
        selectRows(vertices.attributes[name], size, used, column);
        if (name === 'normal' && size >= 3 && column instanceof Float32Array) turnNormals(column, size, matrix);
      }
      for (const index of surface.indices) indices[end++] = base + index;
      base += used.length;
    }
    if (mirrored && format.arity === 3) turnAround(indices.subarray(first, end));
    return end > first ? { first, count: end - first } : { first: 0, count: 0 };
  });
  return { positions, indices, attributes, parts };
}

export async function instancesOf(cutter: Cutter, snapshot: Snapshot, known: Float32Array | null): Promise<Geometry> {
  const { drawn, selection, view } = snapshot.encoded;
  const { format } = cutter.setup;
  const crossed = await crossedBodies(snapshot, cutter, drawn, known);
  const [ofWhole, ofCrossed] = [await wholeBodies(snapshot, cutter, drawn, known), crossed].map(surfacesOf);
  const entries = byInstance(
    selection!,
    (body) => ofWhole.get(body),
    (body) => ofCrossed.get(body),
  );
  return placeInstances(entries, format, format.space === 'clip' ? view.matrix : undefined, crossed);
}
