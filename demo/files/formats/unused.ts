import { formatCount } from '../limits.js';
import type { Source } from '../source.js';

/**
 * Counts the vertices that no primitive uses, and warns if there are any.
 * @param used 1 or 0 for each vertex.
 */
export function reportUnused(used: Uint8Array, { warn }: Source): number {
  const unused = used.length - used.reduce((sum, flag) => sum + flag, 0);
  if (unused > 0)
    warn(
      `No face or line uses ${formatCount(unused)} of the ${formatCount(used.length)} vertices; they are not shown.`,
    );
  return unused;
}
