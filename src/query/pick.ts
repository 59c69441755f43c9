// Casts a ray at the mesh's own triangles and at the planes, and keeps the hits that the cut keeps.
import { countOf, firstOf, partOf } from '../mesh/chunk.js';
import { Cluster, floatsOf } from '../clip/layout.js';
import type { Piece } from '../clip/piece.js';
import type { Snapshot } from './snapshot.js';
import type { View } from '../clip/view.js';
import { distanceTo } from '../section/contour.js';
import { noiseAt, planesOf, readContour } from './contour.js';
import { Frame } from '../section/frame.js';
import { PartBox } from '../caps/layout.js';
import type { SectionStage } from '../caps/stage.js';
import type { Hit } from '../section/types.js';
import { advance, cornersAt, dot, intersect, normalOf, pointAt, unit, type Vector } from '../base/vector.js';

interface Ray {
  readonly origin: Vector;
  /** Of unit length. */
  readonly direction: Vector;
}

function meetsBox({ origin, direction }: Ray, boxes: Float32Array, at: number, limit: number): boolean {
  let [enter, leave] = [0, limit];
  for (let k = 0; k < 3; k++) {
    const a = (boxes[at + k] - origin[k]) / direction[k];
    const b = (boxes[at + k + 4] - origin[k]) / direction[k];
    // NaN, for a ray that runs within a side of the box, narrows nothing.
    if (Math.min(a, b) > enter) enter = Math.min(a, b);
    if (Math.max(a, b) < leave) leave = Math.max(a, b);
  }
  return enter <= leave * (1 + 1e-9);
}

/** Whether a point is in the view volume, and whether all user planes keep it. */
function sidesOf(view: View, planes: number[][], point: Vector): [boolean, boolean] {
  const noise = noiseAt(point, view.origin);
  const keeps = planes.map((plane) => distanceTo(plane, point) >= -noise);
  return [!keeps.slice(0, view.viewPlaneCount).includes(false), !keeps.includes(false, view.viewPlaneCount)];
}

/** `known` are the mesh's vertices if it never moved. Otherwise they are read from the piece, and have no boxes. */
function hitSurface(ray: Ray, snapshot: Snapshot, piece: Piece, known: Float32Array | null, limit: number): Hit | null {
  const { view } = snapshot.encoded;
  const planes = planesOf(view);
  const { chunk, firstCluster, clusterCount } = piece.plan;
  const { clusters, own } = chunk.plan;
  const { stride } = piece.setup.mesh.format;
  const vertices = known ?? floatsOf(snapshot.wordsOf(piece.source));
  const indices = known || !own ? chunk.plan.indices : own.indices;
  const boxes = known && !piece.setup.mesh.updater.meshVersion ? floatsOf(clusters) : null;
  const triangles = { vertices, stride, indices };

  let hit: Hit | null = null;
  for (let c = firstCluster; c < firstCluster + clusterCount; c++) {
    if (boxes && !meetsBox(ray, boxes, c * Cluster.words, limit)) continue;
    for (let at = firstOf(clusters, c) * 3, end = at + countOf(clusters, c) * 3; at < end; at += 3) {
      const corners = cornersAt(triangles, at);
      const distance = intersect(ray.origin, ray.direction, ...corners);
      if (!(distance >= 0 && distance < limit)) continue;
      const point = advance(ray.origin, ray.direction, distance);
      const [visible, inside] = sidesOf(view, planes, point);
      if (!visible || inside === view.keepOutside) continue;
      const normal = unit(normalOf(...corners));
      hit = { point, distance, part: partOf(clusters, c), plane: null, normal };
      limit = distance;
    }
  }
  return hit;
}

function hitCaps(ray: Ray, snapshot: Snapshot, stage: SectionStage): Hit[] {
  const { view } = snapshot.encoded;
  const all = planesOf(view);
  const { crossings, planes, points } = readContour(snapshot, stage.reading);
  const roundOf = ({ part }: Hit): number => stage.plannedRounds.parts[part * PartBox.words + PartBox.round];
  return crossings
    .flatMap(({ part, plane, stretches }) => {
      const distance = -distanceTo(planes[plane], ray.origin) / dot(planes[plane], ray.direction);
      if (!(distance >= 0 && distance < Infinity)) return [];
      const point = advance(ray.origin, ray.direction, distance);
      if (sidesOf(view, all, point).includes(false)) return [];
      if (!new Frame(planes[plane]).windingAt(point, stretches, points)) return [];
      const normal = unit(planes[plane], view.keepOutside ? 1 : -1);
      return { point, distance: distance + 0, part, plane: view.planeIds[plane], normal };
    })
    .sort((a, b) => a.distance - b.distance || roundOf(a) - roundOf(b));
}

export function pickIn(
  [origin, direction]: number[][],
  snapshot: Snapshot,
  known: Float32Array | null,
  stage?: SectionStage,
): Hit | null {
  const { output, view } = snapshot.encoded;
  // Scaled first, so that a very long or short direction survives squaring.
  const longest = Math.max(...direction.map(Math.abs));
  const ray = { origin: pointAt(origin, 0), direction: unit(direction.map((value) => value / longest)) };
  let hit: Hit | null = stage ? (hitCaps(ray, snapshot, stage)[0] ?? null) : null;
  // As on screen, a cap covers a face in its plane from the front, and lies under it from behind.
  let limit = hit
    ? hit.distance + Math.sign(dot(hit.normal, ray.direction)) * noiseAt(hit.point, view.origin)
    : Infinity;
  for (const piece of output.drawn) {
    const nearer = piece.setup.format.arity === 3 ? hitSurface(ray, snapshot, piece, known, limit) : null;
    if (nearer) [hit, limit] = [nearer, nearer.distance];
  }
  return hit;
}
