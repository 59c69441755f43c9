import { expect, test } from 'vitest';
import { countOf, planChunks } from '../../src/mesh/chunk.ts';

// A dispatch beyond the limit is skipped without a word, and a mesh that reaches it is too slow to cut here.
test.each([
  ['one part', 1, 9_000_000, 3],
  ['parts that fill a dispatch', 65_535, 2, 1],
  ['more parts', 70_000, 2, 2],
])('every chunk of %s fits one dispatch, even in the largest binding', (_, partCount, count, chunkCount) => {
  const mesh = { vertices: new Float32Array(3), stride: 3, indices: new Uint32Array(partCount * count), arity: 1 };
  const runs = Array.from({ length: partCount }, (_, part) => ({ part, first: part * count, count }));
  const plans = planChunks(mesh, { runs, bindingBytes: 2 ** 30, sorted: false });

  expect(plans).toHaveLength(chunkCount);
  let total = 0;
  for (const { clusters, indices } of plans) {
    expect(clusters.length / 8).toBeLessThanOrEqual(65_535);
    expect(indices.length).toBeLessThanOrEqual(65_535 * 64);
    for (let c = 0; c < clusters.length / 8; c++) total += countOf(clusters, c);
  }
  expect(total).toBe(partCount * count);
});
