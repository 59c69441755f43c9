import { formatCount } from '../../limits.js';
import type { Piece, Source } from '../../source.js';

/** Counts the vertices that none of the pieces uses, and warns if there are any. */
export function reportUnused(pieces: Piece[], vertexCount: number, { warn }: Source): number {
  const used = new Uint8Array(vertexCount);
  for (const { positions } of pieces) positions.indices.forEach((index) => (used[index] = 1));
  const unused = vertexCount - used.reduce((sum, flag) => sum + flag, 0);
  if (unused > 0)
    warn(
      `No face or line uses ${formatCount(unused)} of the ${formatCount(vertexCount)} vertices; they are not shown.`,
    );
  return unused;
}
