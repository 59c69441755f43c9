// Turns the buffers of a cut's batches into plain arrays.
import { Counts, Work } from '../../wgsl/lib/batch.wgsl?layout';
import { IndexedDraw } from '../../wgsl/lib/dispatch.wgsl?layout';
import { bitsOf, floatsOf, renumber } from '../base/primitives.js';
import type { Batch } from '../clip/batch.js';
import type { Cutter } from '../clip/cutter.js';
import type { PlannedBatch } from '../clip/output.js';
import type { ClipMesh } from '../mesh/mesh.js';
import type { Part } from '../mesh/types.js';
import { forEachPart, type Placement } from '../plan/batches.js';
import type { Sizes } from '../plan/sizes.js';
import type { Slice, Snapshot } from './snapshot.js';
import type { Geometry } from './types.js';

/** Indices are read in multiples of this, so that the next read's buffer is likely to have the same size. */
const READ_STEP = 2 ** 16;
/** The words of a page of memory. */
const PAGE_WORDS = 1024;
const ARRAYS = { float32: Float32Array, uint32: Uint32Array, sint32: Int32Array };

/** The mesh's vertices on the CPU if every encode so far left them as they are on the GPU. Ask at the call. */
export function knownVertices({ setup: { mesh, format } }: Cutter): Float32Array | null {
  return mesh.version || format.transforms ? null : mesh.primitives.vertices;
}

/** What `geometryOf` reads of a batch. */
export function geometrySlices(batch: Batch, sizes: Sizes, known: Float32Array | null): Slice[] {
  const { buffers, firstNewVertex } = batch;
  const { arity, stride } = batch.setup.format;
  const first = known ? firstNewVertex : 0;
  const vertexCount = firstNewVertex - first + sizes.newVertices;
  return [
    { buffer: buffers.draws, words: (1 + sizes.parts) * IndexedDraw.words },
    { buffer: buffers.work, words: Work.blockSums },
    { buffer: buffers.output, words: Math.ceil((sizes.primitives * arity) / READ_STEP) * READ_STEP, isBulky: true },
    { buffer: buffers.drawnVertices, first: first * stride, words: vertexCount * stride, isBulky: true },
  ];
}

const countsOf = ({ wordsOf }: Snapshot, { buffers }: Batch): Uint32Array =>
  wordsOf(buffers.work).subarray(Work.counts);

/** Indices into the vertices of a batch. */
export interface IndexList {
  readonly batch: Batch;
  readonly count: number;
  /** Call it once the snapshot has its bulky slices. What it gives may be overwritten. */
  read(): Uint32Array;
}

/** Where one part of one placement lies in the indices of all batches together. */
export interface OutputRange extends Part {
  readonly part: number;
  readonly placement: Placement;
}

function checkCapacity(snapshot: Snapshot, batch: Batch, total: number): void {
  const { capacity, setup } = batch;
  const counts = countsOf(snapshot, batch);
  const overflowed =
    total > capacity.primitives * setup.format.arity ||
    counts[Counts.splitJobs] + counts[Counts.polygonJobs] > capacity.jobs ||
    counts[Counts.newVertices] > capacity.newVertices ||
    counts[Counts.newPrimitives] > capacity.newPrimitives;
  if (overflowed) throw new Error('read: the cut outgrew its buffers, which is a fault in webgpu-clip');
}

/** What the batches put out. */
export function outputOf(
  snapshot: Snapshot,
  batches: readonly PlannedBatch[],
): { lists: IndexList[]; ranges: OutputRange[] } {
  const lists: IndexList[] = [];
  const ranges: OutputRange[] = [];
  let base = 0;
  for (const plan of batches.filter(({ ranges }) => ranges.length)) {
    const { batch } = plan;
    const draws = snapshot.wordsOf(batch.buffers.draws);
    forEachPart(plan, (part, draw, { placement }) => {
      const at = draw * IndexedDraw.words;
      ranges.push({
        part,
        placement,
        first: base + draws[at + IndexedDraw.firstIndex],
        count: draws[at + IndexedDraw.indexCount],
      });
    });
    const count = draws[IndexedDraw.indexCount];
    checkCapacity(snapshot, batch, count);
    lists.push({ batch, count, read: () => snapshot.wordsOf(batch.buffers.output) });
    base += count;
  }
  return { lists, ranges };
}

