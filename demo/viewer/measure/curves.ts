import { boundsOf, boxAround } from '../math/bounds.js';
import { angleBetween, distance, pointIn, subtract, type Vec3 } from '../math/vec3.js';
import { SHARP_ANGLE } from '../model/creases.js';

/** A line that turns by fewer radians than this is straight there: a cut leaves a point at every diagonal. */
const STRAIGHT = 2e-3;

/** Points nearer than this share of a line's size are one. The direction between them is only rounding. */
const SAME_POINT = 1e-4;

/** An edge as a person sees it: it may bend, but has corners only at its ends. A closed one has none. */
export interface Curve {
  points: Vec3[];
  closed: boolean;
}

function turnAt(points: Vec3[], index: number): number {
  const [before, here, after] = [index - 1, index, index + 1].map((at) => points.at(at % points.length)!);
  return angleBetween(subtract(here, before), subtract(after, here));
}

/** Leaves out the points that do not shape the line. */
function simplify(line: Vec3[], closed: boolean): Vec3[] {
  const tolerance = SAME_POINT * boundsOf(boxAround(line)).radius;
  const apart: Vec3[] = [];
  for (const point of line) if (!apart.length || distance(point, apart.at(-1)!) > tolerance) apart.push(point);
  if (closed && distance(apart[0], apart.at(-1)!) <= tolerance) apart.pop();

  const kept: Vec3[] = [];
  apart.forEach((point, index) => {
    const isEnd = !closed && (index === 0 || index === apart.length - 1);
    // From the last point that was kept, so that many slight turns add up.
    const around = [kept.at(-1) ?? apart.at(-1)!, point, apart[(index + 1) % apart.length]];
    if (isEnd || turnAt(around, 1) > STRAIGHT) kept.push(point);
  });
  return kept;
}

/** Splits a line at its corners. */
export function curvesOf(line: Vec3[], { closed }: { closed: boolean }): Curve[] {
  const points = simplify(line, closed);
  if (points.length < 2) return [];
  const corners = [...points.keys()].filter(
    (index) => (!closed && (index === 0 || index === points.length - 1)) || turnAt(points, index) > SHARP_ANGLE,
  );
  if (!corners.length) return [{ points, closed }];
  const ends = closed ? [...corners, corners[0] + points.length] : corners;
  const twice = [...points, ...points];
  return ends.slice(1).map((end, index) => ({ points: twice.slice(ends[index], end + 1), closed: false }));
}

/** Joins lines, given as pairs of indices, into curves. These also end where three or more lines meet. */
export function joinLines(positions: Float32Array, indices: Uint32Array): Curve[] {
  const unwalked = new Map<number, number[]>();
  indices.forEach((vertex, at) => {
    if (!unwalked.has(vertex)) unwalked.set(vertex, []);
    unwalked.get(vertex)!.push(indices[at % 2 ? at - 1 : at + 1]);
  });
  const junctions = new Set([...unwalked.keys()].filter((vertex) => unwalked.get(vertex)!.length !== 2));

  function walkFrom(start: number): Curve[] {
    const line = [pointIn(positions, start)];
    let here = start;
    do {
      const next = unwalked.get(here)!.pop()!;
      const back = unwalked.get(next)!;
      back.splice(back.indexOf(here), 1);
      line.push(pointIn(positions, (here = next)));
    } while (here !== start && !junctions.has(here));
    return curvesOf(line, { closed: here === start });
  }

  // What is left after the walks from the junctions are rings.
  return [...junctions, ...unwalked.keys()].flatMap((start) => {
    const curves: Curve[] = [];
    while (unwalked.get(start)!.length) curves.push(...walkFrom(start));
    return curves;
  });
}

/** The straight pieces of a curve. */
export function segmentsOf({ points, closed }: Curve): [Vec3, Vec3][] {
  return (closed ? points : points.slice(0, -1)).map((from, index) => [from, points[(index + 1) % points.length]]);
}
