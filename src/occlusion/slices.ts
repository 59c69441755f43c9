// Divides an assembly's parts into slices. Whole instances share their indices, so the least that can be left out of one
// is a draw: a slice has a draw of its own, with its own list of instances.
import { CLUSTER_SIZE } from '../../wgsl/lib/sizes.wgsl?layout';
import type { ClipAssembly } from '../assembly/assembly.js';
import { clustersOfBody, type PartClusters } from '../assembly/shapes.js';

/** A draw costs the CPU as much whatever is in it, so a slice has at least this many primitives in all its instances. */
const LEAST_PRIMITIVES = 2 ** 12;
/** Beyond one for each part, and one for each instance of a part: the draws, and the entries of their lists. */
const MOST_SLICES = 2 ** 10;
const MOST_ITEMS = 2 ** 18;

/** A part as the assembly uses it. */
export interface SlicedPart {
  readonly clusters: PartClusters;
  readonly instanceCount: number;
  /** The last slice may have fewer. */
  readonly clustersPerSlice: number;
  readonly sliceCount: number;
}

/** It counts hidden and crossed instances too, so that no encode needs more. */
export function sliceParts(assembly: ClipAssembly): SlicedPart[] {
  const instanceCounts = new Map<number, number>();
  for (const { body } of assembly.snapshot()) instanceCounts.set(body, (instanceCounts.get(body) ?? 0) + 1);
  const parts = [...instanceCounts].flatMap(([body, instanceCount]) =>
    clustersOfBody(assembly.mesh.chunks, body).map((clusters) => ({ clusters, instanceCount })),
  );
  const total = parts.reduce(
    (sum, { clusters: { first, end }, instanceCount }) => sum + (end - first) * instanceCount,
    0,
  );
  const clustersPerDraw = Math.max(LEAST_PRIMITIVES / CLUSTER_SIZE, total / MOST_SLICES);
  return parts.map(({ clusters, instanceCount }) => {
    const clustersPerSlice = Math.ceil(Math.max(clustersPerDraw / instanceCount, total / MOST_ITEMS));
    const sliceCount = Math.ceil((clusters.end - clusters.first) / clustersPerSlice);
    return { clusters, instanceCount, clustersPerSlice, sliceCount };
  });
}
