// Where the edges of one plane meet, and where points nearly coincide.
import { Edges } from '../solid/edges.js';
import { boundsOf, type Flat, turn } from './frame.js';
import { ASKEW, dot, norm, subtract, type Vector } from '../base/vector.js';

export type Edge = [number, number];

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

/**
 * Splits edges at the ends of others that lie within `noise` of them, so that stretches which run against each other
 * cancel. Given `numberOf`, which numbers a new point, it also splits them where they cross.
 */
export function splitEdges(
  edges: Edge[],
  flatOf: (point: number) => Flat,
  noise: number,
  numberOf?: (flat: Flat) => number,
): Edges {
  const ends = edges.map(([from, to]) => [flatOf(from), flatOf(to)]);
  const bounds = ends.map(boundsOf);
  const contacts = edges.map((): number[] => []);
  /** The side of edge `i` on which an end of edge `j` lies. Notes the end if it touches. */
  const sideOf = (i: number, j: number, end: number): number => {
    const a = ends[i][0];
    const b = ends[i][1];
    const p = ends[j][end];
    const side = turn(a, b, p);
    const between = (a[0] - p[0]) * (b[0] - p[0]) + (a[1] - p[1]) * (b[1] - p[1]) < 0;
    if (between && Math.abs(side) <= noise * Math.hypot(b[0] - a[0], b[1] - a[1])) contacts[i].push(edges[j][end]);
    return side;
  };

  // The sweep goes askew, or it would meet all edges of a straight side at once.
  const starts = bounds.map(([u, v]) => u * ASKEW[0] + v * ASKEW[1]);
  const order = edges.map((_, i) => i).sort((i, j) => starts[i] - starts[j]);
  order.forEach((i, place) => {
    const [u0, v0, u1, v1] = bounds[i];
    const end = (u1 + noise) * ASKEW[0] + (v1 + noise) * ASKEW[1];
    for (let next = place + 1; next < order.length && starts[order[next]] <= end; next++) {
      const j = order[next];
      const other = bounds[j];
      if (other[0] > u1 + noise || other[1] > v1 + noise || u0 > other[2] + noise || v0 > other[3] + noise) continue;
      const a = sideOf(j, i, 0);
      const b = sideOf(j, i, 1);
      if (sideOf(i, j, 0) * sideOf(i, j, 1) >= 0 || a * b >= 0 || !numberOf) continue;
      const [from, to] = ends[i];
      const point = numberOf([0, 1].map((k) => from[k] + ((to[k] - from[k]) * a) / (a - b)) as Flat);
      contacts[i].push(point);
      contacts[j].push(point);
    }
  });

  const split = new Edges();
  edges.forEach(([start, end], i) => {
    if (!contacts[i].length) return split.add(start, end);
    const [[u, v]] = ends[i];
    const along = (point: number): number => Math.hypot(flatOf(point)[0] - u, flatOf(point)[1] - v);
    let from = start;
    for (const to of [...contacts[i].sort((a, b) => along(a) - along(b)), end]) {
      split.add(from, to);
      from = to;
    }
  });
  return split;
}
