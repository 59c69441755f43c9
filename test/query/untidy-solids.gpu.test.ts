// Solids as people really have them: planes that lie on faces, faces that repeat, walls that are very thin.
import { describe, expect, test } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { cutOnce, encodeNow } from '../support/cut.ts';
import { useDevice } from '../support/gpu.ts';
import { cutterFor, placements } from '../support/placed.ts';
import { areaOf, nonManifoldEdges, polygonArea, primitivesOf } from '../support/reference.ts';
import * as shapes from '../support/shapes.ts';
import { capAreaOf } from '../support/solids.ts';

const { box, boxPlanes, cup, facesOf, insideOut, join, lathe, otherDiagonals, shoulder, twoSided } = shapes;
const clipper = await createClipper(await useDevice());
const SECTIONS = { sections: true };
const below = (z) => [0, 0, -1, z];
const above = (z) => [0, 0, 1, -z];
const mirrored = (mesh, scale) =>
  shapes.transformed(
    mesh,
    shapes.identity().map((value, i) => value * (scale[i / 5] ?? 1)),
  );
const cylinder = (sides, radius = 1) =>
  lathe(
    [
      [0, 0],
      [radius, 0],
      [radius, 1],
      [0, 1],
    ],
    sides,
  );
const leastArea = (solid) => Math.min(...primitivesOf(solid).map(polygonArea));

/** [0, 4] × [0, 2] × [0, 1], less a prism on a diamond that touches one wall. */
function notched() {
  const flat = [
    [0, 0],
    [4, 0],
    [4, 2],
    [0, 2],
    [1, 0],
    [0.5, 0.5],
    [1, 1],
    [1.5, 0.5],
  ];
  const top = [
    [0, 4, 5],
    [0, 5, 3],
    [5, 6, 3],
    [6, 2, 3],
    [6, 7, 2],
    [7, 1, 2],
    [4, 1, 7],
  ];
  const walls = [
    [0, 4, 1, 2, 3],
    [4, 5, 6, 7],
  ].flatMap((loop) =>
    loop.map((a, i) => [a, loop[(i + 1) % loop.length]]).map(([a, b]) => [a, b, b + 8, a, b + 8, a + 8]),
  );
  const lids = top.map((corners) => [...corners.toReversed(), ...corners.map((corner) => corner + 8)]);
  return shapes.meshOf(
    [0, 1].flatMap((z) => flat.map((point) => [...point, z])),
    [...walls, ...lids],
  );
}

