import { vec3 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import { ASKEW, intersect } from '../../src/base/vector.ts';
import { FLIPPED, REDUNDANT, SHEET } from '../../src/solid/flags.ts';
import { readingSolid, readSolid, withJointsOpen } from '../../src/solid/reading.ts';
import { seeded } from '../support/random.ts';
import { areaOf, openEdges, primitivesOf, sum, vectorArea, volumeOf } from '../support/reference.ts';
import * as shapes from '../support/shapes.ts';

const { box, cube, facesOf, gridOf, insideOut, join, otherDiagonals, torus, twoSided, voxels } = shapes;
const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);
const SEEDS = seeds(Number(process.env.VITE_SEEDS ?? 30));
const primitives = ({ positions, indices }) => ({ vertices: positions, stride: 3, indices, arity: 3 });
const oneRun = ({ indices }) => [{ part: 0, body: 0, first: 0, count: indices.length / 3 }];

/** The triangles that count, turned and patched as the reading says. */
function solidOf(mesh, { flags, patches }) {
  const own = [...flags].flatMap((flag, i) => {
    const corners = [...mesh.indices.subarray(i * 3, i * 3 + 3)];
    return flag & (SHEET | REDUNDANT) ? [] : flag & FLIPPED ? corners.reverse() : corners;
  });
  return { positions: mesh.positions, indices: Uint32Array.from([...own, ...patches]) };
}

function read(mesh, runs = oneRun(mesh)) {
  const reading = readSolid(primitives(mesh), runs);
  const solid = solidOf(mesh, reading);
  expect(openEdges(solid)).toEqual([]);
  const rounded = (value) => Number(value.toFixed(3)) + 0;
  const sheets = reading.flags.filter((flag) => flag & SHEET && !(flag & REDUNDANT)).length;
  return {
    ...reading,
    solid,
    sheets,
    volume: rounded(volumeOf(solid)),
    area: rounded(areaOf(solid)),
    open: [...reading.openParts],
  };
}

const windingAt = (solid, point) =>
  sum(
    primitivesOf(solid).map((corners) =>
      intersect(point, ASKEW, ...corners) > 0 ? Math.sign(vec3.dot(vectorArea(corners), ASKEW)) : 0,
    ),
  );

test('a clean solid gets no flags', () => {
  expect(read(join([cube(2), insideOut(cube(1))]))).toMatchObject({ flagged: false, volume: 56, open: [] });
});

describe.each([0, 1, 2])('turned by seed %i', (seed) => {
  const matrix = seed ? shapes.randomRotation(seeded(seed)) : shapes.identity();
  const turned = (...meshes) => read(shapes.transformed(join(meshes), matrix));

  test('faces that repeat count once', () => {
    const copies = [box(), insideOut(box()), facesOf('top'), insideOut(facesOf('left', 'top'))];
    for (const copy of [...copies, ...copies.map(otherDiagonals)]) {
      expect(turned(box(), copy)).toMatchObject({ volume: 1, area: 6, open: [] });
    }
  });

  test('a two-sided sheet is one sheet', () => {
    for (const front of [facesOf('top'), facesOf('left', 'front')]) {
      for (const back of [front, otherDiagonals(front)]) {
        expect(turned(front, insideOut(back))).toMatchObject({ sheets: front.indices.length / 3, area: 0 });
      }
    }
  });

  test('a two-sided shell within another is a cavity, and within a one-sided one a cavity that is filled', () => {
    expect(turned(twoSided(cube(2)), twoSided(cube(1)))).toMatchObject({ volume: 56 });
    expect(turned(cube(2), twoSided(cube(1)))).toMatchObject({ volume: 64, area: 96 });
  });

  test('a mirrored twin keeps its cavity', () => {
    const hollow = (x) => join([box([x, 0, 0], [x + 3, 3, 3]), insideOut(box([x + 1, 1, 1], [x + 2, 2, 2]))]);
    for (const x of [3, 4]) expect(turned(hollow(0), insideOut(hollow(x)))).toMatchObject({ volume: 52 });
  });

  test('a wall within a solid counts for nothing, and a fin on it is a sheet', () => {
    const upper = box([0, 0, 1], [1, 1, 2], ['bottom']);
    expect(turned(box(), upper)).toMatchObject({ volume: 2, area: 10, open: [] });
    const fin = box([1, 0, 0], [2, 1, 1], ['left', 'right', 'back', 'top', 'bottom']);
    expect(turned(box(), fin)).toMatchObject({ volume: 1, area: 6, sheets: 2 });
  });

  test('open shells that share a wall or an edge are each patched', () => {
    const open = (low, high) => box(low, high, ['top']);
    expect(turned(open(), open([1, 0, 0], [2, 1, 1]))).toMatchObject({ volume: 2, sheets: 0, open: [0] });
    expect(turned(box(), insideOut(open([1, 1, 0], [2, 2, 1])))).toMatchObject({ volume: 2, open: [0] });
  });
});

