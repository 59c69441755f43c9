import { IndexedDraw } from '../../wgsl/lib/dispatch.wgsl?layout';
import { clustersOfBody } from '../assembly/shapes.js';
import type { Cutter } from '../clip/cutter.js';
import { primitivesIn } from '../mesh/clusters.js';
import { type Selector, withSnapshot } from '../readback/snapshot.js';

/** How many primitives the cut draws. */
export function count(cutter: Cutter): Promise<number> {
  const select: Selector = ({ batches }) =>
    batches.map(({ buffers }) => ({ buffer: buffers.draws, first: IndexedDraw.indexCount, words: 1 }));
  return withSnapshot(cutter, 'count', select, ({ encoded, wordsOf }) => {
    const { mesh, format } = cutter.setup;
    let total = 0;
    for (const { batch, ranges } of encoded.drawn)
      if (ranges.length) total += wordsOf(batch.buffers.draws)[0] / format.arity;
    for (const whole of encoded.selection?.whole ?? []) {
      for (const { chunk, first, end } of clustersOfBody(mesh.chunks, whole.part)) {
        total += whole.count * primitivesIn(chunk.plan.clusters, first, end);
      }
    }
    return total;
  });
}
