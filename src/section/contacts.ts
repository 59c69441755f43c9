// Where the edges of one plane meet, and where points nearly coincide.
import { type Bounds, indexingBoxes } from '../base/box-search.js';
import { finish } from '../base/task.js';
import { ASKEW, dot, norm, subtract, type Vector } from '../base/vector.js';
import { type Edge, Edges } from '../solid/edges.js';
import { boundsOf, type Point2, turn } from './projection.js';

/** For each of `numbers`, the one that stands for all within `noise` of it. It does not depend on their order. */
export function mergeNear(numbers: Iterable<number>, points: Vector[], noise: number): Map<number, number> {
  const sorted = [...new Set(numbers)].map((number) => ({ number, height: dot(points[number], ASKEW) }));
  const leaders: typeof sorted = [];
  const merged = new Map<number, number>();
  for (const own of sorted.sort((a, b) => a.height - b.height)) {
    let leader = own;
    for (let i = leaders.length - 1; i >= 0 && leaders[i].height >= own.height - noise && leader === own; i--) {
      if (norm(subtract(points[leaders[i].number], points[own.number])) <= noise) leader = leaders[i];
    }
    merged.set(own.number, leader.number);
    if (leader === own) leaders.push(own);
  }
  return merged;
}

/** For each edge, the ends of others that lie within `noise` of it, between its own. */
export function contactsOf(edges: Edge[], flatOf: (point: number) => Point2, noise: number): number[][] {
  const points = [...new Set(edges.map(([from]) => from))];
  const flats = points.map(flatOf);
  const search = finish(indexingBoxes(flats.map(([u, v]) => [u, v, u, v])));
  return edges.map((edge) => {
    const a = flatOf(edge[0]);
    const b = flatOf(edge[1]);
    const du = b[0] - a[0];
    const dv = b[1] - a[1];
    const slack = noise * Math.sqrt(du * du + dv * dv);
    const sideOf = (u: number, v: number): number => du * (v - a[1]) - dv * (u - a[0]);
    const contacts: number[] = [];
    const consider = (i: number): void => {
      const p = flats[i];
      const isBetween = (a[0] - p[0]) * (b[0] - p[0]) + (a[1] - p[1]) * (b[1] - p[1]) < 0;
      if (isBetween && Math.abs(sideOf(p[0], p[1])) <= slack) contacts.push(points[i]);
    };
    // The box of a long, oblique edge holds far more than its line passes.
    const isPassed = (box: Bounds): boolean =>
      sideOf(box[dv > 0 ? 2 : 0], box[du > 0 ? 1 : 3]) <= slack &&
      sideOf(box[dv > 0 ? 0 : 2], box[du > 0 ? 3 : 1]) >= -slack;
    const near = [
      Math.min(a[0], b[0]) - noise,
      Math.min(a[1], b[1]) - noise,
      Math.max(a[0], b[0]) + noise,
      Math.max(a[1], b[1]) + noise,
    ];
    search(near, consider, isPassed);
    return contacts;
  });
}

/** Calls `visit` with each two edges that cross, and the place. */
export function findCrossings(edges: Edge[], flats: Point2[], visit: (i: number, j: number, at: Point2) => void): void {
  const ends = edges.map(([from, to]) => [flats[from], flats[to]]);
  const bounds = ends.map(boundsOf);
  const search = finish(indexingBoxes(bounds));
  ends.forEach(([a, b], i) =>
    search(bounds[i], (j) => {
      if (j <= i) return;
      const [c, d] = ends[j];
      const [before, after] = [turn(c, d, a), turn(c, d, b)];
      if (before * after >= 0 || turn(a, b, c) * turn(a, b, d) >= 0) return;
      visit(i, j, [0, 1].map((k) => a[k] + ((b[k] - a[k]) * before) / (before - after)) as Point2);
    }),
  );
}

/** Whether two edges have any point in common but an end of both. */
export function interfere([p, q]: Edge, [r, s]: Edge, flats: Point2[]): boolean {
  const [a, b, c, d] = [flats[p], flats[q], flats[r], flats[s]];
  const touches = (from: Point2, to: Point2, at: Point2): boolean =>
    !turn(from, to, at) && (from[0] - at[0]) * (to[0] - at[0]) + (from[1] - at[1]) * (to[1] - at[1]) < 0;
  const cross = turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0;
  return cross || touches(a, b, c) || touches(a, b, d) || touches(c, d, a) || touches(c, d, b);
}

/** Divides each edge at its stops, so that lengths which run against each other cancel. */
export function splitEdges(edges: Edge[], stops: number[][], flatOf: (point: number) => Point2): Edges {
  const split = new Edges();
  edges.forEach(([start, end], i) => {
    let from = start;
    if (stops[i].length) {
      const [u, v] = flatOf(start);
      const along = (point: number): number => Math.hypot(flatOf(point)[0] - u, flatOf(point)[1] - v);
      for (const to of stops[i].sort((a, b) => along(a) - along(b))) {
        split.add(from, to);
        from = to;
      }
    }
    split.add(from, end);
  });
  return split;
}
