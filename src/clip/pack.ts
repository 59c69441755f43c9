// Writes what the passes are told at each encode.
import { Batch, ClusterRange, Placement } from '../../wgsl/lib/batch.wgsl?layout';
import { Params } from '../../wgsl/lib/params.wgsl?layout';
import { Plane, WORD_BITS } from '../../wgsl/lib/plane.wgsl?layout';
import { NONE } from '../../wgsl/lib/sizes.wgsl?layout';
import { IDENTITY, multiply } from '../base/matrix.js';
import { floatsOf } from '../base/primitives.js';
import { pack } from '../gpu/struct.js';
import type { ClipMesh } from '../mesh/mesh.js';
import { type BatchPlan, groupCountOf } from '../plan/batches.js';
import type { CutFormat } from '../plan/format.js';
import { tooLarge, type View } from '../planes/view.js';

/** A `Params` struct with serial 0. `matrix` takes positions as they are to clip space. */
export function packParams(origin: readonly number[], matrix?: readonly number[]): Uint32Array {
  const floats = new Float32Array(Params.words);
  floats.set(origin, Params.origin);
  if (matrix) floats.set(multiply(matrix, [...IDENTITY.slice(0, 12), ...origin, 1]), Params.matrix);
  if (!floats.every(Number.isFinite)) throw tooLarge();
  return new Uint32Array(floats.buffer);
}

/** `Plane` structs for each view in turn. User planes are numbered by their place in `encoded`. */
export function packPlanes(views: readonly View[], encoded: View): Uint32Array {
  const words = new Uint32Array(views.reduce((sum, { planes }) => sum + planes.length, 0) * Plane.words);
  const floats = floatsOf(words);
  let at = 0;
  for (const { planes, viewPlaneCount, planeIds } of views) {
    planes.forEach(({ equation, tolerance }, k) => {
      floats.set(equation, at + Plane.equation);
      floats[at + Plane.tolerance] = tolerance;
      words[at + Plane.number] = k < viewPlaneCount ? NONE : encoded.planeIds.indexOf(planeIds[k - viewPlaneCount]);
      at += Plane.words;
    });
  }
  return words;
}

/** `ClusterRange` structs, for planes that `packPlanes` wrote in the order of the ranges. */
export function packRanges({ chunk, ranges }: BatchPlan): Uint32Array {
  const words = new Uint32Array(ranges.length * ClusterRange.words);
  let [planes, clusters, groups, parts] = [0, 0, 0, 0];
  ranges.forEach((range, i) => {
    const { view, mirrored, body = NONE } = range.placement;
    const at = i * ClusterRange.words;
    const placement = at + ClusterRange.placement;
    const firstPart = chunk.partEntryOf(range.first);
    words[placement + Placement.firstPlane] = planes;
    words[placement + Placement.keepOutside] = Number(view.keepOutside);
    words[placement + Placement.mirrored] = Number(mirrored);
    words[placement + Placement.body] = body;
    words[at + ClusterRange.planeCount] = view.planes.length;
    words[at + ClusterRange.firstCluster] = range.first;
    words[at + ClusterRange.clusterCount] = range.end - range.first;
    words[at + ClusterRange.firstPart] = firstPart;
    words[at + ClusterRange.clustersBefore] = clusters;
    words[at + ClusterRange.groupsBefore] = groups;
    words[at + ClusterRange.partsBefore] = parts;
    planes += view.planes.length;
    clusters += range.end - range.first;
    groups += groupCountOf(range);
    parts += chunk.partEntryOf(range.end - 1) - firstPart + 1;
  });
  return words;
}

/** A `Batch` struct. */
export function packBatch(
  { chunk, sizes }: BatchPlan,
  mesh: ClipMesh,
  format: CutFormat,
  firstNewVertex: number,
): Uint32Array {
  const { fields, stride } = mesh.format;
  const positionSize = fields[0].size;
  const words = pack(Batch, {
    arity: format.arity,
    positionSize,
    stride,
    outStride: format.stride,
    sections: Number(format.sections),
    vertexCount: chunk.vertexCount,
    firstNewVertex,
    firstPrimitive: chunk.plan.firstPrimitive,
    rangeCount: sizes.ranges,
    groupCount: sizes.groups,
    clusterCount: sizes.clusters,
    partCount: sizes.parts,
  });
  for (const { offset, size } of fields.filter(({ flat }) => flat)) {
    for (let i = offset - positionSize, end = i + size; i < end; i++) {
      words[Batch.flatMask + Math.floor(i / WORD_BITS)] |= 1 << (i % WORD_BITS);
    }
  }
  floatsOf(words).set(mesh.extent.wRange, Batch.wRange);
  return words;
}
