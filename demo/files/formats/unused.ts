import { formatCount } from '../limits.js';
import type { Body, Source } from '../source.js';

/** Counts the vertices that no primitive uses, for bodies that share their positions, and warns if there are any. */
export function reportUnused(bodies: Body[], vertexCount: number, { warn }: Source): number {
  const used = new Uint8Array(vertexCount);
  for (const { positions } of bodies.flatMap((body) => body.pieces))
    for (const index of positions.indices) used[index] = 1;
  const unused = vertexCount - used.reduce((sum, flag) => sum + flag, 0);
  if (unused > 0)
    warn(
      `No face or line uses ${formatCount(unused)} of the ${formatCount(vertexCount)} vertices; they are not shown.`,
    );
  return unused;
}
