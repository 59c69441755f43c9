import { unit } from '../base/vector.js';
import type { ContourData } from './contour.js';
import { type Region, regionsOf } from './regions.js';
import { evenSpaceOf } from './space.js';
import { stitch } from './stitch.js';

/** Each cap has vertices of its own, numbered from 0, so that its normals are flat. */
export interface Caps {
  readonly positions: number[];
  readonly normals: number[];
  /** By part. */
  readonly indices: Map<number, number[]>;
}

/** Triangles that close the cut surface, and face out of what remains. */
export function fillContour(contour: ContourData, keepOutside: boolean): Caps {
  const caps: Caps = { positions: [], normals: [], indices: new Map() };
  const space = evenSpaceOf(contour);
  for (const [part, regions] of regionsOf(contour.contours, space)) {
    const vertices = new Map(regions.map((region) => [region, new Map<number, number>()]));
    const vertexOf = (point: number, region: Region): number => {
      const known = vertices.get(region)!;
      if (!known.has(point)) {
        known.set(point, caps.positions.length / 3);
        caps.positions.push(...space.restore(space.points[point]));
        caps.normals.push(...unit(contour.planes[region.plane], keepOutside ? 1 : -1));
      }
      return known.get(point)!;
    };
    const indices = stitch(regions, space.points).flatMap(({ corners, region }) =>
      corners.map((point) => vertexOf(point, region)),
    );
    caps.indices.set(part, keepOutside ? indices.reverse() : indices);
  }
  return caps;
}
