// The clusters that an encode cuts: all of a mesh, or those of an assembly's crossed instances.
import { clustersOfBody } from '../assembly/shapes.js';
import type { Chunk } from '../mesh/chunk.js';
import type { View } from '../planes/view.js';
import type { ClusterRange } from './batches.js';
import type { CrossedInstance } from './selection.js';

export function rangesOfMesh(chunks: readonly Chunk[], view: View): ClusterRange[] {
  const placement = { view, mirrored: false };
  return chunks.map((chunk) => ({
    placement,
    chunk,
    first: 0,
    end: chunk.clusterCount,
    tree: view.box ? chunk.tree : undefined,
  }));
}

export function rangesOfInstances(chunks: readonly Chunk[], crossed: readonly CrossedInstance[]): ClusterRange[] {
  const ranges: ClusterRange[] = [];
  for (const placement of crossed) {
    for (const { chunk, entry, first, end } of clustersOfBody(chunks, placement.part)) {
      ranges.push({ placement, chunk, first, end, tree: placement.box ? chunk.treeOfPart(entry) : undefined });
    }
  }
  return ranges;
}