describe.each(placements.slice(0, 7))('$name', (placement) => {
  const { unit, section, pick } = cutterFor(clipper, placement);
  /** Keeping what is above is also cutting away what is below. */
  const keepingAbove = (z) => [
    [[above(z)], 'inside'],
    [[below(z)], 'outside'],
  ];

  test('a plane on a shoulder', async () => {
    for (const mesh of [shoulder(), insideOut(shoulder()), twoSided(shoulder())]) {
      const result = await section(mesh, [above(1)]);
      expect(result).toMatchObject({ areas: [4], perimeters: [8], surface: 16, volume: 4, faults: [] });
      expect(await pick(result.cut, [1.5, 0.2, 9], [1.5, 0.2, 0])).toBeNull();
      expect(await pick(result.cut, [0.5, 0.2, -9], [0.5, 0.2, 0])).toMatchObject({ plane: 0 });
    }
    expect(await section(shoulder(), [below(1)], 'outside')).toMatchObject({
      areas: [4],
      surface: 16,
      volume: 4,
      faults: [],
    });
  });

  test('a shoulder whose material stays is whole, and has no cap', async () => {
    for (const [planes, keep] of [
      [[below(1)], 'inside'],
      [[above(1)], 'outside'],
    ]) {
      const result = await section(shoulder(), planes, keep);
      expect(result).toMatchObject({ areas: [4], surface: 48, volume: 16, faults: [] });
      expect(await pick(result.cut, [1.5, 0.2, 9], [1.5, 0.2, 0])).toMatchObject({ plane: null });
    }
  });

  test('a shoulder that other planes trim', async () => {
    const planes = boxPlanes([-1.5, -3, 1], [0.5, 1.5, 3]);
    expect(await section(shoulder(), planes)).toMatchObject({ areas: [2, 3], surface: 13, volume: 3, faults: [] });
    expect(await section(shoulder(), planes, 'outside')).toMatchObject({
      areas: [2, 3],
      surface: 53,
      volume: 17,
      faults: [],
    });
  });

  test('a plane on a floor', async () => {
    for (const [planes, keep] of keepingAbove(1)) {
      const result = await section(cup(), planes, keep);
      expect(result).toMatchObject({ areas: [12], loops: [2], volume: 12, surface: 48, faults: [] });
      expect(await pick(result.cut, [0.1, 0.2, 9], [0.1, 0.2, 0])).toBeNull();
    }
  });

  test('a face alone is not left, but a sheet is', async () => {
    for (const mesh of [box(), twoSided(box()), box(undefined, undefined, ['top'])]) {
      for (const [planes, keep] of keepingAbove(1)) {
        const result = await section(mesh, planes, keep);
        expect(result).toMatchObject({ areas: [], surface: 0, volume: 0 });
        expect([await result.cut.count(), await pick(result.cut, [0.3, 0.4, 9], [0.3, 0.4, 0])]).toEqual([0, null]);
      }
    }
    for (const plane of [above(1), below(1)]) {
      expect(await section(facesOf('top'), [plane])).toMatchObject({ areas: [], surface: 1 });
    }
  });

  test('a plane between blocks that lie face to face', async () => {
    const mesh = join([box(), box([0, 0, 1], [1, 1, 2])]);
    expect(await section(mesh, [above(1)])).toMatchObject({ areas: [1], surface: 6, volume: 1, faults: [] });
  });

  test('a mirrored twin', async () => {
    const byFace = join([box(), mirrored(box(), [-1, 1, 1])]);
    expect(await section(byFace, [below(0.5)])).toMatchObject({ areas: [2], perimeters: [6], volume: 1, faults: [] });
    const byEdge = join([box(), mirrored(box([0, -1, 0], [1, 0, 1]), [-1, 1, 1])]);
    expect(await section(byEdge, [below(0.5)])).toMatchObject({ areas: [2], perimeters: [8], volume: 1 });
  });

  test('faces that are two-sided or doubled', async () => {
    for (const copy of [insideOut(box()), insideOut(otherDiagonals(box())), box(), facesOf('left')]) {
      const expected = {
        areas: [1],
        perimeters: [4],
        volume: 0.5,
        surface: 4,
        faults: [],
        sections: [{ open: false }],
      };
      expect(await section(join([box(), copy]), [below(0.5)])).toMatchObject(expected);
    }
  });

  test('a two-sided sheet', async () => {
    for (const back of [facesOf('left'), otherDiagonals(facesOf('left'))]) {
      const expected = { areas: [0], chains: [1], loops: [0], perimeters: [1], surface: 1, volume: 0 };
      expect(await section(join([facesOf('left'), insideOut(back)]), [below(0.5)])).toMatchObject(expected);
    }
  });

  test('a cavity that touches the wall', async () => {
    const { solid, areas, volume } = await section(notched(), [below(0.5)]);
    expect([areas, volume, capAreaOf(solid) / unit ** 2]).toEqual([[7.5], 3.75, expect.closeTo(7.5, 4)]);
  });

  test('corners a rounding off the plane', async () => {
    for (const plane of [
      [1, 0, 0, 0],
      [-1, 0, 0, 0],
      [0, 1, 0, 0],
      [0, -1, 0, 0],
    ]) {
      const { solid, ...result } = await section(cylinder(4), [plane]);
      expect(result).toMatchObject({ areas: [2], volume: 1, faults: [] });
      expect(leastArea(solid) / unit ** 2).toBeGreaterThan(0.1);
    }
  });

  test('a solid in patches, with another part between them', async () => {
    const mesh = join([facesOf('top', 'left'), box([2, 0, 0], [4, 1, 1]), box(undefined, undefined, ['top', 'left'])], {
      parts: true,
    });
    const parts = [
      { first: 0, count: 0, solid: 7 },
      ...mesh.parts.map((part, i) => (i === 1 ? part : { ...part, solid: 7 })),
    ];
    for (const given of [parts.slice(1), parts]) {
      const { cut, solid, sections, areas } = await section({ ...mesh, parts: given }, [below(0.5)]);
      const other = given.length - 2;
      expect([areas, sections]).toMatchObject([
        [1, 2],
        [{ part: 0, open: false, chains: [] }, { part: other }],
      ]);
      expect(solid.parts.map(({ volume }) => volume / unit ** 3)).toEqual(
        given.map((_, part) => expect.closeTo(part === other ? 1 : part ? 0 : 0.5, 4)),
      );
      expect(solid.parts.map(({ capCount }) => capCount > 0)).toEqual(given.map((_, part) => !part || part === other));
      expect(await pick(cut, [0.5, 0.4, 9], [0.5, 0.4, 0])).toMatchObject({ part: 0, plane: 0 });
    }
  });
});

async function measure(mesh, options) {
  const cut = cutOnce(clipper, mesh, options, SECTIONS);
  const [sections, solid] = await Promise.all([cut.sections(), cut.read({ caps: true })]);
  expect(nonManifoldEdges(solid)).toEqual([]);
  return { cut, solid, areas: sections.map(({ area }) => area), capArea: capAreaOf(solid) };
}

test('a cut without sections keeps a face in the plane', async () => {
  const cut = cutOnce(clipper, box(), { planes: [above(1)] });
  expect(areaOf(await cut.read())).toBe(1);
  expect(await cut.pick([0.3, 0.4, 9], [0, 0, -1])).toMatchObject({ distance: 8 });
});

