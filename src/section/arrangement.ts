// Loops that may touch, cross and nest, as the outlines of where they wind once, twice and so on. It keeps the loops'
// own points, which a library that rounds to a grid would not.
import { cached } from '../base/cached.js';
import type { Vector } from '../base/vector.js';
import { type Edge, Edges } from '../solid/edges.js';
import { contactsOf, findCrossings, interfere, splitEdges } from './contacts.js';
import { boundsOf, type Point2, type Projection } from './projection.js';
import { descends, sweep } from './sweep.js';

export interface Arrangement {
  /** The places at which edges end. */
  readonly flats: Point2[];
  /** For each of those, the number of the loops' point there. Those where edges cross come last, and have none. */
  readonly numbers: number[];
  /**
   * Level 2 is the outline, counter-clockwise, of where the winding number is 2 or more. Level -1 runs clockwise around
   * where it is -1 or less. No edges cross, and together they are the loops.
   */
  readonly levels: Map<number, Edge[]>;
}

/** Places closer than this share of the extent are one: far finer than floats, far coarser than doubles. */
const SAME = 2 ** -36;

/** With `isWary`, null if edges cross or touch: the sweep then finds two of those side by side (Shamos and Hoey). */
function levelsOf(edges: Edge[], flats: Point2[], isWary: boolean): Map<number, Edge[]> | null {
  const levels = new Map<number, Edge[]>();
  const windingsToRight = new Int32Array(edges.length);
  let isClean = true;
  sweep(edges, flats, ({ left, right, starting }) => {
    let winding = left === undefined ? 0 : windingsToRight[left];
    let previous = left;
    const checkBeside = (edge?: number): void => {
      if (isWary && previous !== undefined && edge !== undefined)
        isClean &&= !interfere(edges[previous], edges[edge], flats);
      previous = edge;
    };
    for (const edge of starting) {
      const next = (windingsToRight[edge] = winding + (descends(edges[edge], flats) ? 1 : -1));
      cached(levels, Math.abs(next) > Math.abs(winding) ? next : winding, () => []).push(edges[edge]);
      winding = next;
      checkBeside(edge);
    }
    checkBeside(right);
    return isClean;
  });
  return isClean ? levels : null;
}

export function arrange(loops: number[][], points: Vector[], projection: Projection): Arrangement {
  const flatLoops = loops.map((loop) => loop.map((point) => projection.flatten(points[point])));
  const [u0, v0, u1, v1] = boundsOf(flatLoops.flat());
  const cell = Math.max(u1 - u0, v1 - v0) * SAME;
  const flats: Point2[] = [];
  const numbers: number[] = [];
  // By row, then column.
  const places = new Map<number, Map<number, number>>();
  const placeOf = (flat: Point2, number?: number): number => {
    const row = cached(places, Math.round((flat[1] - v0) / cell), () => new Map<number, number>());
    return cached(row, Math.round((flat[0] - u0) / cell), () => {
      if (number !== undefined) numbers.push(number);
      return flats.push(flat) - 1;
    });
  };
  const joined = new Edges();
  flatLoops.forEach((loop, i) => {
    const own = loop.map((flat, k) => placeOf(flat, loops[i][k]));
    own.forEach((from, k) => joined.add(from, own[(k + 1) % own.length]));
  });
  const edges = joined.list();
  const levels = levelsOf(edges, flats, true);
  if (levels) return { flats, numbers, levels };

  const flatOf = (place: number): Point2 => flats[place];
  const stops = contactsOf(edges, flatOf, 0);
  findCrossings(edges, flats, (i, j, at) => {
    for (const edge of [i, j]) stops[edge].push(placeOf(at));
  });
  return { flats, numbers, levels: levelsOf(splitEdges(edges, stops, flatOf).list(), flats, false)! };
}

/** The number of the point at each place. Points where edges cross are added to `points`. */
export const numbersOf = ({ flats, numbers }: Arrangement, points: Vector[], projection: Projection): number[] =>
  flats.map((flat, place) => numbers[place] ?? points.push(projection.lift(flat)) - 1);
