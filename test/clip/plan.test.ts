import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { planChunks } from '../../src/clip/chunk.ts';
import { planPieces } from '../../src/clip/plan.ts';

// An indirect dispatch beyond the limit is skipped without a word, and a mesh that reaches it is too slow to run here.
test.each(['split', 'clip'])('no piece has more jobs than one dispatch of %s takes', (pass) => {
  const code = readFileSync(new URL(`../../wgsl/${pass}.wgsl`, import.meta.url), 'utf8');
  const groupSize = Number(code.match(/@workgroup_size\((\d+)\)/)[1]);
  const [primitiveCount, bindingBytes] = [16_000_000, 2 ** 30];
  const mesh = { vertices: new Float32Array(3), stride: 3, indices: [], arity: 2 };
  const runs = [{ part: 0, first: 0, count: primitiveCount }];
  const [{ clusters }] = planChunks(mesh, { runs, bindingBytes, sorted: false });
  const chunk = { clusters, primitiveCount, clusterCount: clusters.length / 8 };
  // With positions unknown, the plane may cross every line.
  const view = { box: null, origin: [0, 0, 0], wRange: [1, 1], planes: [[1, 0, 0, 0]], viewPlaneCount: 0 };
  const span = { chunk, firstCluster: 0, clusterCount: chunk.clusterCount };

  const jobs = planPieces(span, view, { arity: 2, outStride: 3 }, bindingBytes).map(({ capacity }) => capacity.jobs);
  expect(jobs.reduce((sum, count) => sum + count)).toBeGreaterThanOrEqual(primitiveCount);
  expect(Math.max(...jobs)).toBeLessThanOrEqual(65_535 * groupSize);
});
