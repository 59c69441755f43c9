// Turns the buffers of a cut's pieces into plain arrays.
import { partOf } from '../mesh/chunk.js';
import type { Cutter } from '../clip/cutter.js';
import { Counts, floatsOf, Outcome, Work } from '../clip/layout.js';
import type { ClipMesh } from '../mesh/mesh.js';
import type { Piece } from '../clip/piece.js';
import { renumber } from '../base/primitives.js';
import type { Snapshot } from './snapshot.js';
import type { Geometry } from '../clip/types.js';

/** Each cluster's range of the output, added to its part's. Returns the number of indices. */
function addRanges(piece: Piece, { wordsOf }: Snapshot, base: number, parts: Geometry['parts']): number {
  const { chunk, firstCluster, clusterCount, capacity } = piece.plan;
  const { arity } = piece.setup.format;
  const [work, outcomes] = [wordsOf(piece.work), wordsOf(piece.outcomes)];
  let total = 0;
  for (let c = 0; c < clusterCount; c++) {
    const count = outcomes[c * Outcome.words + Outcome.count] * arity;
    const part = parts[partOf(chunk.plan.clusters, firstCluster + c)];
    if (!part.count) part.first = base + total;
    part.count += count;
    total += count;
  }
  const overflowed =
    total > capacity.primitives * arity ||
    work[Work.counts + Counts.split] + work[Work.counts + Counts.clip] > capacity.jobs ||
    work[Work.freshCount] > capacity.fresh ||
    work[Work.listedCount] > capacity.listed;
  if (overflowed) throw new Error('read: the cut outgrew its buffers, which is a fault in webgpu-clip');
  return total;
}

/** Packs `size` floats of each vertex in `rows`. Those from `firstFresh` on lie in the second source. */
function pickRows(
  [originals, fresh]: Float32Array[],
  firstFresh: number,
  stride: number,
  rows: Uint32Array,
  to: Float32Array,
  size: number,
): void {
  for (let i = 0, at = 0; i < rows.length; i++, at += size) {
    const values = rows[i] < firstFresh ? originals : fresh;
    const from = (rows[i] < firstFresh ? rows[i] : rows[i] - firstFresh) * stride;
    to[at] = values[from];
    if (size > 1) to[at + 1] = values[from + 1];
    if (size > 2) to[at + 2] = values[from + 2];
    if (size > 3) to[at + 3] = values[from + 3];
  }
}

/** Zeroed words whose pages are in memory. A first touch costs more than the loop that fills them. */
function touched(length: number): Uint32Array<ArrayBuffer> {
  const words = new Uint32Array(length);
  for (let i = 0; i < length; i += 1024) words[i] = 0;
  return words;
}

let lastScratch: WeakRef<Uint32Array> | undefined;

/** At least `length` words of any value, for use until the next `await`. Reads that follow closely get the same pages. */
function scratch(length: number): Uint32Array {
  let words = lastScratch?.deref();
  if (!words || words.length < length) lastScratch = new WeakRef((words = new Uint32Array(length + (length >> 3))));
  return words;
}

function checkPositions(mesh: ClipMesh, vertices: Float32Array, count: number, stride: number): void {
  for (let at = 0; mesh.updater.meshVersion && at < count * stride; at += stride) {
    if (!Number.isFinite(vertices[at] + vertices[at + 1] + vertices[at + 2])) {
      throw new RangeError('read: a position that update took from a GPU buffer is not finite');
    }
  }
}

/**
 * What `pieces` hold, from a snapshot of their `geometrySlices`. Vertices come in order of first use.
 * The arrays end with zeroed room for `spare` vertices and indices. It uses up the snapshot's indices of those pieces.
 */
export async function geometryOf(
  cutter: Cutter,
  snapshot: Snapshot,
  pieces: Piece[],
  known: Float32Array | null,
  spare = { vertices: 0, indices: 0 },
): Promise<Geometry> {
  const { mesh, format } = cutter.setup;
  const stride = format.outStride;
  const parts = Array.from({ length: mesh.partCount }, () => ({ first: 0, count: 0 }));
  const starts = [0];
  for (const piece of pieces) {
    starts.push(starts.at(-1)! + addRanges(piece, snapshot, starts.at(-1)!, parts));
  }

  const indices = touched(starts.at(-1)! + spare.indices);
  await snapshot.bulk();

  const limits = pieces.map((piece) => piece.firstFresh + snapshot.wordsOf(piece.work)[Work.freshCount]);
  const room = scratch(Math.max(0, ...limits));
  let vertexCount = 0;
  const usedVertices = pieces.map((piece, i) => {
    const own = indices.subarray(starts[i], starts[i + 1]);
    // The list of vertices overwrites the indices that were read, whose pages are in memory. Unmapping discards it.
    const read = snapshot.wordsOf(piece.indices);
    const used = renumber(read, own, room.fill(0, 0, limits[i]), read, vertexCount);
    vertexCount += used.length;
    return used;
  });

  const columns = cutter.fields.map(({ size }) => new Float32Array((vertexCount + spare.vertices) * size));
  let base = 0;
  pieces.forEach(({ vertices, firstFresh, plan: { chunk } }, i) => {
    const read = floatsOf(snapshot.wordsOf(vertices));
    if (!known) checkPositions(mesh, read, chunk.vertexCount, stride);
    const originals = known ? chunk.select(known, stride) : read;
    const fresh = known ? read : read.subarray(firstFresh * stride);
    cutter.fields.forEach(({ offset, size }, field) => {
      const sources = [originals.subarray(offset), fresh.subarray(offset)];
      pickRows(sources, firstFresh, stride, usedVertices[i], columns[field].subarray(base * size), size);
    });
    base += usedVertices[i].length;
  });

  const attributes = Object.fromEntries(cutter.fields.slice(1).map(({ name }, i) => [name, columns[i + 1]]));
  return { positions: columns[0], indices, attributes, parts };
}

/** What the cut draws. With `caps` it is of lines or points, and says that they have none. */
export async function drawnGeometry(
  cutter: Cutter,
  snapshot: Snapshot,
  known: Float32Array | null,
  caps: boolean,
): Promise<Geometry> {
  const geometry = await geometryOf(cutter, snapshot, snapshot.encoded.output.drawn, known);
  if (!caps) return geometry;
  const parts = geometry.parts.map((part) => ({ ...part, capCount: 0, volume: 0, open: true }));
  return Object.assign(geometry, { volume: 0, parts });
}
