// Finds faces that are given more than once, in either winding. One copy stands for all, and the others are REDUNDANT.
import { inBatches, type Task } from '../base/task.js';
import { cornersAt, cross, dot, norm, normalOf, unit, type Vector } from '../base/vector.js';
import { FLIPPED, REDUNDANT, SHEET } from './flags.js';
import {
  closesRing,
  nextCorner,
  NONE,
  previousCorner,
  SAME_ANGLE,
  type Surface,
  triangleOf,
  type VertexMap,
} from './surface.js';

/** How far around an edge to look for the copy of a quad. */
const MOST_FACES = 16;

/** Puts a triangle, with its own copies, at the head of another's. */
function addCopy({ flags, nextCopy }: Surface, original: number, copy: number): void {
  let last = copy;
  while (nextCopy[last]) last = nextCopy[last];
  nextCopy[last] = nextCopy[original];
  nextCopy[original] = copy;
  flags[copy] = REDUNDANT;
}

export function copiesOf({ nextCopy }: Surface, triangle: number): number[] {
  const copies: number[] = [];
  for (let copy = nextCopy[triangle]; copy; copy = nextCopy[copy]) copies.push(copy);
  return copies;
}

/** How many edges a copy runs along in reverse: 3 or, in a quad with the other diagonal, 1. 0 if they are wound alike. */
export function opposedEdges({ indices }: Surface, triangle: number, copy: number): number {
  let count = 0;
  for (let own = triangle * 3; own < triangle * 3 + 3; own++) {
    for (let other = copy * 3; other < copy * 3 + 3; other++) {
      if (indices[own] === indices[nextCorner(other)] && indices[other] === indices[nextCorner(own)]) count++;
    }
  }
  return count;
}

/** Visits each ring by the corner that closes it. Returns whether any visit found a copy. */
function* searchingRings({ around }: Surface, visit: (last: number) => boolean): Task<boolean> {
  let found = false;
  yield* inBatches(around.length, (start, end) => {
    for (let corner = start; corner < end; corner++) if (closesRing(around, corner) && visit(corner)) found = true;
  });
  return found;
}

/** Triangles in one ring are copies if their third vertex is the same too. */
export function findingTriangleCopies(surface: Surface, originals: VertexMap): Task<boolean> {
  const { indices, flags, around } = surface;
  return searchingRings(surface, (last) => {
    let found = false;
    let corner = last;
    originals.clear();
    do {
      corner = around[corner];
      const triangle = triangleOf(corner);
      const third = indices[previousCorner(corner)];
      if (originals.get(third) === NONE) originals.set(third, triangle);
      else if (!(flags[triangle] & REDUNDANT)) {
        addCopy(surface, originals.get(third), triangle);
        found = true;
      }
    } while (corner !== last);
    return found;
  });
}

/** Whether the two triangles at an edge go on from each other in one plane. */
function isDiagonal(surface: Surface, corner: number): boolean {
  const { indices, around } = surface;
  const normalAt = (at: number): Vector => unit(normalOf(...cornersAt(surface, triangleOf(at) * 3)));
  const [a, b] = [normalAt(corner), normalAt(around[corner])];
  const agree = indices[corner] !== indices[around[corner]];
  return norm(cross(a, b)) < SAME_ANGLE && dot(a, b) * (agree ? 1 : -1) > 0;
}

/** A quad that is reversed and then divided as before gets the other diagonal. Its triangles are copies all the same. */
export function findingQuadCopies(surface: Surface): Task<boolean> {
  const { indices, flags, around } = surface;
  const thirdOf = (corner: number): number => indices[previousCorner(corner)];
  const isPair = (corner: number): boolean => around[corner] !== corner && around[around[corner]] === corner;
  return searchingRings(surface, (diagonal) => {
    if (!isPair(diagonal)) return false;
    // Of the quad abcd, these are the diagonal ac and the side cb. The other division has cbd on that side.
    const side = nextCorner(diagonal);
    const d = thirdOf(around[diagonal]);
    let twin = around[side];
    for (let i = 0; i < MOST_FACES && twin !== side && thirdOf(twin) !== d; i++) twin = around[twin];
    if (thirdOf(twin) !== d) return false;
    const crossing = indices[twin] === indices[side] ? nextCorner(twin) : previousCorner(twin);
    if (!isPair(crossing) || thirdOf(around[crossing]) !== indices[diagonal]) return false;

    const [abc, acd, bcd, abd] = [diagonal, around[diagonal], crossing, around[crossing]].map(triangleOf);
    if (Math.min(bcd, abd) < Math.min(abc, acd) || [abc, acd, bcd, abd].some((own) => flags[own])) return false;
    if (!isDiagonal(surface, diagonal) || !isDiagonal(surface, crossing)) return false;
    addCopy(surface, abc, bcd);
    addCopy(surface, acd, abd);
    return true;
  });
}

/** Gives copies the flags of the triangle that stands for them. If it faces in and its reverse is there, that counts. */
export function flaggingCopies(surface: Surface): Task<void> {
  const { flags, nextCopy } = surface;
  return inBatches(flags.length, (start, end) => {
    for (let triangle = start; triangle < end; triangle++) {
      if (!nextCopy[triangle]) continue;
      const own = flags[triangle];
      for (const copy of copiesOf(surface, triangle)) {
        // The back of a sheet stays its back, and so does that of a wall within the material.
        const opposed = own & (SHEET | REDUNDANT) ? 0 : opposedEdges(surface, triangle, copy);
        flags[copy] = (opposed ? own ^ FLIPPED : own) | REDUNDANT;
        if (opposed === 3 && flags[triangle] === FLIPPED) [flags[triangle], flags[copy]] = [FLIPPED | REDUNDANT, 0];
        nextCopy[copy] = 0;
      }
    }
  });
}
