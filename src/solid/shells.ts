// Finds how a mesh's triangles hang together, by exact position and within each part.
import type { Run } from '../mesh/input.js';
import { type Primitives, sequence } from '../base/primitives.js';
import { Edges } from './edges.js';
import { FLIPPED } from './flags.js';
import { mixHash, tableFor, weld } from './weld.js';

/** Triangles that are connected by edges. */
export interface Shell {
  readonly part: number;
  readonly triangles: number[];
  /** The edges, on welded vertices, that a surface closing its holes must have. Absent if it has none. */
  rim?: Edges;
  /** Triangles, as vertices, that close its cracks. */
  readonly slivers?: number[];
}

const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);

/** For the edge that starts at each corner, the first corner with the same two ends; -1 in a degenerate triangle. */
function matchEdges(corners: Uint32Array, runs: readonly Run[]): Int32Array {
  const firstUse = new Int32Array(corners.length).fill(-1);
  for (const { first, count } of runs) {
    const table = tableFor(count * 2);
    for (let corner = first * 3; corner < (first + count) * 3; corner++) {
      const a = corners[corner];
      const b = corners[nextCorner(corner)];
      const c = corners[nextCorner(nextCorner(corner))];
      if (a === b || b === c || c === a) continue;
      for (let slot = mixHash(mixHash(0, Math.min(a, b)), Math.max(a, b)); firstUse[corner] < 0; slot++) {
        slot &= table.length - 1;
        if (table[slot] < 0) table[slot] = corner;
        const u = corners[table[slot]];
        const v = corners[nextCorner(table[slot])];
        if ((u === a && v === b) || (u === b && v === a)) firstUse[corner] = table[slot];
      }
    }
  }
  return firstUse;
}

/** Flags the fewest triangles as FLIPPED that make neighbours agree across every edge with exactly two. */
function orient(corners: Uint32Array, firstUse: Int32Array, flags: Uint8Array): void {
  const CROWDED = -2;
  const mates = new Int32Array(corners.length).fill(-1);
  firstUse.forEach((first, corner) => {
    if (first < 0 || first === corner) return;
    const mate = mates[first];
    if (mate >= 0) mates[mate] = CROWDED;
    mates[first] = mate === -1 ? corner : CROWDED;
    mates[corner] = mate === -1 ? first : CROWDED;
  });

  const seen = new Uint8Array(flags.length);
  const queue = new Uint32Array(flags.length);
  for (let seed = 0; seed < flags.length; seed++) {
    if (seen[seed]) continue;
    let [size, flips] = [1, 0];
    seen[(queue[0] = seed)] = 1;
    for (let i = 0; i < size; i++) {
      for (let corner = queue[i] * 3; corner < queue[i] * 3 + 3; corner++) {
        const neighbour = Math.floor(mates[corner] / 3);
        if (neighbour < 0 || seen[neighbour]) continue;
        seen[(queue[size++] = neighbour)] = 1;
        flips += flags[neighbour] = flags[queue[i]] ^ Number(corners[corner] === corners[mates[corner]]);
      }
    }
    if (flips * 2 > size) for (let i = 0; i < size; i++) flags[queue[i]] ^= FLIPPED;
  }
}

/** Also sets FLIPPED in `flags`, so that each shell is wound one way. */
export function findShells(
  { vertices, stride, indices }: Primitives,
  runs: readonly Run[],
  flags: Uint8Array,
): Shell[] {
  const welded = weld(vertices, stride);
  const corners = indices.map((vertex) => welded[vertex]);
  const firstUse = matchEdges(corners, runs);
  orient(corners, firstUse, flags);

  const parents = sequence(flags.length);
  const rootOf = (triangle: number): number => {
    while (parents[triangle] !== triangle) triangle = parents[triangle] = parents[parents[triangle]];
    return triangle;
  };
  /** Uses of each edge along its first corner, less those against it. */
  const balance = new Int32Array(corners.length);
  firstUse.forEach((first, corner) => {
    if (first < 0) return;
    const triangle = Math.floor(corner / 3);
    balance[first] += (corners[corner] === corners[first]) === !flags[triangle] ? 1 : -1;
    parents[rootOf(triangle)] = rootOf(Math.floor(first / 3));
  });

  const shells = new Map<number, Shell>();
  for (const { part, first, count } of runs) {
    for (let triangle = first; triangle < first + count; triangle++) {
      if (firstUse[triangle * 3] < 0) continue;
      const root = rootOf(triangle);
      const shell = shells.get(root) ?? shells.set(root, { part, triangles: [] }).get(root)!;
      shell.triangles.push(triangle);
      for (let corner = triangle * 3; corner < triangle * 3 + 3; corner++) {
        for (let uses = Math.abs(balance[corner]); uses; uses--) {
          const [a, b] = [corners[corner], corners[nextCorner(corner)]];
          (shell.rim ??= new Edges()).add(balance[corner] > 0 ? b : a, balance[corner] > 0 ? a : b);
        }
      }
    }
  }
  return [...shells.values()];
}
