// Files of thousands of lines.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { binaryPly, obj, textPly, textStl } from './samples.ts';
import { corners } from './measure.ts';
import { read } from './support.ts';

const COUNT = 5000;
const FACES = Array.from({ length: COUNT - 2 }, (_, i) => [i, i + 1, i % 7 ? i + 2 : (i + 2500) % COUNT]);

/** A zigzag that begins at `start` and runs along x. */
const ribbon = (start, length) =>
  Array.from({ length: COUNT }, (_, i) => [start + (length * i) / COUNT, start + (i % 2) * 0.501, 0.001 * (i % 5)]);

describe.each([
  ['a.obj', (vertices) => obj(vertices, FACES)],
  ['a.stl', (vertices) => textStl(vertices, 'ribbon', FACES)],
  ['text.ply', (vertices) => textPly(vertices, FACES)],
  ['binary.ply', (vertices) => binaryPly({ vertices, faces: FACES })],
])('%s', (name, write) => {
  test.each([
    ['around zero', ribbon(0, 10), 1e-6],
    ['that is tiny and off centre', ribbon(100.1, 0.01), 1e-7],
    ['32 km long on a national grid', ribbon(5_000_000.001, 32_000), 0.0005],
  ])('keeps every corner of a model %s', async (_, vertices, tolerance) => {
    const complaints = ['log', 'warn', 'error'].map((level) => vi.spyOn(console, level));
    onTestFinished(() => void vi.restoreAllMocks());
    const { meshes, origin, warnings } = await read({ [name]: write(vertices) });
    const [actual, indices] = [corners(meshes[0]), FACES.flat()];
    const errors = indices.flatMap((index, i) =>
      origin.map((at, axis) => at + actual[i][axis] - vertices[index][axis]),
    );

    expect(actual).toHaveLength(indices.length);
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(tolerance);
    expect(new Set(actual.map(String)).size, 'distinct places').toBe(COUNT);
    expect([...warnings, ...complaints.flatMap((spy) => spy.mock.calls)]).toEqual([]);
  });
});

test.each([
  ['a.obj', obj(ribbon(0, 10), [...FACES, [0, 1, COUNT]]), 'line 9999: the index 5001 is out of range'],
  ['a.stl', textStl(ribbon(0, 10), '', FACES.with(2000, [0, 1])), 'line 14007: a facet has 2 vertices'],
  ['text.ply', textPly(ribbon(0, 10), FACES).replace('face 4998', 'face 4999'), 'ends at face 4,999 of 4,999'],
  ['binary.ply', binaryPly({ vertices: ribbon(0, 10), faces: FACES }).subarray(0, -1), 'ends at face 4,998 of 4,998'],
])('%s names the place of a fault that comes late', (name, content, message) =>
  expect(read({ [name]: content })).rejects.toThrow(message),
);
