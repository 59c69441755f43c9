// The outline of where loops wind at all, for bodies that overlap. Edges are split where they meet, and those with
// solid on one side only are kept. It keeps the contour's own points, which a library that rounds to a grid would not.
import { cached } from '../base/cached.js';
import { type Edge, splitEdges } from './contacts.js';
import { Edges } from '../solid/edges.js';
import { boundsOf, crossingSign, type Flat, type Frame } from './frame.js';
import { leftmost } from './regions.js';
import type { Vector } from '../base/vector.js';

/** Crossings closer than this share of the extent are one point: far finer than floats, far coarser than doubles. */
const SAME = 2 ** -36;

/** Divides closed paths at the points that more than one edge leaves. */
function runsOf(edges: Edge[]): Edge[][] {
  const onward = new Map<number, Edge | undefined>();
  for (const edge of edges) onward.set(edge[0], onward.has(edge[0]) ? undefined : edge);
  const follow = (first: Edge): Edge[] => {
    const run: Edge[] = [];
    for (let edge: Edge | undefined = first; edge; edge = onward.get(edge[1])) {
      run.push(edge);
      onward.delete(edge[0]);
    }
    return run;
  };
  const runs = edges.filter(([from]) => !onward.get(from)).map(follow);
  // What is left are loops that meet nothing.
  for (const edge of onward.values()) runs.push(follow(edge!));
  return runs;
}

/**
 * Of edges that meet only at their ends, those between winding zero and any other, with zero on their right. The winding
 * number is the same all along a run, so one ray for each will do. It starts from the longest edge, as the surest.
 */
function outlineOf(edges: Edge[], flats: Flat[]): Edges {
  const runs = runsOf(edges);
  const [, low, , high] = boundsOf(flats);
  const bandCount = Math.ceil(runs.length / 8);
  const bandOf = (v: number): number => Math.floor(((v - low) / (high - low)) * bandCount);
  const bands = Array.from({ length: bandCount + 1 }, (): Edge[] => []);
  for (const edge of edges) {
    const [first, last] = edge.map((point) => bandOf(flats[point][1])).sort((a, b) => a - b);
    for (let band = first; band <= last; band++) bands[band].push(edge);
  }

  const lengthOf = ([a, b]: Edge): number => Math.hypot(flats[b][0] - flats[a][0], flats[b][1] - flats[a][1]);
  const outline = new Edges();
  for (const run of runs) {
    const edge = run.reduce((longest, other) => (lengthOf(other) > lengthOf(longest) ? other : longest));
    const [a, b] = [flats[edge[0]], flats[edge[1]]];
    const middle: Flat = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
    const copies: Edge[] = [];
    let winding = 0;
    for (const other of bands[bandOf(middle[1])]) {
      if (other[0] === edge[0] && other[1] === edge[1]) copies.push(other);
      else winding += crossingSign(middle, flats[other[0]], flats[other[1]]);
    }
    // That is the winding number towards +u, or towards +v for a level edge.
    const right = (b[1] - a[1] || a[0] - b[0]) > 0 ? winding : winding - copies.length;
    if (copies[0] !== edge) continue;
    if (right === 0) for (const [from, to] of run) outline.add(from, to);
    else if (right + copies.length === 0) for (const [from, to] of run) outline.add(to, from);
  }
  return outline;
}

/** The loops must enclose some area. Their own points come back unchanged. */
export function unionOf(loops: Vector[][], frame: Frame): Vector[][] {
  const [u0, v0, u1, v1] = boundsOf(loops.flat().map((point) => frame.flatten(point)));
  const cell = Math.max(u1 - u0, v1 - v0) * SAME;
  const points: Vector[] = [];
  const flats: Flat[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (flat: Flat, point?: Vector): number =>
    cached(numbers, `${Math.round((flat[0] - u0) / cell)} ${Math.round((flat[1] - v0) / cell)}`, () => {
      points.push(point ?? frame.lift(flat));
      return flats.push(flat) - 1;
    });
  const edges = loops.flatMap((loop) =>
    loop
      .map((point) => numberOf(frame.flatten(point), point))
      .map((from, i, all): Edge => [from, all[(i + 1) % all.length]]),
  );

  const split = splitEdges(edges, (point) => flats[point], 0, numberOf);
  const paths = outlineOf(split.list(), flats).walk(leftmost(frame, points));
  // An outline that rounding left open has no area; the loops as they are give the nearest answer.
  return paths.chains.length ? loops : paths.loops.map((loop) => loop.map((point) => points[point]));
}