test('a fine floor goes with its slab, at height zero and after it has moved there', async () => {
  const mesh = lathe(
    [
      [0, -1],
      [2, -1],
      [2, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ],
    1024,
  );
  const { cut, areas, solid } = await measure(mesh, { planes: [above(0)] });
  expect([areas, areaOf(solid)]).toEqual([[expect.closeTo(Math.PI, 3)], expect.closeTo(4 * Math.PI, 3)]);
  cut.mesh.update({ positions: mesh.positions.map((value, i) => value + (i % 3 === 2 ? 5 : 0)) });
  expect(await encodeNow(cut, { planes: [above(5)] }).sections()).toMatchObject([{ area: expect.closeTo(Math.PI, 3) }]);
});

test.each([2 ** -12, 2 ** -20])('a foil of thickness %d', async (thickness) => {
  const foil = box([0, 0, 0], [1000, 1000, thickness]);
  const share = async (plane, expected, mesh = foil) => {
    const { areas, capArea } = await measure(mesh, { planes: [plane] });
    expect([areas[0] / expected, capArea / expected]).toEqual([expect.closeTo(1, 5), expect.closeTo(1, 5)]);
  };
  await share([1, 0, 0, -300], 1000 * thickness);
  await share([1, 1, 0, -500], 500 * Math.SQRT2 * thickness);
  expect((await measure(foil, { planes: [[0, 1, 1, -700]] })).areas[0] / thickness).toBeCloseTo(1000 * Math.SQRT2, 3);
  await share(below(thickness / 2), 1e6);
  await share([1, 0, 0, -300], 1000 * 2 ** -12, box([0, 0, 500], [1000, 1000, 500 + 2 ** -12]));
});

test('a slab that is thin and far away', async () => {
  const slab = box([0, 5e6, 0], [8, 5e6 + 8, 0.125]);
  const across = [0, -1, 0, 5e6 + 4];
  const { cut, ...result } = await measure(slab, { planes: [across] });
  expect(result).toMatchObject({ areas: [1], capArea: 1, solid: { volume: 4 } });
  expect(await cut.pick([4, 5e6 + 9, 0.1], [0, -1, 0])).toMatchObject({ plane: 0, distance: 5 });
  const corner = await measure(slab, { planes: [across, [-1, 0, 0, 2], below(0.0625)] });
  expect(corner).toMatchObject({ areas: [0.125, 0.25, 8], capArea: 8.375, solid: { volume: 0.5 } });
  expect(await corner.cut.pick([1, 5e6 + 2, 1], [0, 0, -1])).toMatchObject({ plane: 2 });
});

test('a round contour', async () => {
  const { areas, capArea, solid } = await measure(cylinder(5000), { planes: [below(0.4)] });
  expect([areas[0], capArea]).toEqual([expect.closeTo(Math.PI, 5), expect.closeTo(Math.PI, 5)]);
  expect(primitivesOf(solid).every((triangle) => polygonArea(triangle) > 0)).toBe(true);
});

test('blocks that lay face to face are each closed once they have moved apart', async () => {
  const mesh = join([box(), box([1, 0, 0], [2, 1, 1])]);
  const { cut } = await measure(mesh, { planes: [below(0.5)] });
  cut.mesh.update({ positions: join([box(), box([3, 0, 0], [4, 1, 1])]).positions });
  expect(await encodeNow(cut, { planes: [below(0.5)] }).sections()).toMatchObject([{ area: 2, perimeter: 8 }]);
});

test('the instances of an assembly lose their faces in the plane too', async () => {
  const mirror = shapes.translation([9, 0, 2]).with(10, -1);
  const instances = [{ part: 0 }, { part: 0, matrix: mirror }, { part: 0, matrix: shapes.translation([18, 0, -1]) }];
  const cut = clipper.createCut(clipper.createAssembly(clipper.createMesh(twoSided(shoulder())), instances), SECTIONS);
  encodeNow(cut, { planes: [above(1)] });
  const [sections, solid] = await Promise.all([cut.sections(), cut.read({ caps: true })]);
  expect(sections).toMatchObject([0, 1].map((instance) => ({ instance, area: 4 })));
  expect([solid.volume, areaOf(solid), nonManifoldEdges(solid)]).toEqual([expect.closeTo(20), 64, []]);
  expect([await cut.pick([1.5, 0.2, 9], [0, 0, -1]), await cut.pick([18.5, 0.2, 9], [0, 0, -1])]).toEqual([null, null]);
});

test('a solid in patches is capped as one in a view volume', async () => {
  const mesh = {
    ...shapes.cube(2),
    parts: [
      { first: 0, count: 12, solid: 0 },
      { first: 12, count: 24, solid: 0 },
    ],
  };
  const viewProjection = shapes.identity().with(0, 0.25);
  const { solid } = await measure(mesh, { planes: [[0, 1, 0, 0]], viewProjection });
  expect(solid.parts).toMatchObject([
    { volume: expect.closeTo(4, 5), open: false },
    { volume: 0, capCount: 0 },
  ]);
});
