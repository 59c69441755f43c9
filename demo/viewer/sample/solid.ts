import earcut from 'earcut';
import type { Vec3 } from '../math/vec3.js';

export type Point = [number, number];

/** A closed counter-clockwise curve across the z axis. */
export type Outline = Point[];

/** An outline, or the radius of a circle. 0 is the axis. */
export type Shape = Outline | number;

/** A corner of a profile. */
export type Station = [shape: Shape, z: number];

/** Round holes along z. Each end opens into the flat face that lies at its z. */
export interface Holes {
  centers: Point[];
  radius: number;
  from: number;
  to: number;
}

/** Triangles, as three corners each. */
export type Solid = Vec3[];

export const polar = (radius: number, turns: number): Point => [
  radius * Math.cos(2 * Math.PI * turns),
  radius * Math.sin(2 * Math.PI * turns),
];

/** `count` points evenly around the axis. */
export const around = (radius: number, count: number, phase = 0): Point[] =>
  Array.from({ length: count }, (_, index) => polar(radius, (index + phase) / count));

/** Repeats a pattern of `[radius, share of one repeat]` around the axis. */
export const repeat = (count: number, pattern: Point[]): Outline =>
  Array.from({ length: count }, (_, index) => pattern.map(([r, at]) => polar(r, (index + at) / count))).flat();

const lift = (outline: Outline, z: number): Vec3[] => outline.map(([x, y]) => [x, y, z]);

const reach = (outline: Outline): number => Math.max(0, ...outline.map((point) => Math.hypot(...point)));

function wall(from: Vec3[], to: Vec3[]): Solid {
  return from.flatMap((_, here) => {
    const next = (here + 1) % from.length;
    return [from[here], from[next], to[next], from[here], to[next], to[here]];
  });
}

/** The flat face between two outlines. It looks along +z if it runs inwards. */
function face(from: Outline, to: Outline, z: number, holes: Outline[]): Solid {
  const inwards = reach(from) > reach(to);
  const loops = [...(inwards ? [from, to] : [to, from]), ...holes].filter((loop) => loop.length);
  const starts = loops.slice(1).map((_, index) => loops.slice(0, index + 1).flat().length);
  const corners = lift(loops.flat(), z);
  const triangles = earcut(loops.flat(2), starts).map((index) => corners[index]);
  return inwards ? triangles : triangles.reverse();
}

/**
 * A closed solid, as if turned on a lathe and drilled. The profile is closed, and runs towards +z on the outside and
 * back on the inside. Neighbouring stations at different z need outlines with the same number of points.
 */
export function lathe(profile: Station[], drilled: Holes[] = [], segments = 64): Solid {
  const rings = profile.map(([shape, z]) => ({
    outline: typeof shape === 'number' ? around(shape, shape && segments) : shape,
    z,
  }));
  const holes = drilled.flatMap(({ centers, radius, from, to }) =>
    centers.map(([x, y]) => ({ from, to, outline: around(radius, 20).map(([u, v]): Point => [x + u, y + v]) })),
  );
  const surface = rings.flatMap(({ outline, z }, index) => {
    const next = rings[(index + 1) % rings.length];
    if (next.z !== z) return wall(lift(outline, z), lift(next.outline, next.z));
    const [inner, outer] = [reach(outline), reach(next.outline)].sort((a, b) => a - b);
    const mouths = holes.filter((hole) => hole.from === z || hole.to === z).map((hole) => hole.outline);
    const here = mouths.filter((mouth) => reach(mouth) > inner && reach(mouth) < outer);
    return face(outline, next.outline, z, here);
  });
  return [...surface, ...holes.flatMap(({ outline, from, to }) => wall(lift(outline, to), lift(outline, from)))];
}

/** Stations for a stretch of wall that keeps its shape. */
export const run = (shape: Shape, from: number, to: number): Station[] => [
  [shape, from],
  [shape, to],
];

/** The profile of a straight tube, or of a rod if `inner` is 0. */
export const tube = (inner: Shape, outer: Shape, from: number, to: number): Station[] => [
  ...run(outer, from, to),
  ...run(inner, to, from),
];

/** A copy of the solid at each of the centres. */
export const copies = (solid: Solid, centers: Point[]): Solid =>
  centers.flatMap(([u, v]) => solid.map(([x, y, z]): Vec3 => [x + u, y + v, z]));
