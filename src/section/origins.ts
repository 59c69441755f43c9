import { countOf, firstOf } from '../clip/chunk.js';
import { Job, Outcome, Work } from '../clip/layout.js';
import type { Piece } from '../clip/piece.js';
import type { Snapshot } from '../clip/snapshot.js';

/** For each of `count` output primitives, the mesh's primitive that it came from. Reads `work` and `jobs`. */
export function originsOf({ wordsOf }: Snapshot, pieces: Piece[], count: number): Uint32Array {
  const origins = new Uint32Array(count);
  let end = 0;
  for (const piece of pieces) {
    const { chunk, firstCluster, clusterCount } = piece.plan;
    const { clusters, firstPrimitive } = chunk.plan;
    const [work, jobs] = [wordsOf(piece.work), wordsOf(piece.jobs)];
    const replacements = new Uint8Array(chunk.primitiveCount);
    const hasJobs = new Uint8Array(clusterCount);
    for (let at = 0; at < work[Work.jobCount] * Job.words; at += Job.words) {
      replacements[jobs[at + Job.primitive]] = jobs[at + Job.count];
      hasJobs[jobs[at + Job.cluster]] = 1;
    }
    for (let c = 0; c < clusterCount; c++) {
      const at = Work.outcomes + c * Outcome.words;
      const [first, size] = [firstOf(clusters, firstCluster + c), countOf(clusters, firstCluster + c)];
      // `kept` is written only for crossed clusters.
      const whole = !hasJobs[c] && work[at + Outcome.count] === size;
      for (let lane = 0; lane < size && work[at + Outcome.count]; lane++) {
        const kept = whole || (work[at + Outcome.kept + (lane >> 5)] >>> (lane & 31)) & 1;
        for (let n = kept ? 1 : replacements[first + lane]; n; n--) origins[end++] = firstPrimitive + first + lane;
      }
    }
  }
  return origins;
}
