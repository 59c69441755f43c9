// Casts a ray at the planes, and asks the contours whether there is a cap.
import { advance, dot, norm, unit } from '../../base/vector.js';
import type { SectionStage } from '../../caps/stage.js';
import { readContour } from '../../readback/contour.js';
import { noiseAcross } from '../../readback/noise.js';
import { type PlacedSegments, placedSegments } from '../../readback/placed.js';
import type { Snapshot } from '../../readback/snapshot.js';
import { distanceTo } from '../../section/contour.js';
import { Projection } from '../../section/projection.js';
import type { Hit } from '../types.js';
import { hitInCutSpace, meetsBox, type Ray, rayInMeshSpace, sidesOf } from './ray.js';

function hitCaps(ray: Ray, placed: PlacedSegments, stage: SectionStage): Hit[] {
  const { view } = placed;
  const { contours, planes, points } = readContour(placed, stage.reading);
  return contours.flatMap(({ part, plane, segments }) => {
    const distance = -distanceTo(planes[plane], ray.origin) / dot(planes[plane], ray.direction);
    if (!(distance >= 0 && distance < Infinity)) return [];
    const point = advance(ray.origin, ray.direction, distance);
    if (!new Projection(planes[plane]).windingAt(point, segments, points)) return [];
    const { isInView, isInside } = sidesOf(view, point);
    if (!isInView || !isInside) return [];
    const normal = unit(planes[plane], view.keepOutside ? 1 : -1);
    return { point, distance: distance + 0, part, plane: view.planeIds[plane], normal };
  });
}

/** The nearest cap, and the distance up to which a face hides it. */
export function nearestCap(ray: Ray, snapshot: Snapshot, stage: SectionStage): { hit: Hit; limit: number } | undefined {
  const hits = placedSegments(snapshot).flatMap((placed) => {
    const own = rayInMeshSpace(ray, placed);
    if (placed.instance !== undefined && placed.view.box && !meetsBox(own, placed.view.box, 0)) return [];
    return hitCaps(own, placed, stage).map((hit) => {
      // As on screen, a cap covers a face in its plane from the front, and lies under it from behind.
      const noise = noiseAcross(placed.view)(hit.normal, hit.point);
      const margin = (Math.sign(dot(hit.normal, own.direction)) * noise) / norm(own.direction);
      const precedence = stage.bodies.precedenceOf(hit.part, placed.instance, placed.matrix);
      return { hit: hitInCutSpace(hit, ray, placed), limit: hit.distance + margin, precedence };
    });
  });
  // Each instance rounds the plane in its own way, so distances cannot choose among the caps of one plane.
  const [nearest] = hits.sort((a, b) => a.hit.distance - b.hit.distance);
  return hits.filter(({ hit }) => hit.plane === nearest.hit.plane).sort((a, b) => a.precedence - b.precedence)[0];
}
