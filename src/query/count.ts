import { IndexedDraw } from '../../wgsl/lib/dispatch.wgsl?layout';
import type { Cutter } from '../clip/cutter.js';
import { type Selector, withSnapshot } from './snapshot.js';

/** How many primitives the cut draws. */
export function count(cutter: Cutter): Promise<number> {
  const select: Selector = ({ batches }) =>
    batches.map(({ buffers }) => ({ buffer: buffers.draws, first: IndexedDraw.indexCount, words: 1 }));
  return withSnapshot(cutter, 'count', select, ({ encoded, wordsOf }) => {
    const indexCount = encoded.drawn.reduce((sum, { batch }) => sum + wordsOf(batch.buffers.draws)[0], 0);
    return indexCount / cutter.setup.format.arity;
  });
}
