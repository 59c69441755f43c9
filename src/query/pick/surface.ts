// Casts a ray at the mesh's own triangles, and keeps the hits that the cut keeps.
import { Cluster } from '../../../wgsl/lib/hierarchy.wgsl?layout';
import { boxOfBody, clustersOfBody } from '../../assembly/shapes.js';
import { IDENTITY } from '../../base/matrix.js';
import { floatsOf } from '../../base/primitives.js';
import { advance, cornersAt, intersect, normalOf, unit } from '../../base/vector.js';
import type { Encoded } from '../../clip/cutter.js';
import type { Chunk } from '../../mesh/chunk.js';
import { firstPrimitiveOf, primitiveCountOf } from '../../mesh/clusters.js';
import type { ClipMesh } from '../../mesh/mesh.js';
import type { ClusterRange } from '../../plan/batches.js';
import type { View } from '../../planes/view.js';
import type { Placed } from '../../readback/placed.js';
import type { Hit } from '../types.js';
import { isBackedOutside } from './faces.js';
import { comesNear, hitInCutSpace, meetsBox, type Ray, rayInMeshSpace, sidesOf } from './ray.js';

/** The mesh as it was at an encode. */
export interface Target {
  readonly mesh: ClipMesh;
  trianglesOf(chunk: Chunk): Parameters<typeof cornersAt>[0];
  /** Only with sections: what reading it as a solid found. */
  readonly flags?: Uint8Array;
}

type Clusters = Omit<ClusterRange, 'placement'>;

/** The CPU's boxes are those of now, so they serve only for a mesh that never moved. */
const hasBoxes = (mesh: ClipMesh): boolean => !mesh.version;

function hitClusters(ray: Ray, view: View, target: Target, { chunk, first, end }: Clusters, limit: number): Hit | null {
  const { clusters, firstPrimitive, parts } = chunk.plan;
  const { mesh, flags } = target;
  const [boxes, triangles] = [floatsOf(clusters), target.trianglesOf(chunk)];
  let hit: Hit | null = null;
  for (let c = first; c < end; c++) {
    if (hasBoxes(mesh) && !meetsBox(ray, boxes, c * Cluster.words, limit)) continue;
    const start = firstPrimitiveOf(clusters, c);
    for (let triangle = start; triangle < start + primitiveCountOf(clusters, c); triangle++) {
      const corners = cornersAt(triangles, triangle * 3);
      const distance = intersect(ray.origin, ray.direction, ...corners);
      if (!(distance >= 0 && distance < limit)) continue;
      const point = advance(ray.origin, ray.direction, distance);
      const { isInView, isInside } = sidesOf(view, point);
      const isOutside = !isInside || (!!flags && isBackedOutside(view, corners, flags[firstPrimitive + triangle]));
      if (!isInView || isOutside !== view.keepOutside) continue;
      hit = { point, distance, part: parts[chunk.partEntryOf(c)], plane: null, normal: unit(normalOf(...corners)) };
      limit = distance;
    }
  }
  return hit;
}

/** The mesh, or the instances that remain and that the ray comes near, with their clusters. */
function* candidates(ray: Ray, encoded: Encoded, mesh: ClipMesh): Generator<[Placed, readonly Clusters[]]> {
  const { drawn, view, selection } = encoded;
  if (!selection) return yield [{ view, matrix: IDENTITY }, drawn.flatMap(({ ranges }) => ranges)];
  for (const crossed of selection.crossed) yield [crossed, clustersOfBody(mesh.chunks, crossed.part)];
  const uncut: View = { ...mesh.extent, planes: [], viewPlaneCount: 0, planeIds: [], keepOutside: false };
  for (const { part, runs } of selection.whole) {
    const box = hasBoxes(mesh) ? boxOfBody(mesh.chunks, part) : undefined;
    for (const { first, end } of runs) {
      for (const { matrix, index } of selection.instances.slice(first, end)) {
        if (box && !comesNear(ray, box, matrix)) continue;
        yield [{ view: uncut, matrix, instance: index }, clustersOfBody(mesh.chunks, part)];
      }
    }
  }
}

/** The nearest face that remains, if it is nearer than `limit`. */
export function nearestFace(ray: Ray, encoded: Encoded, target: Target, limit = Infinity): Hit | null {
  let hit: Hit | null = null;
  for (const [placed, ranges] of candidates(ray, encoded, target.mesh)) {
    const own = rayInMeshSpace(ray, placed);
    for (const range of ranges) {
      const nearer = hitClusters(own, placed.view, target, range, limit);
      if (nearer) [hit, limit] = [hitInCutSpace(nearer, ray, placed), nearer.distance];
    }
  }
  return hit;
}
