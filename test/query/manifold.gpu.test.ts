import { vec3 } from 'gl-matrix';
import loadManifold from 'manifold-3d';
import { describe, expect, test } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { cutOnce, encodeNow } from '../support/cut.ts';
import { useDevice } from '../support/gpu.ts';
import { seeded } from '../support/random.ts';
import { areaOf, distance, nonManifoldEdges, openEdges, sum, volumeOf } from '../support/reference.ts';
import * as shapes from '../support/shapes.ts';
import { capAreaOf, toManifold, trimmedVolume } from '../support/solids.ts';

const { box, cube, insideOut, join, randomDirection, randomPlanes, torus, unweld } = shapes;
const device = await useDevice();
const clipper = await createClipper(device);
const manifold = await loadManifold();
// Quoted, as `setup` is also one of the internal names, which are shortened in this file.
manifold['setup']();
const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

/** A random union of the cells of a 4 × 4 × 4 grid: full of coplanar faces and collinear points. */
function blocks(random) {
  const cells = seeds(64)
    .filter(() => random() < 0.6)
    .map((i) => manifold.Manifold.cube(0.5).translate([i & 3, (i >> 2) & 3, i >> 4].map((k) => k / 2 - 1)));
  const { vertProperties, triVerts } = manifold.Manifold.union(cells).getMesh();
  return { positions: vertProperties, indices: triVerts };
}

const SHAPES = [
  () => torus(),
  () => cube(0.8),
  () => join([cube(1), insideOut(torus(8, 12, 0.15))]),
  () => torus(3, 5, 0.6),
];

async function check(cut, mesh, planes, faultsOf) {
  const whole = toManifold(manifold, mesh);
  const inside = trimmedVolume(whole, planes);
  for (const [keep, expected] of [
    ['inside', inside],
    ['outside', whole.volume() - inside],
  ]) {
    encodeNow(cut, { planes, keep });
    const [solid, sections] = await Promise.all([cut.read({ caps: true }), cut.sections()]);
    expect(faultsOf(solid)).toEqual([]);
    expect(Math.abs(solid.volume - expected)).toBeLessThan(1e-5);
    expect(Math.abs(volumeOf(solid) - expected)).toBeLessThan(1e-5);
    expect(capAreaOf(solid)).toBeCloseTo(sum(sections.map(({ area }) => area)), 4);
    const points = sections.flatMap(({ loops }) =>
      loops.flatMap((loop) => seeds(loop.length / 3).map((i) => loop.subarray(i * 3))),
    );
    expect(Math.min(0, ...planes.flatMap((plane) => points.map((point) => distance(plane, point))))).toBeGreaterThan(
      -1e-5,
    );
  }
  whole.delete();
}

const COUNT = Number(import.meta.env.VITE_SEEDS ?? 40);

test.each(seeds(COUNT))('1 to 20 random planes give the volume of manifold-3d, closed, seed %i', async (seed) => {
  const random = seeded(seed);
  const mesh = shapes.transformed(SHAPES[Math.floor(random(0, 4))](), shapes.randomRotation(random));
  const given = { ...(seed % 3 ? mesh : unweld(mesh)), reorder: seed % 2 === 0 };
  const cut = clipper.createCut(clipper.createMesh(given), { sections: true });
  await check(cut, mesh, randomPlanes(random, 1 + (seed % 20), 0.05), nonManifoldEdges);
  cut.mesh.destroy();
});

// The further seeds make contours touch themselves, or run along the border of a face.
test.each([...seeds(COUNT), 92, 102, 208, 226, 286])(
  'so do planes through the faces, edges and corners of blocks, seed %i',
  async (seed) => {
    const random = seeded(1000 + seed);
    const matrix = seed % 2 ? shapes.randomRotation(random) : shapes.identity();
    const mesh = shapes.transformed(blocks(random), matrix);
    const planes = seeds(1 + (seed % 7)).map(() => {
      const normal = seeds(3).map(() => Math.round(random(-1, 1)));
      const plane = [...(normal.some(Boolean) ? normal : [0, 0, 1]), Math.floor(random(0, 4)) / 4];
      return shapes.transformedPlane(plane, matrix);
    });
    const cut = clipper.createCut(clipper.createMesh(mesh), { sections: true });
    await check(cut, mesh, planes, openEdges);
    cut.mesh.destroy();
  },
);

const cellsOf = (corners) =>
  manifold.Manifold.union(corners.map((corner) => manifold.Manifold.cube(1).translate(corner)));

/** Whole planes of a 3 × 3 × 3 grid, no two in one place. They face its middle more often than not. */
function gridPlanes(random, count) {
  const places = seeds(12)
    .map((place) => [random(), place])
    .sort(([a], [b]) => a - b)
    .slice(0, count);
  return places.map(([, place]) => {
    const [axis, at] = [place % 3, Math.floor(place / 3)];
    const sign = (at < 2 ? 1 : -1) * (random() < 0.85 ? 1 : -1);
    return [...seeds(3).map((k) => (k === axis ? sign : 0)), -sign * at];
  });
}

