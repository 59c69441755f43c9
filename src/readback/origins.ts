// Traces the primitives of a cut's output back to the mesh's.
import { ClusterState, Job, LeafState, Work } from '../../wgsl/lib/batch.wgsl?layout';
import { LEAF_SIZE, NONE } from '../../wgsl/lib/sizes.wgsl?layout';
import type { Batch } from '../clip/batch.js';
import type { PlannedBatch } from '../clip/output.js';
import type { Sizes } from '../plan/sizes.js';
import type { Slice, Snapshot } from './snapshot.js';

/** What `originsOf` reads. Its slice of `work` takes the place of a shorter one. */
export const originSlices = ({ buffers }: Batch, sizes: Sizes): Slice[] => [
  { buffer: buffers.clusterStates, words: sizes.clusters * ClusterState.words },
  { buffer: buffers.work, words: Work.leaves + sizes.leaves * LeafState.words },
  { buffer: buffers.jobs, words: Infinity },
];

/** For each of the `count` primitives that the batches put out, the mesh's primitive that it came from. */
export function originsOf({ wordsOf }: Snapshot, batches: readonly PlannedBatch[], count: number): Uint32Array {
  const origins = new Uint32Array(count);
  let end = 0;
  for (const { batch, chunk, sizes } of batches) {
    const [states, work, jobs] = [batch.buffers.clusterStates, batch.buffers.work, batch.buffers.jobs].map(wordsOf);
    const add = (primitive: number, copies: number): void => {
      while (copies--) origins[end++] = chunk.plan.firstPrimitive + primitive;
    };
    const addLeaf = (leaf: number): void => {
      let job = work[leaf + LeafState.firstJob];
      for (let i = 0; i < work[leaf + LeafState.primitiveCount]; i++) {
        const primitive = work[leaf + LeafState.firstPrimitive] + i;
        if (work[leaf + LeafState.wholeMask] & (1 << i)) add(primitive, 1);
        if (job === NONE || jobs[job * Job.words + Job.primitive] !== primitive) continue;
        add(primitive, jobs[job * Job.words + Job.newPrimitiveCount]);
        job = jobs[job * Job.words + Job.next];
      }
    };
    for (let state = 0; state < sizes.clusters * ClusterState.words; state += ClusterState.words) {
      const primitiveCount = states[state + ClusterState.primitiveCount];
      const firstLeaf = states[state + ClusterState.firstLeafState];
      if (firstLeaf === NONE) {
        for (let i = 0; i < primitiveCount; i++) add(states[state + ClusterState.firstPrimitive] + i, 1);
      } else {
        for (let i = 0; i * LEAF_SIZE < primitiveCount; i++) addLeaf(Work.leaves + (firstLeaf + i) * LeafState.words);
      }
    }
  }
  return origins;
}
