import { indexingBoxes } from '../base/box-search.js';
import { finish } from '../base/task.js';
import type { Vector } from '../base/vector.js';
import type { Edge } from '../solid/edges.js';
import { arrange, type Arrangement, numbersOf } from './arrangement.js';
import { fillOutline } from './monotone.js';
import { boundsOf, crossingSign, type Point2, type Projection, signedArea } from './projection.js';
import type { Region } from './regions.js';

interface Ring {
  readonly loop: number[];
  readonly flats: Point2[];
  readonly area: number;
  readonly bounds: number[];
  readonly holes: number[][];
}

function windsAround({ flats }: Ring, hole: Ring): boolean {
  // The middle of an edge, as a corner may touch the outer loop.
  const [a, b] = hole.flats;
  const probe: Point2 = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
  return flats.reduce((sum, flat, i) => sum + crossingSign(probe, flat, flats[(i + 1) % flats.length]), 0) !== 0;
}

/** Each outer loop with its holes, which are those that no smaller one holds. */
function polygonsOf(loops: number[][], points: Vector[], projection: Projection): number[][][] {
  const rings = loops.map((loop): Ring => {
    const flats = loop.map((point) => projection.flatten(points[point]));
    return { loop, flats, area: signedArea(flats), bounds: boundsOf(flats), holes: [] };
  });
  const outers = rings.filter(({ area }) => area > 0);
  const search = finish(indexingBoxes(outers.map(({ bounds }) => bounds)));
  const strays: number[][] = [];
  for (const hole of rings.filter(({ area }) => area <= 0)) {
    const hosts: Ring[] = [];
    search(hole.bounds, (i) => {
      const holds = outers[i].bounds.every((bound, k) => (k < 2 ? bound <= hole.bounds[k] : bound >= hole.bounds[k]));
      if (holds) hosts.push(outers[i]);
    });
    hosts.sort((a, b) => a.area - b.area);
    (hosts.find((host) => host === hosts.at(-1) || windsAround(host, hole))?.holes ?? strays).push(hole.loop);
  }
  return [...outers.map(({ loop, holes }) => [loop, ...holes]), strays];
}

/**
 * Triangles that cover each place as often as the region's loops wind around it, as numbers of points. Shells that
 * overlap are filled one by one, so that each is closed. Where a loop crosses itself, a point is added to `points`.
 */
export function triangulate({ loops, projection }: Region, points: Vector[]): number[] {
  const fill = (arrangement: Arrangement): number[] => {
    const numbers = numbersOf(arrangement, points, projection);
    const reversed = (edges: Edge[]): Edge[] => edges.map(([from, to]) => [to, from]);
    const { levels, flats } = arrangement;
    return [...levels]
      .flatMap(([level, edges]) =>
        level > 0 ? fillOutline(edges, flats) : fillOutline(reversed(edges), flats).reverse(),
      )
      .map((place) => numbers[place]);
  };
  const whole = arrange(loops, points, projection);
  if (whole.numbers.length === whole.flats.length) return fill(whole);
  return polygonsOf(loops, points, projection).flatMap((polygon) => fill(arrange(polygon, points, projection)));
}
