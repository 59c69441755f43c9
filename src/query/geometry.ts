// Turns the buffers of a cut's batches into plain arrays.
import { Counts, Work } from '../../wgsl/lib/batch.wgsl?layout';
import { IndexedDraw } from '../../wgsl/lib/dispatch.wgsl?layout';
import { bitsOf, floatsOf, renumber } from '../base/primitives.js';
import type { Batch } from '../clip/batch.js';
import type { Cutter } from '../clip/cutter.js';
import type { PlannedBatch } from '../clip/output.js';
import { forEachPart } from '../clip/plan.js';
import type { Sizes } from '../clip/sizes.js';
import type { ClipMesh } from '../mesh/mesh.js';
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

/** Adds a batch's output, which starts at index `base`, to the ranges of the parts. Returns the number of its indices. */
function addRanges(plan: PlannedBatch, snapshot: Snapshot, base: number, parts: Geometry['parts']): number {
  const { buffers, capacity, setup } = plan.batch;
  const draws = snapshot.wordsOf(buffers.draws);
  forEachPart(plan, (number, draw) => {
    const part = parts[number];
    if (!part.count) part.first = base + draws[draw * IndexedDraw.words + IndexedDraw.firstIndex];
    part.count += draws[draw * IndexedDraw.words + IndexedDraw.indexCount];
  });
  const total = draws[IndexedDraw.indexCount];
  const counts = countsOf(snapshot, plan.batch);
  const overflowed =
    total > capacity.primitives * setup.format.arity ||
    counts[Counts.splitJobs] + counts[Counts.polygonJobs] > capacity.jobs ||
    counts[Counts.newVertices] > capacity.newVertices ||
    counts[Counts.newPrimitives] > capacity.newPrimitives;
  if (overflowed) throw new Error('read: the cut outgrew its buffers, which is a fault in webgpu-clip');
  return total;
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
 * What `batches` hold, from a snapshot of their `geometrySlices`. Vertices come in order of first use.
 * The arrays end with zeroed room for `spare` vertices and indices. It uses up the snapshot's indices of those batches.
 */
export async function geometryOf(
  cutter: Cutter,
  snapshot: Snapshot,
  batches: readonly PlannedBatch[],
  known: Float32Array | null,
  spare = { vertices: 0, indices: 0 },
): Promise<Geometry> {
  const { mesh, format } = cutter.setup;
  const stride = format.stride;
  const parts = Array.from({ length: mesh.partCount }, () => ({ first: 0, count: 0 }));
  const starts = [0];
  for (const plan of batches) starts.push(starts.at(-1)! + addRanges(plan, snapshot, starts.at(-1)!, parts));

  const indices = touched(starts.at(-1)! + spare.indices);
  await snapshot.bulk();

  const limits = batches.map(({ batch }) => batch.firstNewVertex + countsOf(snapshot, batch)[Counts.newVertices]);
  const room = scratch(Math.max(0, ...limits));
  let vertexCount = 0;
  const usedVertices = batches.map(({ batch }, i) => {
    const own = indices.subarray(starts[i], starts[i + 1]);
    // The list of vertices overwrites the indices that were read, whose pages are in memory. Unmapping discards it.
    const read = snapshot.wordsOf(batch.buffers.output);
    const used = renumber(read, own, room.fill(0, 0, limits[i]), read, vertexCount);
    vertexCount += used.length;
    return used;
  });

  const columns = format.fields.map(
    ({ size, type }) => new ARRAYS[type]((vertexCount + spare.vertices) * size) as Float32Array,
  );
  let base = 0;
  batches.forEach(({ batch: { buffers, firstNewVertex, chunk } }, i) => {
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
  return { positions: columns[0], indices, attributes, parts };
}