/** Packs `size` words of each vertex in `rows`. Those from `firstNewVertex` on lie in the second source. */
function pickRows(
  [originals, made]: Int32Array[],
  firstNewVertex: number,
  stride: number,
  rows: Uint32Array,
  to: Int32Array,
  size: number,
): void {
  for (let i = 0, at = 0; i < rows.length; i++, at += size) {
    const values = rows[i] < firstNewVertex ? originals : made;
    const from = (rows[i] < firstNewVertex ? rows[i] : rows[i] - firstNewVertex) * stride;
    to[at] = values[from];
    if (size > 1) to[at + 1] = values[from + 1];
    if (size > 2) to[at + 2] = values[from + 2];
    if (size > 3) to[at + 3] = values[from + 3];
  }
}

/** Zeroed words whose pages are in memory. A first touch costs more than the loop that fills them. */
function touched(length: number): Uint32Array<ArrayBuffer> {
  const words = new Uint32Array(length);
  for (let i = 0; i < length; i += PAGE_WORDS) words[i] = 0;
  return words;
}

let lastScratch: WeakRef<Uint32Array> | undefined;

/** At least `length` words of any value, for use until the next `await`. Reads that follow closely get the same pages. */
function scratch(length: number): Uint32Array {
  let words = lastScratch?.deref();
  if (!words || words.length < length) lastScratch = new WeakRef((words = new Uint32Array(Math.ceil(length * 1.125))));
  return words;
}

function checkPositions(mesh: ClipMesh, vertices: Float32Array, count: number, stride: number): void {
  for (let at = 0; mesh.version && at < count * stride; at += stride) {
    if (!Number.isFinite(vertices[at] + vertices[at + 1] + vertices[at + 2])) {
      throw new RangeError('read: a position that update took from a GPU buffer is not finite');
    }
  }
}

/**
 * The lists one after the other, with just the vertices that they use, in order of first use. The arrays end with zeroed
 * room for `spare` vertices and indices.
 */
export async function compact(
  cutter: Cutter,
  snapshot: Snapshot,
  lists: readonly IndexList[],
  known: Float32Array | null,
  spare = { vertices: 0, indices: 0 },
): Promise<Omit<Geometry, 'parts'>> {
  const { mesh, format } = cutter.setup;
  const { stride } = format;
  const starts = [0];
  for (const { count } of lists) starts.push(starts.at(-1)! + count);

  const indices = touched(starts.at(-1)! + spare.indices);
  await snapshot.bulk();

  const limits = lists.map(({ batch }) => batch.firstNewVertex + countsOf(snapshot, batch)[Counts.newVertices]);
  const room = scratch(Math.max(0, ...limits));
  let vertexCount = 0;
  const usedVertices = lists.map((list, i) => {
    const own = indices.subarray(starts[i], starts[i + 1]);
    // The list of vertices overwrites the indices that were read, whose pages are in memory. Unmapping discards it.
    const read = list.read();
    const used = renumber(read, own, room.fill(0, 0, limits[i]), read, vertexCount);
    vertexCount += used.length;
    return used;
  });

  const columns = format.fields.map(
    ({ size, type }) => new ARRAYS[type]((vertexCount + spare.vertices) * size) as Float32Array,
  );
  let base = 0;
  lists.forEach(({ batch: { buffers, firstNewVertex, chunk } }, i) => {
    const read = floatsOf(snapshot.wordsOf(buffers.drawnVertices));
    if (!known) checkPositions(mesh, read, chunk.vertexCount, stride);
    const originals = known ? chunk.select(known, stride) : read;
    const made = known ? read : read.subarray(firstNewVertex * stride);
    format.fields.forEach(({ offset, size }, field) => {
      const sources = [originals.subarray(offset), made.subarray(offset)].map(bitsOf);
      pickRows(sources, firstNewVertex, stride, usedVertices[i], bitsOf(columns[field]).subarray(base * size), size);
    });
    base += usedVertices[i].length;
  });

  const attributes = Object.fromEntries(format.fields.slice(1).map(({ name }, i) => [name, columns[i + 1]]));
  return { positions: columns[0], indices, attributes };
}

/** What the batches of a mesh hold, from a snapshot of their `geometrySlices`. It uses up their indices in the snapshot. */
export async function geometryOf(
  cutter: Cutter,
  snapshot: Snapshot,
  batches: readonly PlannedBatch[],
  known: Float32Array | null,
  spare?: { vertices: number; indices: number },
): Promise<Geometry> {
  const { lists, ranges } = outputOf(snapshot, batches);
  const parts = Array.from({ length: cutter.setup.mesh.partCount }, () => ({ first: 0, count: 0 }));
  for (const { part, first, count } of ranges) {
    if (!parts[part].count) parts[part].first = first;
    parts[part].count += count;
  }
  return { ...(await compact(cutter, snapshot, lists, known, spare)), parts };
}
