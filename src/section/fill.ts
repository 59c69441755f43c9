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
  const normals = contour.planes.map((plane) => unit(plane, keepOutside ? 1 : -1));
  const space = evenSpaceOf(contour);
  for (const [part, regions] of regionsOf(contour.contours, space)) {
    const vertices = new Map(regions.map((region) => [region, new Map<number, number>()]));
    const vertexOf = (point: number, region: Region): number => {
      const known = vertices.get(region)!;
      if (!known.has(point)) {
        known.set(point, caps.positions.length / 3);
        const position = space.restore(space.points[point]);
        for (let k = 0; k < 3; k++) {
          caps.positions.push(position[k]);
          caps.normals.push(normals[region.plane][k]);
        }
      }
      return known.get(point)!;
    };
    const indices: number[] = [];
    for (const { corners, region } of stitch(regions, space.points)) {
      for (const point of corners) indices.push(vertexOf(point, region));
    }
    caps.indices.set(part, keepOutside ? indices.reverse() : indices);
  }
  return caps;
}
