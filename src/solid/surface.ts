// Which triangles of one body share an edge. A corner is a place in the indices, and also names
// the edge that starts there.
import type { Primitives } from '../base/primitives.js';
import { inBatches, stage, type Task } from '../base/task.js';
import { FLIPPED, REDUNDANT } from './flags.js';

/** The triangles of one body, on welded vertices. */
export interface Surface extends Primitives {
  readonly flags: Uint8Array;
  /** For each corner, the next on the same edge, in a ring. NONE in a triangle that is degenerate or redundant. */
  readonly around: Int32Array;
  /** For each triangle, the next in its list of copies, or 0. The first of a list stands for all. */
  readonly nextCopy: Uint32Array;
}

export const NONE = -1;
/** Faces within this many radians of each other are parallel. It allows for rounding in narrow triangles. */
export const SAME_ANGLE = 2 ** -10;

export const triangleOf = (corner: number): number => (corner / 3) | 0;
export const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);
export const previousCorner = (corner: number): number => (corner % 3 === 0 ? corner + 2 : corner - 1);

/** True for just one corner of each ring. The one after it is the lowest, and the rest ascend. */
export const closesRing = (around: Int32Array, corner: number): boolean =>
  around[corner] !== NONE && around[corner] <= corner;

/** 1 if the edge runs towards its higher vertex once FLIPPED is applied, else -1. */
export const directionOf = ({ indices, flags }: Surface, corner: number): number =>
  indices[corner] < indices[nextCorner(corner)] === !(flags[triangleOf(corner)] & FLIPPED) ? 1 : -1;

/** A number for each vertex, which can all be forgotten at no cost. */
export class VertexMap {
  readonly #values: Int32Array;
  readonly #epochs: Uint32Array;
  #epoch = 1;

  constructor(vertexCount: number) {
    this.#values = new Int32Array(vertexCount);
    this.#epochs = new Uint32Array(vertexCount);
  }

  get(vertex: number): number {
    return this.#epochs[vertex] === this.#epoch ? this.#values[vertex] : NONE;
  }

  set(vertex: number, value: number): void {
    this.#epochs[vertex] = this.#epoch;
    this.#values[vertex] = value;
  }

  clear(): void {
    this.#epoch++;
  }
}

/** Sets `around`. The two maps are scratch, and as long as the mesh's vertices, so all bodies share them. */
export function* linking({ indices, flags, around }: Surface, [lists, rings]: VertexMap[]): Task<void> {
  const lowerEnd = (corner: number): number => Math.min(indices[corner], indices[nextCorner(corner)]);
  // Each vertex lists the edges whose lower end it is. Until the rings are made, `around` links those lists.
  const listEdges = (start: number, end: number): void => {
    for (let triangle = start, at = start * 3; triangle < end; triangle++, at += 3) {
      const isDegenerate =
        indices[at] === indices[at + 1] || indices[at + 1] === indices[at + 2] || indices[at + 2] === indices[at];
      if (isDegenerate || flags[triangle] & REDUNDANT) around.fill(NONE, at, at + 3);
      else {
        for (let corner = at; corner < at + 3; corner++) {
          const vertex = lowerEnd(corner);
          around[corner] = lists.get(vertex);
          lists.set(vertex, corner);
        }
      }
    }
  };
  const sortLists = (start: number, end: number): void => {
    for (let at = start; at < end; at++) {
      const vertex = indices[at];
      let corner = lists.get(vertex);
      if (corner === NONE) continue;
      lists.set(vertex, NONE);
      rings.clear();
      while (corner !== NONE) {
        const following = around[corner];
        const higherEnd = Math.max(indices[corner], indices[nextCorner(corner)]);
        const ring = rings.get(higherEnd);
        if (ring === NONE) rings.set(higherEnd, (around[corner] = corner));
        else {
          around[corner] = around[ring];
          around[ring] = corner;
        }
        corner = following;
      }
    }
  };
  yield* stage(0, 0.4, inBatches(flags.length, listEdges));
  yield* stage(0.4, 1, inBatches(indices.length, sortLists));
}
