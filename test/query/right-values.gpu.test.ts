// Cuts that go wrong elsewhere, each as given, then turned and scaled by its matrix and in its positions.
import { mat4, vec3 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { cutOnce, encodeNow } from '../support/cut.ts';
import { useDevice } from '../support/gpu.ts';
import { cutterFor, placements } from '../support/placed.ts';
import { seeded } from '../support/random.ts';
import { nonManifoldEdges, openEdges, primitivesOf, sum, vectorArea } from '../support/reference.ts';
import * as shapes from '../support/shapes.ts';

const { box, boxPlanes, cube, identity, insideOut, join, lathe, octahedron, translation, unweld } = shapes;
const clipper = await createClipper(await useDevice());
const SECTIONS = { sections: true };
const below = (z) => [0, 0, -1, z];
const frame = lathe(
  [
    [2, -1],
    [4, -1],
    [4, 1],
    [2, 1],
  ].map(([width, z]) => [width / Math.SQRT2, z]),
  4,
  Math.PI / 4,
);

describe.each(placements)('$name', (placement) => {
  const { unit, section, place, pick: pickIn } = cutterFor(clipper, placement);

  test('a cap with a hole, then with an island in it', async () => {
    expect(await section(frame, [below(0)])).toMatchObject({
      areas: [12],
      loops: [2],
      perimeters: [24],
      volume: 12,
      faults: [],
    });
    expect(await section(join([frame, cube(0.5)]), [below(0)])).toMatchObject({
      areas: [13],
      loops: [3],
      surface: 52,
      faults: [],
    });
  });

  test('nested parts', async () => {
    const mesh = join([join([cube(2), insideOut(cube(1))]), cube(1)], { parts: true });
    const { areas, sections, solid } = await section(mesh, [below(0)]);
    expect(areas).toEqual([12, 4]);
    expect(sections.map(({ part }) => part)).toEqual([0, 1]);
    expect(solid.parts.map(({ volume }) => Math.round(volume / unit ** 3))).toEqual([28, 4]);
  });

  test('a plane through vertices', async () => {
    expect(await section(octahedron(), [below(0)])).toMatchObject({
      areas: [2],
      loops: [1],
      volume: 0.6667,
      faults: [],
    });
  });

  test('planes through edges and corners', async () => {
    expect(await section(box(), [[1, -1, 0, 0]])).toMatchObject({ areas: [1.4142], volume: 0.5, faults: [] });
    expect(await section(box(), [[-1, -1, -1, 1]])).toMatchObject({ areas: [0.866], volume: 0.1667, faults: [] });
    expect(await section(box(), [[1, 1, 0, -2]])).toMatchObject({ areas: [], volume: 0, surface: 0 });
    expect(await section(box(), [[1, 1, 1, -3]], 'outside')).toMatchObject({ areas: [], volume: 1, faults: [] });
    const octant = [
      [1, 0, 0, 0],
      [0, 1, 0, 0],
      [0, 0, 1, 0],
    ];
    expect(await section(octahedron(), octant)).toMatchObject({ areas: [0.5, 0.5, 0.5], volume: 0.1667, faults: [] });
    expect(await section(octahedron(), octant, 'outside')).toMatchObject({ volume: 1.1667, faults: [] });
  });

  test('collinear contour points leave no T-junction and no flat triangle', async () => {
    const { solid, faults } = await section(box(), [below(0.5)]);
    expect(faults).toEqual([]);
    for (const triangle of primitivesOf(solid))
      expect(vec3.length(vectorArea(triangle))).toBeGreaterThan(0.01 * unit ** 2);
  });

  test('caps face out on either side, and share their contour bit for bit', async () => {
    const halves = [await section(box(), [below(0.5)]), await section(box(), [[0, 0, 1, -0.5]])];
    expect(halves.map(({ volume }) => volume)).toEqual([0.5, 0.5]);
    const [a, b] = halves.map(
      ({
        sections: [
          {
            loops: [loop],
            normal,
          },
        ],
      }) => {
        const points = Array.from({ length: loop.length / 3 }, (_, i) => [...loop.subarray(i * 3, i * 3 + 3)]);
        expect(vec3.dot(vectorArea(points), normal) / unit ** 2).toBeCloseTo(1, 4);
        return points.map(String).sort();
      },
    );
    expect(a).toEqual(b);
  });

  test('an oblique cut', async () => {
    const { sections, volume, faults } = await section(box(), [[-1, -1, -1, 1.5]]);
    expect([volume, faults]).toEqual([0.5, []]);
    expect(sections[0].area / unit ** 2).toBeCloseTo(1.299038, 5);
  });

  test.each([0, 1, 2])('a slab of a cylinder across axis %i', async (axis) => {
    const cylinder = lathe(
      [
        [0, -25],
        [10, -25],
        [10, 25],
        [0, 25],
      ],
      100,
    );
    const planes = boxPlanes([-1, -1, -1], [1, 1, 1]).slice(axis * 2, axis * 2 + 2);
    expect(await section(cylinder, planes)).toMatchObject({ loops: [1, 1], chains: [0, 0], faults: [] });
  });

  test('a hole away from the cut', async () => {
    const result = await section(box(undefined, undefined, ['bottom']), [below(0.5)]);
    expect(result).toMatchObject({ areas: [1], loops: [1], chains: [0], volume: 0.5, sections: [{ open: true }] });
  });

  test('a hole across the cut', async () => {
    const result = await section(box(undefined, undefined, ['left']), [below(0.5)]);
    expect(result).toMatchObject({ areas: [1], loops: [0], chains: [1], perimeters: [3], surface: 3.5 });
    expect(result.solid.parts[0].open).toBe(true);
  });

  test('hairline cracks between faces give a loop, and no stray cap', async () => {
    const random = seeded(1);
    const faces = Object.keys(shapes.BOX_FACES).map((face, _, all) =>
      box(
        undefined,
        undefined,
        all.filter((other) => other !== face),
      ),
    );
    const { positions, indices } = join(faces);
    const { sections, solid } = await section({ positions: positions.map((x) => x + random(-1e-4, 1e-4)), indices }, [
      below(0.5),
    ]);
    expect(sections).toMatchObject([{ open: true, chains: [], loops: [expect.anything()] }]);
    expect([sections[0].area / unit ** 2, solid.volume / unit ** 3]).toEqual([
      expect.closeTo(1, 2),
      expect.closeTo(0.5, 2),
    ]);
  });

  test('a sheet has a chain and no cap', async () => {
    const corner = box(undefined, undefined, ['left', 'front', 'top', 'bottom']);
    expect(await section(corner, [below(0.5)])).toMatchObject({
      areas: [0],
      chains: [1],
      perimeters: [2],
      surface: 1,
      volume: 0,
    });
  });

  test('overlapping bodies of one part', async () => {
    const result = await section(join([box(), box([0.5, 0, 0], [1.5, 1, 1])]), [below(0.5)]);
    expect(result).toMatchObject({ areas: [1.5], loops: [1], perimeters: [5] });
  });

  test('bodies that share a face or an edge', async () => {
    expect(await section(join([box(), box([1, 0, 0], [2, 1, 1])]), [below(0.5)])).toMatchObject({
      areas: [2],
      volume: 1,
    });
    expect(await section(join([box(), box([1, 1, 0], [2, 2, 1])]), [below(0.5)])).toMatchObject({
      areas: [2],
      loops: [2],
      volume: 1,
    });
  });

  test('unwelded input', async () => {
    expect(await section(unweld(box()), [below(0.5)])).toMatchObject({ areas: [1], loops: [1], faults: [] });
  });

  test('inside out, wholly or in part', async () => {
    const mixed = box();
    for (const at of [0, 9, 15]) mixed.indices.subarray(at, at + 3).reverse();
    for (const mesh of [insideOut(box()), mixed]) {
      expect(await section(mesh, [below(0.5)])).toMatchObject({ areas: [1], volume: 0.5, faults: [] });
    }
    const hollow = insideOut(join([cube(2), insideOut(cube(1))]));
    expect(await section(hollow, [below(0)])).toMatchObject({ areas: [12], volume: 28 });
    expect(await section(join([frame, insideOut(cube(0.5))]), [below(0)])).toMatchObject({ areas: [13], volume: 12.5 });
  });

  test('a face in the plane', async () => {
    expect(await section(box(), [below(1)])).toMatchObject({ areas: [], volume: 1, surface: 6, faults: [] });
    expect(await section(box(), boxPlanes([0, 0, 0], [1, 1, 0.5]))).toMatchObject({
      areas: [1],
      volume: 0.5,
      faults: [],
    });
    expect(await section(box(), [[0, 0, 1, -1]])).toMatchObject({ volume: 0 });
  });

  test('the same plane twice, and a plane with its opposite', async () => {
    const twice = await section(box(), [
      [-1, -2, -3, 3],
      [-3, -6, -9, 9],
    ]);
    expect(twice).toMatchObject({ sections: [{ plane: 0 }], volume: 0.5, faults: [] });
    expect(await section(box(), [below(0.5), [0, 0, 1, -0.5]])).toMatchObject({ areas: [1, 1], volume: 0 });
  });

  test('a corner cut away', async () => {
    const octant = [
      [1, 0, 0, 0],
      [0, 1, 0, 0],
      [0, 0, 1, 0],
    ];
    const expected = { areas: [1, 1, 1], perimeters: [4, 4, 4], volume: 7, surface: 24, faults: [] };
    expect(await section(cube(1), octant, 'outside')).toMatchObject(expected);
    expect(await section(cube(1), boxPlanes([0, 0, 0], [1, 1, 1]), 'outside')).toMatchObject(expected);
  });

  test('a box wholly inside a solid, and in its cavity', async () => {
    const planes = boxPlanes([-0.5, -0.5, -0.5], [0.5, 0.5, 0.5]);
    const areas = [1, 1, 1, 1, 1, 1];
    expect(await section(cube(1), planes)).toMatchObject({ areas, volume: 1, surface: 6, faults: [] });
    expect(await section(cube(1), planes, 'outside')).toMatchObject({ areas, volume: 7, surface: 30, faults: [] });
    expect(await section(join([cube(2), insideOut(cube(1))]), planes)).toMatchObject({ areas: [], surface: 0 });
  });

  test('picking passes a removed cube and hits the cap of the next', async () => {
    const mesh = join([box(), box([2, 0, 0], [3, 1, 1])], { parts: true });
    const { cut } = await section(mesh, [below(9), [1, 0, 0, -2.5]]);
    const pick = (from, to) => pickIn(cut, from, to);
    const cap = await pick([-1, 0.5, 0.5], [9, 0.5, 0.5]);
    expect(cap).toMatchObject({ part: 1, plane: 1 });
    expect(cap.distance / unit).toBeCloseTo(3.5, 5);
    expect(vec3.distance(cap.point, place([2.5, 0.5, 0.5])) / unit).toBeLessThan(1e-5);
    expect(await pick([9, 0.5, 0.5], [0, 0.5, 0.5])).toMatchObject({ part: 1, plane: null });
    expect(await pick([0.5, 0.5, 9], [0.5, 0.5, 0])).toBeNull();
    expect(await pick([-1, 1.5, 0.5], [9, 1.5, 0.5])).toBeNull();
  });
});

test('a mirroring model matrix', async () => {
  const model = mat4.fromScaling(identity(), [-1, -1, -1]);
  const cut = cutOnce(clipper, box(), { planes: [below(-0.5)], model }, SECTIONS);
  expect(await cut.sections()).toMatchObject([{ area: 1 }]);
  expect((await cut.read({ caps: true })).volume).toBeCloseTo(0.5, 12);
});

test('far from the origin, each millimetre shows in the volume', async () => {
  const cut = clipper.createCut(clipper.createMesh(box()), SECTIONS);
  for (let step = 1; step < 6; step++) {
    encodeNow(cut, { planes: [[0, -1, 0, 5e6 + 0.5 + step / 1000]], model: translation([5e5, 5e6, 0]) });
    expect((await cut.read({ caps: true })).volume).toBeCloseTo(0.5 + step / 1000, 6);
  }
});

test('caps have flat normals, and come last in their part', async () => {
  const attributes = {
    normal: { data: new Float32Array(24).fill(9), size: 3 },
    uv: { data: new Float32Array(16).fill(9), size: 2 },
  };
  const planes = [below(0.5), [2, 0, 0, -1]];
  const solid = await cutOnce(clipper, { ...box(), attributes }, { planes }, SECTIONS).read({ caps: true });
  const [{ count, capCount }] = solid.parts;
  const normals = primitivesOf({ positions: solid.attributes.normal, indices: solid.indices });
  primitivesOf(solid).forEach((triangle, i) => {
    const expected = i * 3 < count - capCount ? [9, 9, 9] : vec3.normalize([], vectorArea(triangle));
    for (const normal of normals[i]) expect(vec3.distance(normal, expected)).toBe(0);
  });
  expect(new Set(solid.indices).size).toBe(solid.attributes.uv.length / 2);
});

test('a view volume leaves the measures alone, and is capped when read', async () => {
  const options = {
    planes: [
      [-1, 0, 0, 0],
      [0, -1, 0, 1.5],
    ],
    viewProjection: identity(),
  };
  const cut = cutOnce(clipper, cube(2), options, SECTIONS);
  expect((await cut.sections()).map(({ area }) => area)).toEqual([14, 8]);
  const solid = await cut.read({ caps: true });
  expect([solid.volume, nonManifoldEdges(solid), solid.attributes]).toEqual([expect.closeTo(2, 6), [], {}]);
  expect(sum(solid.parts.map(({ count, capCount }) => count - capCount))).toBe(0);
  const projected = await cutOnce(clipper, cube(2), options, { ...SECTIONS, space: 'clip' }).read({ caps: true });
  expect([projected.positions.length / 4, openEdges(projected, 4)]).toEqual([solid.positions.length / 3, []]);
});

test('a mesh with every attribute taken is capped in a view volume too', async () => {
  const attributes = { ...Array(15).fill({ data: new Float32Array(32), size: 4 }) };
  const solid = await cutOnce(clipper, { ...cube(2), attributes }, { viewProjection: identity() }, SECTIONS).read({
    caps: true,
  });
  expect([solid.volume, Object.keys(solid.attributes).length]).toEqual([expect.closeTo(4, 6), 15]);
});

test('lines have no sections, and a cut without them says so', async () => {
  const lines = cutOnce(clipper, { ...box(), topology: 'line-list' }, { planes: [below(0.5)] }, SECTIONS);
  expect([await lines.sections(), (await lines.read({ caps: true })).volume]).toEqual([[], 0]);
  const plain = cutOnce(clipper, box(), { planes: [below(0.5)] });
  await expect(plain.sections()).rejects.toThrow('sections: the cut was made without sections: true');
  await expect(plain.read({ caps: true })).rejects.toThrow('without sections: true');
  expect(await plain.pick([0.5, 0.5, 2], [0, 0, -1])).toMatchObject({ distance: 2, plane: null });
});
