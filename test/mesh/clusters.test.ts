import { expect, test } from 'vitest';
import { finish } from '../../src/base/task.ts';
import { planningChunks, primitiveCountOf } from '../../src/mesh/clusters.ts';
import { Cluster } from '../../wgsl/lib/hierarchy.wgsl?layout';

// One scan adds up 65,536 clusters, and a mesh that has more is too slow to cut here.
test.each([
  ['one part', 1, 17_000_000, 2],
  ['parts that fill a scan', 65_536, 2, 1],
  ['more parts', 70_000, 2, 2],
])('every chunk of %s fits one scan, even in the largest binding', (_, partCount, count, chunkCount) => {
  const mesh = { vertices: new Float32Array(3), stride: 3, indices: new Uint32Array(partCount * count), arity: 1 };
  const runs = Array.from({ length: partCount }, (_, part) => ({ part, first: part * count, count }));
  const plans = finish(planningChunks(mesh, { runs, bindingBytes: 2 ** 30, sorted: false }));

  expect(plans).toHaveLength(chunkCount);
  let total = 0;
  for (const { clusters } of plans) {
    expect(clusters.length / Cluster.words).toBeLessThanOrEqual(65_536);
    for (let c = 0; c < clusters.length / Cluster.words; c++) total += primitiveCountOf(clusters, c);
  }
  expect(total).toBe(partCount * count);
});
