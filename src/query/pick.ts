// Casts a ray at the mesh's own triangles and at the planes, and keeps the hits that the cut keeps.
import { Cluster } from '../../wgsl/lib/hierarchy.wgsl?layout';
import { BOX_MARGIN } from '../../wgsl/lib/plane.wgsl?layout';
import { boxOfBody, clustersOfBody } from '../assembly/shapes.js';
import { normalMatrixOf, transformBox, transformDirection, TRANSLATION, untransformDirection } from '../base/affine.js';
import { emptyBoxes, HIGH } from '../base/boxes.js';
import { IDENTITY } from '../base/matrix.js';
import { floatsOf } from '../base/primitives.js';
import {
  advance,
  cornersAt,
  dot,
  intersect,
  norm,
  normalOf,
  pointAt,
  subtract,
  unit,
  type Vector,
} from '../base/vector.js';
import type { SectionStage } from '../caps/stage.js';
import type { Batch } from '../clip/batch.js';
import type { Cutter, Encoded } from '../clip/cutter.js';
import type { ClusterRange } from '../plan/batches.js';
import { unitPlanesOf, type View } from '../planes/view.js';
import { firstPrimitiveOf, primitiveCountOf } from '../mesh/clusters.js';
import type { ClipMesh } from '../mesh/mesh.js';
import { distanceTo } from '../section/contour.js';
import { Projection } from '../section/projection.js';
import { contourSlices, readContour } from '../readback/contour.js';
import { isBackedOutside } from './faces.js';
import { noiseAcross } from '../readback/noise.js';
import { type Placed, type PlacedSegments, placedSegments } from '../readback/placed.js';
import { type Selector, type Snapshot, withSnapshot } from '../readback/snapshot.js';
import type { Hit } from './types.js';

interface Ray {
  readonly origin: Vector;
  /** Distances count lengths of this. In the space of the cut, its length is 1. */
  readonly direction: Vector;
}

/** The ray in the mesh's space. */
const rayBefore = ({ origin, direction }: Ray, { matrix }: Placed): Ray => ({
  origin: untransformDirection(matrix, subtract(origin, pointAt(matrix, TRANSLATION))),
  direction: untransformDirection(matrix, direction),
});

/** A hit of that ray, in the space of the cut. */
function hitAfter(hit: Hit, ray: Ray, { matrix, instance }: Placed): Hit {
  if (instance === undefined) return hit;
  const normal = unit(transformDirection(normalMatrixOf(matrix), hit.normal));
  return { ...hit, point: advance(ray.origin, ray.direction, hit.distance), instance, normal };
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
  const noiseOf = noiseAcross(view);
  const keeps = planes.map((plane) => distanceTo(plane, point) >= -noiseOf(plane, point));
  return [!keeps.slice(0, view.viewPlaneCount).includes(false), !keeps.includes(false, view.viewPlaneCount)];
}

/** `known` are the mesh's vertices if it never moved. Otherwise they are read from the batch, and have no boxes. */
function hitSurface(
  ray: Ray,
  view: View,
  snapshot: Snapshot,
  batch: Batch,
  { chunk, first, end }: Omit<ClusterRange, 'placement'>,
  known: Float32Array | null,
  limit: number,
  flags?: Uint8Array,
): Hit | null {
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
      const isOutside =
        !inside || (!!flags && isBackedOutside(view, corners, flags[chunk.plan.firstPrimitive + at / 3]));
      if (!visible || isOutside !== view.keepOutside) continue;
      const normal = unit(normalOf(...corners));
      hit = { point, distance, part: chunk.plan.parts[chunk.partEntryOf(c)], plane: null, normal };
      limit = distance;
    }
  }
  return hit;
}

function hitCaps(ray: Ray, placed: PlacedSegments, stage: SectionStage): Hit[] {
  const { view } = placed;
  const all = unitPlanesOf(view);
  const { contours, planes, points } = readContour(placed, stage.reading);
  return contours.flatMap(({ part, plane, segments }) => {
    const distance = -distanceTo(planes[plane], ray.origin) / dot(planes[plane], ray.direction);
    if (!(distance >= 0 && distance < Infinity)) return [];
    const point = advance(ray.origin, ray.direction, distance);
    if (sidesOf(view, all, point).includes(false)) return [];
    if (!new Projection(planes[plane]).windingAt(point, segments, points)) return [];
    const normal = unit(planes[plane], view.keepOutside ? 1 : -1);
    return { point, distance: distance + 0, part, plane: view.planeIds[plane], normal };
  });
}

