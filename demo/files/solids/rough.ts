// Exporters often mesh or round each patch by itself, so that its rim has few vertices in common with its neighbour's.
// What still shows that patches close each other is that their vector areas cancel.
import { Vector3 } from 'three';
import { Sets } from './sets.js';
import { boxOf, vectorAreaOf, volumeOf, type Surface } from './surface.js';

/** Vector areas cancel if their sum is shorter than this share of their lengths. */
const LEFT_OVER = 0.01;

/** Boxes meet if they come within this share of a diagonal. */
const GAP = 0.001;

/** A file lists a body's patches together, so each is compared with only this many before it. */
const NEIGHBOURS = 16;

/** Whether the surfaces face outwards, and their vector areas cancel. */
export function closeRoughly(surfaces: Surface[]): boolean {
  const areas = surfaces.map(vectorAreaOf);
  const lengths = areas.reduce((sum, area) => sum + area.length(), 0);
  const total = areas.reduce((sum, area) => sum.add(area), new Vector3());
  return total.length() < LEFT_OVER * lengths && volumeOf(surfaces) > 0;
}

/** The sets of surfaces whose boxes meet and that close roughly, as indices. */
export function findRoughShells(surfaces: Surface[]): number[][] {
  const boxes = surfaces.map((surface) => boxOf([surface]));
  for (const box of boxes) box.expandByScalar(GAP * box.min.distanceTo(box.max));
  const sets = new Sets(surfaces.length);
  boxes.forEach((box, index) => {
    for (let other = Math.max(index - NEIGHBOURS, 0); other < index; other++)
      if (box.intersectsBox(boxes[other])) sets.merge([other, index]);
  });
  return sets.list().filter((set) => closeRoughly(set.map((index) => surfaces[index])));
}