test('of the two sides of a face, the one that faces out counts', () => {
  expect([...read(twoSided(insideOut(box()))).flags]).toEqual([
    ...Array(12).fill(FLIPPED | REDUNDANT),
    ...Array(12).fill(0),
  ]);
});

test('cubes that lie face to face are closed again once they may have moved', () => {
  const corners = gridOf(2);
  for (const style of [undefined, insideOut]) {
    const mesh = voxels(corners, style);
    const { area, ...reading } = read(mesh);
    const solid = solidOf(mesh, withJointsOpen(reading));
    expect([area, areaOf(solid), volumeOf(solid)]).toEqual([24, 48, expect.closeTo(8)]);
  }
});

test('the parts of a body close each other, and no other', () => {
  const { parts, ...mesh } = join([facesOf('top', 'left'), cube(3), box(undefined, undefined, ['top', 'left'])], {
    parts: true,
  });
  const runs = (bodies) =>
    parts.map(({ first, count }, part) => ({ part, body: bodies[part], first: first / 3, count: count / 3 }));
  expect(read(mesh, runs([0, 1, 0]))).toMatchObject({ volume: 217, open: [], flagged: false });
  expect(read(mesh, runs([0, 1, 1])).open).toEqual([0, 1]);
});

const STYLES = {
  plain: () => (mesh) => mesh,
  'either diagonal': (random) => (mesh) => (random() < 0.5 ? mesh : otherDiagonals(mesh)),
  'some mirrored': (random) => (mesh) => (random() < 0.5 ? mesh : insideOut(mesh)),
  'some doubled': (random) => (mesh) => (random() < 0.5 ? mesh : join([mesh, mesh])),
  'two-sided': () => twoSided,
};

describe.each(Object.keys(STYLES))('cubes on a grid, %s', (style) => {
  test.each(SEEDS)('make one solid with no wall within, seed %i', (seed) => {
    const random = seeded(seed);
    const corners = gridOf(3).filter(() => random() < 0.7);
    const mesh = shapes.shuffled(voxels(corners, STYLES[style](random)), random);
    const matrix = seed % 2 ? shapes.randomRotation(random) : shapes.identity();
    const joints = corners.flatMap((a) => corners.filter((b) => vec3.distance(a, b) === 1)).length;
    const { volume, area, open } = read(shapes.transformed(mesh, matrix));
    expect([volume, area, open]).toEqual([corners.length, corners.length * 6 - joints, []]);
  });
});

test.each(SEEDS)('boxes that overlap and share faces enclose their union, seed %i', (seed) => {
  const random = seeded(seed);
  const boxes = seeds(2 + (seed % 7)).map(() => {
    const low = seeds(3).map(() => Math.floor(random(0, 3)));
    return [low, low.map((value) => Math.floor(random(value + 1, 4)))];
  });
  const { solid, open } = read(join(boxes.map((bounds) => box(...bounds))));
  const centres = gridOf(3).map((low) => low.map((value) => value + 0.5));
  const holds = (point) => boxes.some(([low, high]) => point.every((value, k) => value > low[k] && value < high[k]));
  expect(centres.map((point) => Math.sign(windingAt(solid, point)))).toEqual(centres.map((point) => +holds(point)));
  expect(open).toEqual([]);
});

test('reading yields its progress all through one large part', () => {
  const whole = torus(200, 500);
  const mesh = { ...whole, indices: whole.indices.subarray(6000) };
  const progress = [0, ...readingSolid(primitives(mesh), oneRun(mesh)), 1];
  const steps = progress.slice(1).map((value, i) => value - progress[i]);
  expect(steps.reduce((a, b) => Math.min(a, b))).toBeGreaterThanOrEqual(0);
  expect(steps.reduce((a, b) => Math.max(a, b))).toBeLessThan(0.1);
  expect(progress.length).toBeGreaterThan(200);
});
