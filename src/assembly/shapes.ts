// Where the primitives of each body lie in a mesh. An instance places one body.
import { Cluster } from '../../wgsl/lib/hierarchy.wgsl?layout';
import { emptyBoxes, mergeBox } from '../base/boxes.js';
import { cached } from '../base/cached.js';
import { floatsOf } from '../base/primitives.js';
import type { Chunk } from '../mesh/chunk.js';

/** The clusters of one part within one chunk, from `first` up to `end`. */
export interface PartClusters {
  readonly part: number;
  readonly chunk: Chunk;
  /** Its place in the chunk's `parts`. */
  readonly entry: number;
  readonly first: number;
  readonly end: number;
}

const known = new WeakMap<readonly Chunk[], Map<number, PartClusters[]>>();

function byBody(chunks: readonly Chunk[]): Map<number, PartClusters[]> {
  const bodies = new Map<number, PartClusters[]>();
  for (const chunk of chunks) {
    const { parts, partStarts, clusters } = chunk.plan;
    parts.forEach((part, entry) => {
      const [first, end] = [partStarts[entry], partStarts[entry + 1]];
      const body = clusters[first * Cluster.words + Cluster.body];
      cached(bodies, body, (): PartClusters[] => []).push({ part, chunk, entry, first, end });
    });
  }
  return bodies;
}

/** In the order of the mesh. */
export const clustersOfBody = (chunks: readonly Chunk[], body: number): readonly PartClusters[] =>
  cached(known, chunks, () => byBody(chunks)).get(body) ?? [];

/** Around the positions that the CPU knows. */
export function boxOfBody(chunks: readonly Chunk[], body: number): Float32Array {
  const box = emptyBoxes(1);
  for (const { chunk, first, end } of clustersOfBody(chunks, body)) {
    const boxes = floatsOf(chunk.clusters);
    for (let c = first; c < end; c++) mergeBox(box, 0, boxes, c * Cluster.words);
  }
  return box;
}
