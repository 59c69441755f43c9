// Moves a line over edges that meet only at their ends, towards +v. Level edges count as rising a little towards +u.
import { cached } from '../base/cached.js';
import type { Edge } from '../solid/edges.js';
import { type Point2, turn } from './projection.js';

/** What the line finds at a point. Edges are given by their indices, from left to right. */
export interface Event {
  readonly point: number;
  /** The nearest edges that pass on either side of the point. */
  readonly left: number | undefined;
  readonly right: number | undefined;
  readonly ending: number[];
  readonly starting: number[];
}

interface Stop {
  readonly point: number;
  readonly flat: Point2;
  readonly starting: number[];
  endCount: number;
}

const compare = (a: Point2, b: Point2): number => a[1] - b[1] || a[0] - b[0];

/** Whether an edge runs against the sweep. A loop that runs counter-clockwise then has its inside to the right of it. */
export const descends = ([from, to]: Edge, flats: Point2[]): boolean => compare(flats[from], flats[to]) > 0;

/** Visits the ends of the edges in order, until `visit` returns false. No two of them may lie in one place. */
export function sweep(edges: Edge[], flats: Point2[], visit: (event: Event) => boolean | void): void {
  const lower = edges.map((edge) => edge[descends(edge, flats) ? 1 : 0]);
  const upper = edges.map(([from, to], edge) => (lower[edge] === from ? to : from));
  const stops = new Map<number, Stop>();
  const stopAt = (point: number): Stop =>
    cached(stops, point, () => ({ point, flat: flats[point], starting: [], endCount: 0 }));
  edges.forEach((_, edge) => {
    stopAt(lower[edge]).starting.push(edge);
    stopAt(upper[edge]).endCount++;
  });

  /** The edges that the line crosses, from left to right. */
  let crossed: number[] = [];
  const countLeftOf = (flat: Point2): number => {
    let low = 0;
    let high = crossed.length;
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (turn(flats[lower[crossed[middle]]], flats[upper[crossed[middle]]], flat) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  };

  for (const { point, flat, starting, endCount } of [...stops.values()].sort((a, b) => compare(a.flat, b.flat))) {
    const endsHere = (edge: number): boolean => upper[edge] === point;
    if (starting.length > 1) starting.sort((a, b) => turn(flat, flats[upper[a]], flats[upper[b]]));
    let place = countLeftOf(flat);
    let ending = crossed.slice(place, place + endCount);
    if (ending.length === endCount && ending.every(endsHere)) {
      // Mostly one edge goes on from another, and the rest stay where they are.
      if (endCount === 1 && starting.length === 1) crossed[place] = starting[0];
      else crossed.splice(place, endCount, ...starting);
    } else {
      // Rounding has put edges that nearly coincide out of order.
      ending = crossed.filter(endsHere);
      crossed = crossed.filter((edge) => !endsHere(edge));
      crossed.splice((place = countLeftOf(flat)), 0, ...starting);
    }
    const event = {
      point,
      left: place ? crossed[place - 1] : undefined,
      right: crossed.at(place + starting.length),
      ending,
      starting,
    };
    if (visit(event) === false) return;
  }
}
