import { countOf, firstOf, leafOf } from '../clip/chunk.js';
import { Job, Leaf, Outcome, Work } from '../clip/layout.js';
import type { Piece } from '../clip/piece.js';
import type { Snapshot } from '../clip/snapshot.js';

/** For each of `count` output primitives, the mesh's primitive that it came from. Reads `outcomes`, `work` and `jobs`. */
export function originsOf({ wordsOf }: Snapshot, pieces: Piece[], count: number): Uint32Array {
  const origins = new Uint32Array(count);
  let end = 0;
  for (const piece of pieces) {
    const { chunk, firstCluster, clusterCount } = piece.plan;
    const { clusters, firstPrimitive } = chunk.plan;
    const [outcomes, work, jobs] = [piece.outcomes, piece.work, piece.jobs].map(wordsOf);
    for (let c = firstCluster; c < firstCluster + clusterCount; c++) {
      const at = (c - firstCluster) * Outcome.words;
      if (!outcomes[at + Outcome.count]) continue;
      const crossed = outcomes.subarray(at + Outcome.planes, at + Outcome.planes + 3).some(Boolean);
      const leaves = Work.leaves + (leafOf(clusters, c) - leafOf(clusters, firstCluster)) * Leaf.words;
      for (let i = 0, job = 0; i < countOf(clusters, c); i++) {
        const quad = crossed ? work[leaves + (i >> 4) * Leaf.words + Leaf.quads + ((i >> 2) & 3)] : 15;
        if (!(i & 3)) job = quad >>> 8;
        let made = (quad >> (i & 3)) & 1;
        if (quad & (16 << (i & 3))) made += jobs[job++ * Job.words + Job.count];
        while (made--) origins[end++] = firstPrimitive + firstOf(clusters, c) + i;
      }
    }
  }
  return origins;
}
