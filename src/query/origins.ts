import { countOf, firstOf, leafOf } from '../mesh/chunk.js';
import { Leaf, Outcome, Quad, Work } from '../clip/layout.js';
import type { Piece } from '../clip/piece.js';
import type { Snapshot } from './snapshot.js';

/** For each of `count` output primitives, the mesh's primitive that it came from. Reads `outcomes` and `work`. */
export function originsOf({ wordsOf }: Snapshot, pieces: Piece[], count: number): Uint32Array {
  const origins = new Uint32Array(count);
  let end = 0;
  for (const piece of pieces) {
    const { chunk, firstCluster, clusterCount } = piece.plan;
    const { clusters, firstPrimitive } = chunk.plan;
    const [outcomes, work] = [piece.outcomes, piece.work].map(wordsOf);
    for (let c = firstCluster; c < firstCluster + clusterCount; c++) {
      const at = (c - firstCluster) * Outcome.words;
      if (!outcomes[at + Outcome.count]) continue;
      const crossed = outcomes.subarray(at + Outcome.planes, at + Outcome.planes + 3).some(Boolean);
      const leaves = Work.leaves + (leafOf(clusters, c) - leafOf(clusters, firstCluster)) * Leaf.words;
      for (let i = 0; i < countOf(clusters, c); i++) {
        const quad = leaves + (i >> 4) * Leaf.words + Leaf.quads + ((i >> 2) & 3) * Quad.words;
        let made = crossed ? (work[quad + Quad.pieces] >> ((i & 3) * 8)) & 127 : 1;
        while (made--) origins[end++] = firstPrimitive + firstOf(clusters, c) + i;
      }
    }
  }
  return origins;
}
