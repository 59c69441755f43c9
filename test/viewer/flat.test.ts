import { expect, test } from 'vitest';
import { bridge, flatten } from '../../demo/viewer/flat/flatten.ts';
import { layOut, panPaper, paperOf, zoomPaper } from '../../demo/viewer/flat/paper.ts';
import { near, ring } from './models.ts';

const line = (points) => new Float32Array(points.flat());
const bridgedIn = (section) =>
  flatten([{ normal: [0, 0, 1], loops: [], ...section }], [0, 1, 0]).outlines[0].bridged.map(({ length }) => length);

test('a flat section is upright and not mirrored, and leads back into its plane', () => {
  const loops = [new Float32Array([1, 5, 1, 4, 5, 1, 1, 5, 3])];
  const flat = flatten([{ normal: [0, -1, 0], area: 3, loops, chains: [] }], [0, 0, 1]);
  expect(flat).toMatchObject({
    width: 3,
    height: 2,
    outlines: [{ loops: [[near([0, 2]), near([3, 2]), near([0, 0])]], chains: [] }],
  });
  expect(flat.lift([3, 2])).toEqual(near([4, 5, 1]));
});

test('chains are bridged into the loops that they nearly form', () => {
  // prettier-ignore
  const [a, b, c] = [[[0, 0], [4, 0], [4, 3]], [[9, 9], [9, 8], [8, 9]], [[4, 3.1], [0, 3], [0, 0.1]]];
  expect(bridge([a, b, c])).toEqual([[...a, ...c], b]);
});

// prettier-ignore
const holedWall = line([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]]);
const curvedSheet = line(ring(20, 3, [20, 0], 0.5));

test('a wall with a hole is filled, and a curved sheet is not, also where one part has both', () => {
  expect(bridgedIn({ area: 1, chains: [holedWall] })).toEqual([4]);
  expect(bridgedIn({ area: 0, chains: [curvedSheet] })).toEqual([]);
  expect(bridgedIn({ area: 1, loops: [holedWall], chains: [curvedSheet] })).toEqual([]);
  expect(bridgedIn({ area: 1, chains: [curvedSheet, holedWall] })).toEqual([4]);
});

test('the paper zooms about the pointer, and the drawing cannot be lost', () => {
  const fitted = paperOf({ width: 400, height: 300 });
  const under = (paper, pixel) => {
    const { scale, corner } = layOut({ width: 5, height: 2 }, paper);
    return pixel.map((place, axis) => (place - corner[axis]) / scale);
  };
  const zoomed = zoomPaper(zoomPaper(fitted, 3, [90, 120]), 2, [90, 120]);
  expect([zoomed.magnification, under(zoomed, [90, 120])]).toEqual([6, near(under(fitted, [90, 120]))]);
  expect(panPaper(zoomed, [1e6, -1e6]).shift).toEqual([0, -1500]);
  expect(zoomPaper(zoomed, 0.01, [7, 7])).toEqual(fitted);
});
