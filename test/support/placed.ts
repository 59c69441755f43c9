// Cuts a mesh as it is given, and then turned and scaled by its matrix and in its positions.
import { mat4, vec3 } from 'gl-matrix';
import { expect } from 'vitest';
import { cutOnce } from './cut.ts';
import { seeded } from './random.ts';
import { areaOf, nonManifoldEdges, openEdges, volumeOf } from './reference.ts';
import * as shapes from './shapes.ts';

export const placements = [
  { name: 'as given', matrix: shapes.identity(), scale: 1, baked: false },
  ...[1, 1e-3, 250, 7].flatMap((scale, seed) => {
    const matrix = shapes.randomRotation(seeded(seed));
    mat4.scale(matrix, matrix, [scale, scale, scale]);
    return [false, true].map((baked) => ({
      name: `seed ${seed}, ${baked ? 'positions' : 'matrix'}`,
      matrix,
      scale,
      baked,
    }));
  }),
];

export function cutterFor(clipper, { matrix, scale, baked }) {
  const unit = baked ? scale : 1;
  const SECTIONS = { sections: true };

  /** Measures come back in the units of the mesh as given. */
  async function section(mesh, planes, keep = 'inside') {
    const options = { planes: planes.map((plane) => shapes.transformedPlane(plane, matrix)), keep };
    const cut = baked
      ? cutOnce(clipper, shapes.transformed(mesh, matrix), options, SECTIONS)
      : cutOnce(clipper, mesh, { ...options, model: matrix }, SECTIONS);
    const [sections, solid] = await Promise.all([cut.sections(), cut.read({ caps: true })]);
    const rounded = (value, power) => Number((value / unit ** power).toFixed(4)) + 0;
    if (!solid.parts.some((part) => part.open)) {
      expect(openEdges(solid)).toEqual([]);
      expect(volumeOf(solid) / unit ** 3).toBeCloseTo(solid.volume / unit ** 3, 4);
    }
    return {
      cut,
      solid,
      sections,
      areas: sections.map(({ area }) => rounded(area, 2)),
      perimeters: sections.map(({ perimeter }) => rounded(perimeter, 1)),
      loops: sections.map(({ loops }) => loops.length),
      chains: sections.map(({ chains }) => chains.length),
      volume: rounded(solid.volume, 3),
      surface: rounded(areaOf(solid), 2),
      faults: nonManifoldEdges(solid),
    };
  }

  const place = (point) => (baked ? vec3.transformMat4([], point, matrix) : point);
  const pick = (cut, from, to) => cut.pick(place(from), vec3.sub([], place(to), place(from)));
  return { unit, section, place, pick };
}
