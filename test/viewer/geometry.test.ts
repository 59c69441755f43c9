import { describe, expect, test } from 'vitest';
import { boundsOf, corners } from '../../demo/viewer/math/bounds.ts';
import { basisOf, fit, lookFrom, zoom } from '../../demo/viewer/camera/camera.ts';
import { boxPlanes, faceOf, pointAt } from '../../demo/viewer/math/plane.ts';
import { AXES } from '../../demo/viewer/math/vec3.ts';
import { View } from '../../demo/viewer/camera/view.ts';
import { formatNumber, roundCoordinate } from '../../demo/viewer/ui/format.ts';
import { seeded } from '../support/random.ts';

const box = (min, max) => boundsOf({ min, max });
const near = (values) => values.map((value) => expect.closeTo(value, 6));

describe.each([1, 2, 3, 4, 5, 6, 7, 8])('a random camera, seed %i', (seed) => {
  const random = seeded(seed);
  const bounds = box([random(-9, 0), random(-9, 0), random(-9, 0)], [random(0, 9), random(0, 9), random(0, 9)]);
  const size = { width: random(300, 1500), height: random(300, 1500) };
  const pose = { yaw: random(-4, 4), pitch: random(-1.5, 1.5), up: seed & 1 ? 'y' : 'z', perspective: !(seed & 2) };
  const camera = fit(pose, bounds, size.width / size.height);
  const view = new View(camera, size, seed > 4);

  test('frames the whole model, closely', () => {
    const reach = corners(bounds).flatMap((corner) => {
      const [x, y] = view.project(corner);
      return [Math.abs((2 * x) / size.width - 1), Math.abs((2 * y) / size.height - 1)];
    });
    expect(Math.max(...reach)).toBeLessThan(1);
    expect(Math.max(...reach)).toBeGreaterThan(0.8);
  });

  test('has the model between near and far', () => {
    const [first, last] = view.depthRange(bounds);
    expect(corners(bounds).every((corner) => view.depth(corner) > first && view.depth(corner) < last)).toBe(true);
  });

  test('zooms about the pointer', () => {
    const point = view.unproject([40, 250]);
    expect(new View(zoom(camera, 0.5, point, bounds), size, seed > 4).project(point)).toEqual(near([40, 250]));
  });

  test('looks along each axis', () => {
    for (const axis of AXES) expect(basisOf(lookFrom(camera, axis)).back).toEqual(near(axis));
  });
});

describe('a plane', () => {
  const bounds = box([0, 0, 0], [4, 4, 4]);

  test('lands exactly on a typed position, whichever way it faces', () => {
    for (const z of [1, -3]) expect(pointAt({ normal: [0, 0, z], point: [1, 2, 0.7] }, 0.1)).toEqual([1, 2, 0.1]);
  });

  test('of a section box is shown as its side', () => {
    const [side, ...others] = boxPlanes(box([1, 1, 1], [2, 3, 3]));
    const face = faceOf(side, others, bounds).map((corner) => corner.map((value) => value.toFixed(6) * 1).join());
    expect(new Set(face)).toEqual(new Set(['1,1,1', '1,1,3', '1,3,1', '1,3,3']));
  });

  test('beside the model has no face', () => {
    expect(faceOf({ normal: [1, 0, 0], point: [9, 0, 0] }, [], bounds)).toEqual([]);
  });
});

test('numbers keep the digits that mean something', () => {
  expect([0, -0, 0.1234567, 12345678.9, 2e-9].map(formatNumber)).toEqual([
    '0',
    '0',
    '0.123457',
    '12,345,679',
    '2.00000e-9',
  ]);
  expect(roundCoordinate(5_000_000.1234, 900)).toBe(5_000_000.123);
  expect(roundCoordinate(0.000012345678, 0.0001)).toBe(0.000012346);
  expect(roundCoordinate(-1e-12, 1)).toBe(0);
});
