// Casts a ray at the mesh's own triangles and at the planes, and keeps the hits that the cut keeps.
import { Body } from '../../wgsl/lib/contour.wgsl?layout';
import { Cluster } from '../../wgsl/lib/hierarchy.wgsl?layout';
import { HIGH } from '../base/boxes.js';
import { floatsOf } from '../base/primitives.js';
import { advance, cornersAt, dot, intersect, normalOf, pointAt, unit, type Vector } from '../base/vector.js';
import type { SectionStage } from '../caps/stage.js';
import type { Batch } from '../clip/batch.js';
import type { Cutter } from '../clip/cutter.js';
import type { ClusterRange } from '../clip/plan.js';
import { noiseAt, unitPlanesOf, type View } from '../clip/view.js';
import { firstPrimitiveOf, primitiveCountOf } from '../mesh/clusters.js';
import { distanceTo } from '../section/contour.js';
import { Projection } from '../section/projection.js';
import { contourSlices, readContour } from './contour.js';
import { type Selector, type Snapshot, withSnapshot } from './snapshot.js';
import type { Hit } from './types.js';

interface Ray {
  readonly origin: Vector;
  /** Of unit length. */
  readonly direction: Vector;
}

function meetsBox({ origin, direction }: Ray, boxes: Float32Array, at: number, limit: number): boolean {
  let [enter, leave] = [0, limit];
  for (let k = 0; k < 3; k++) {
    const a = (boxes[at + k] - origin[k]) / direction[k];
    const b = (boxes[at + k + HIGH] - origin[k]) / direction[k];
    // NaN, for a ray that runs within a side of the box, narrows nothing.
    if (Math.min(a, b) > enter) enter = Math.min(a, b);
    if (Math.max(a, b) < leave) leave = Math.max(a, b);
  }
  return enter <= leave * (1 + 1e-9);
}

/** Whether a point is in the view volume, and whether all user planes keep it. */
function sidesOf(view: View, planes: number[][], point: Vector): [boolean, boolean] {
  const noise = noiseAt(view, point);
  const keeps = planes.map((plane) => distanceTo(plane, point) >= -noise);
  return [!keeps.slice(0, view.viewPlaneCount).includes(false), !keeps.includes(false, view.viewPlaneCount)];
}

/** `known` are the mesh's vertices if it never moved. Otherwise they are read from the batch, and have no boxes. */
function hitSurface(
  ray: Ray,
  snapshot: Snapshot,
  batch: Batch,
  { chunk, first, end }: ClusterRange,
  known: Float32Array | null,
  limit: number,
): Hit | null {
  const { view } = snapshot.encoded;
  const planes = unitPlanesOf(view);
  const { clusters, own } = chunk.plan;
  const { stride } = batch.setup.mesh.format;
  const vertices = known ?? floatsOf(snapshot.wordsOf(batch.sourceVertices));
  const indices = known || !own ? chunk.plan.indices : own.indices;
  const boxes = known && !batch.setup.mesh.version ? floatsOf(clusters) : null;
  const triangles = { vertices, stride, indices };

  let hit: Hit | null = null;
  for (let c = first; c < end; c++) {
    if (boxes && !meetsBox(ray, boxes, c * Cluster.words, limit)) continue;
    for (
      let at = firstPrimitiveOf(clusters, c) * 3, stop = at + primitiveCountOf(clusters, c) * 3;
      at < stop;
      at += 3
    ) {
      const corners = cornersAt(triangles, at);
      const distance = intersect(ray.origin, ray.direction, ...corners);
      if (!(distance >= 0 && distance < limit)) continue;
      const point = advance(ray.origin, ray.direction, distance);
      const [visible, inside] = sidesOf(view, planes, point);
      if (!visible || inside === view.keepOutside) continue;
      const normal = unit(normalOf(...corners));
      hit = { point, distance, part: chunk.plan.parts[chunk.partEntryOf(c)], plane: null, normal };
      limit = distance;
    }
  }
  return hit;
}

function hitCaps(ray: Ray, snapshot: Snapshot, stage: SectionStage): Hit[] {
  const { view } = snapshot.encoded;
  const all = unitPlanesOf(view);
  const { contours, planes, points } = readContour(snapshot, stage.reading);
  const layerOf = ({ part }: Hit): number => stage.latestTables.layers.bodies[part * Body.words + Body.layer];
  return contours
    .flatMap(({ part, plane, segments }) => {
      const distance = -distanceTo(planes[plane], ray.origin) / dot(planes[plane], ray.direction);
      if (!(distance >= 0 && distance < Infinity)) return [];
      const point = advance(ray.origin, ray.direction, distance);
      if (sidesOf(view, all, point).includes(false)) return [];
      if (!new Projection(planes[plane]).windingAt(point, segments, points)) return [];
      const normal = unit(planes[plane], view.keepOutside ? 1 : -1);
      return { point, distance: distance + 0, part, plane: view.planeIds[plane], normal };
    })
    .sort((a, b) => a.distance - b.distance || layerOf(a) - layerOf(b));
}

function pickIn(ray: Ray, snapshot: Snapshot, known: Float32Array | null, stage?: SectionStage): Hit | null {
  const { drawn, view } = snapshot.encoded;
  let hit: Hit | null = stage ? (hitCaps(ray, snapshot, stage)[0] ?? null) : null;
  // As on screen, a cap covers a face in its plane from the front, and lies under it from behind.
  let limit = hit ? hit.distance + Math.sign(dot(hit.normal, ray.direction)) * noiseAt(view, hit.point) : Infinity;
  for (const { batch, ranges } of drawn) {
    for (const range of batch.setup.format.arity === 3 ? ranges : []) {
      const nearer = hitSurface(ray, snapshot, batch, range, known, limit);
      if (nearer) [hit, limit] = [nearer, nearer.distance];
    }
  }
  return hit;
}

/** `direction` is not zero. With a `stage`, caps are hit too. */
export function pick(
  cutter: Cutter,
  origin: ArrayLike<number>,
  direction: ArrayLike<number>,
  stage?: SectionStage,
): Promise<Hit | null> {
  // Scaled first, so that a very long or short direction survives squaring.
  const longest = Math.max(...Array.from(direction, Math.abs));
  const ray = { origin: pointAt(origin, 0), direction: unit(Array.from(direction, (value) => value / longest)) };
  const { version, primitives } = cutter.setup.mesh;
  const known = version ? null : primitives.vertices;
  const select: Selector = (output, sizes) => [
    ...contourSlices(output, sizes),
    ...(known ? [] : output.batches).map(({ sourceVertices, chunk }) => ({
      buffer: sourceVertices,
      words: chunk.vertexCount * primitives.stride,
    })),
  ];
  return withSnapshot(cutter, 'pick', select, (snapshot) => pickIn(ray, snapshot, known, stage));
}