/** The nearest cap, and the distance up to which a face hides it. */
function nearestCap(ray: Ray, snapshot: Snapshot, stage: SectionStage): { hit: Hit; limit: number } | undefined {
  const hits = placedSegments(snapshot).flatMap((placed) => {
    const own = rayBefore(ray, placed);
    if (placed.instance !== undefined && placed.view.box && !meetsBox(own, placed.view.box, 0, Infinity)) return [];
    return hitCaps(own, placed, stage).map((hit) => {
      // As on screen, a cap covers a face in its plane from the front, and lies under it from behind.
      const noise = noiseAcross(placed.view)(hit.normal, hit.point);
      const margin = (Math.sign(dot(hit.normal, own.direction)) * noise) / norm(own.direction);
      const precedence = stage.bodies.precedenceOf(hit.part, placed.instance, placed.matrix);
      return { hit: hitAfter(hit, ray, placed), limit: hit.distance + margin, precedence };
    });
  });
  // Each instance rounds the plane in its own way, so distances cannot choose among the caps of one plane.
  const [nearest] = hits.sort((a, b) => a.hit.distance - b.hit.distance);
  return hits.filter(({ hit }) => hit.plane === nearest.hit.plane).sort((a, b) => a.precedence - b.precedence)[0];
}

type Candidate = [Placed, readonly Omit<ClusterRange, 'placement'>[]];

/** The mesh, or the instances that remain and that the ray comes near, with their clusters. */
function* candidates(
  ray: Ray,
  { drawn, view, selection }: Encoded,
  mesh: ClipMesh,
  hasBoxes: boolean,
): Generator<Candidate> {
  if (!selection) return yield [{ view, matrix: IDENTITY }, drawn.flatMap(({ ranges }) => ranges)];
  for (const crossed of selection.crossed) yield [crossed, clustersOfBody(mesh.chunks, crossed.part)];
  const uncut: View = { ...mesh.extent, planes: [], viewPlaneCount: 0, planeIds: [], keepOutside: false };
  for (const { part, runs } of selection.whole) {
    const box = hasBoxes ? boxOfBody(mesh.chunks, part) : undefined;
    for (const { first, end } of runs) {
      for (const { matrix, index } of selection.instances.slice(first, end)) {
        if (box && !comesNear(ray, box, matrix)) continue;
        yield [{ view: uncut, matrix, instance: index }, clustersOfBody(mesh.chunks, part)];
      }
    }
  }
}

const scratchBox = emptyBoxes(1);

/** Whether the ray may meet the transformed box. The box is moved to the ray first, so that floats will hold it. */
function comesNear({ origin, direction }: Ray, box: Float32Array, matrix: readonly number[]): boolean {
  transformBox(
    [...matrix.slice(0, TRANSLATION), ...subtract(pointAt(matrix, TRANSLATION), origin), 1],
    box,
    scratchBox,
    0,
  );
  for (let k = 0; k < 3; k++) {
    const margin = Math.max(-scratchBox[k], scratchBox[HIGH + k]) * BOX_MARGIN;
    scratchBox[k] -= margin;
    scratchBox[HIGH + k] += margin;
  }
  return meetsBox({ origin: [0, 0, 0], direction }, scratchBox, 0, Infinity);
}

function pickIn(
  ray: Ray,
  snapshot: Snapshot,
  mesh: ClipMesh,
  known: Float32Array | null,
  stage?: SectionStage,
): Hit | null {
  const { encoded } = snapshot;
  if (mesh.format.arity !== 3) return null;
  const cap = stage && nearestCap(ray, snapshot, stage);
  let [hit, limit] = [cap?.hit ?? null, cap?.limit ?? Infinity];
  const batches = new Map(encoded.drawn.map(({ chunk, batch }) => [chunk, batch]));
  for (const [placed, ranges] of candidates(ray, encoded, mesh, !mesh.version)) {
    const own = rayBefore(ray, placed);
    for (const range of ranges) {
      const nearer = hitSurface(
        own,
        placed.view,
        snapshot,
        batches.get(range.chunk)!,
        range,
        known,
        limit,
        stage?.reading.flags,
      );
      if (nearer) [hit, limit] = [hitAfter(nearer, ray, placed), nearer.distance];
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
  const { mesh } = cutter.setup;
  const { version, primitives } = mesh;
  const known = version ? null : primitives.vertices;
  const select: Selector = (output, sizes) => [
    ...contourSlices(output, sizes),
    ...(known ? [] : output.batches).map(({ sourceVertices, chunk }) => ({
      buffer: sourceVertices,
      words: chunk.vertexCount * primitives.stride,
    })),
  ];
  return withSnapshot(cutter, 'pick', select, (snapshot) => pickIn(ray, snapshot, mesh, known, stage));
}