test.each(seeds(COUNT))(
  'boxes on a grid, cut on the grid, have the surface and caps of manifold-3d, seed %i',
  async (seed) => {
    const random = seeded(4000 + seed);
    const corners = shapes.gridOf(3).filter(() => random() < 0.65);
    const planes = gridPlanes(random, 1 + (seed % 5));
    const whole = cellsOf(corners);
    // With a plane exactly on a face, manifold-3d may leave a flap. So the planes move by a hair into what is kept.
    const trimmed = (solid, hair) =>
      planes.reduce((rest, [a, b, c, d]) => rest.trimByPlane([a, b, c], hair - d), solid);
    const inside = trimmed(whole, 1e-6);
    const region = trimmed(manifold.Manifold.cube(9, true), -1e-6);
    const outside = region.isEmpty() ? whole : whole.subtract(region);
    const { vertProperties: positions, triVerts: indices } = whole.getMesh();
    const given = [
      () => ({ positions, indices }),
      () => shapes.voxels(corners),
      () => shapes.twoSided({ positions, indices }),
      () => shapes.voxels(corners, (mesh) => (random() < 0.5 ? insideOut(shapes.otherDiagonals(mesh)) : mesh)),
    ][Math.floor(random(0, 4))]();
    const matrix = seed % 2 ? shapes.randomRotation(random) : shapes.identity();
    const cut = clipper.createCut(clipper.createMesh(shapes.transformed(given, matrix)), { sections: true });
    for (const [keep, expected] of [
      ['inside', inside],
      ['outside', outside],
    ]) {
      encodeNow(cut, { planes: planes.map((plane) => shapes.transformedPlane(plane, matrix)), keep });
      const [solid, sections] = await Promise.all([cut.read({ caps: true }), cut.sections()]);
      // Dividing a solid in two makes its caps twice.
      const caps = (inside.surfaceArea() + outside.surfaceArea() - whole.surfaceArea()) / 2;
      expect(openEdges(solid)).toEqual([]);
      expect([solid.volume, areaOf(solid), capAreaOf(solid), sum(sections.map(({ area }) => area))]).toEqual(
        [expected.volume(), expected.surfaceArea(), caps, caps].map((value) => expect.closeTo(value, 3)),
      );
      expect(sections.filter(({ area }) => area < 0.5)).toEqual([]);
    }
    cut.mesh.destroy();
  },
);

test.each(seeds(10))('broken input gets finite results within its own bounds, seed %i', async (seed) => {
  const random = seeded(2000 + seed);
  const { positions, indices } = join([torus(8, 12), cube(0.7), box()]);
  const triangles = seeds(indices.length / 3).flatMap((i) => {
    const own = [...indices.subarray(i * 3, i * 3 + 3)];
    const stray = seeds(3).map(() => Math.floor(random(0, positions.length / 3)));
    return [[], own.toReversed(), [...own, ...own], [...own, ...stray]][Math.floor(random(0, 16))] ?? own;
  });
  const options = { planes: randomPlanes(random, 1 + seed, 0.1), keep: seed % 2 ? 'inside' : 'outside' };
  const cut = cutOnce(clipper, { positions, indices: Uint32Array.from(triangles) }, options, { sections: true });
  const [solid, sections] = await Promise.all([cut.read({ caps: true }), cut.sections()]);
  expect(solid.parts[0].open).toBe(true);
  expect(solid.positions.every((x) => Math.abs(x) < 1.2)).toBe(true);
  expect(sections.length).toBeGreaterThan(0);
  for (const { area } of sections) expect(area >= 0 && area < 8).toBe(true);
});

describe.each(['inside', 'outside'])('pick agrees with the capped mesh, keeping the %s', (keep) => {
  test.each(seeds(4))('seed %i', async (seed) => {
    const random = seeded(3000 + seed);
    const mesh = join([torus(), cube(0.3)], { parts: true });
    const cut = cutOnce(clipper, mesh, { planes: randomPlanes(random, 1 + seed, 0, 0.25), keep }, { sections: true });
    const solid = await cut.read({ caps: true });
    const uncut = cutOnce(clipper, solid, {});
    const rays = seeds(30).map(() => {
      const origin = vec3.scale([], randomDirection(random), random(0, 2));
      return [origin, vec3.scaleAndAdd([], randomDirection(random), origin, -2)];
    });
    const [got, expected] = await Promise.all(
      [cut, uncut].map((each) => Promise.all(rays.map((ray) => each.pick(...ray)))),
    );
    expect(got.some((hit) => typeof hit?.plane === 'number')).toBe(true);
    expect(got).toMatchObject(
      expected.map((hit) => hit && { part: hit.part, distance: expect.closeTo(hit.distance, 4) }),
    );
  });
});

test('a mesh beyond one storage binding has the same sections', async () => {
  const small = await createClipper(device, { bindingBytes: 1 << 19 });
  const whole = torus(80, 160);
  const mesh = insideOut({ ...whole, indices: whole.indices.subarray(600) });
  const options = {
    planes: [
      [1, 0.2, 0, 0.1],
      [0, 1, 0.1, 0.3],
    ],
  };
  const [a, b] = [small, clipper].map((each) => cutOnce(each, mesh, options, { sections: true }));
  expect(a.mesh.chunks.length).toBeGreaterThan(1);
  expect(await a.sections()).toEqual(await b.sections());
  expect((await a.read({ caps: true })).volume).toBeCloseTo((await b.read({ caps: true })).volume, 10);
});
