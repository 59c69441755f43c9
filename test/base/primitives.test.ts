import { expect, test } from 'vitest';
import { renumber } from '../../src/base/primitives.ts';
import { seeded } from '../support/random.ts';

test.each([
  [0, 0],
  [1, 1],
  [5, 200],
  [200, 5],
  [300, 1000],
])('%d vertices in %d indices are numbered by first use', (vertexCount, indexCount) => {
  const random = seeded(vertexCount);
  const given = Uint32Array.from({ length: indexCount }, () => random(0, vertexCount));
  const firsts = [...new Set(given)];
  const indices = given.slice();
  expect([...renumber(indices, indices, new Uint32Array(vertexCount), undefined, 7)]).toEqual(firsts);
  expect([...indices]).toEqual([...given].map((vertex) => 7 + firsts.indexOf(vertex)));

  const [read, numbered] = [given.slice(), new Uint32Array(indexCount)];
  expect([...renumber(read, numbered, new Uint32Array(vertexCount), read, 7)]).toEqual(firsts);
  expect(numbered).toEqual(indices);
});

test('the list, which a mesh keeps, takes no room for vertices that the indices are too few to use', () => {
  const indices = Uint32Array.of(999, 5, 70);
  const used = renumber(indices, indices, new Uint32Array(1000));
  expect([...used]).toEqual([999, 5, 70]);
  expect(used.buffer.byteLength).toBe(4 * 4);
});
