import { mat4, vec3, vec4 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { cutOnce, encodeNow } from '../support/cut.ts';
import { useDevice } from '../support/gpu.ts';
import { seeded } from '../support/random.ts';
import * as reference from '../support/reference.ts';
import * as shapes from '../support/shapes.ts';

const { areaOf, clipPolygon, clippedArea, distance, openEdges, polygonArea, primitivesOf, sum, vectorArea } = reference;
const { identity, randomPlanes, randomRotation, torus, unweld } = shapes;

const device = await useDevice();
const clipper = await createClipper(device);
const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);
const negated = (plane) => plane.map((value) => -value);

function camera(random, depthMode) {
  const perspective = depthMode === 'zero-to-one' ? mat4.perspectiveZO : mat4.perspectiveNO;
  const projection = perspective(identity(), random(0.5, 1.2), 1.3, random(0.5, 1.5), random(2, 3));
  return mat4.multiply(projection, mat4.translate(projection, projection, [0, 0, -1.8]), randomRotation(random));
}

/** Large random primitives, with their number as a flat attribute and a linear function of place as a smooth one. */
function soup(random, count, arity) {
  const positions = Float32Array.from({ length: count * arity * 3 }, () => random(-1.5, 1.5));
  const id = Float32Array.from({ length: count * arity }, (_, i) => (i % arity ? -1 : i / arity));
  return {
    positions,
    indices: Uint32Array.from(id, (_, i) => i),
    topology: ['point-list', 'line-list', 'triangle-list'][arity - 1],
    attributes: { place: { data: positions.map((x) => 2 * x + 1), size: 3 }, id: { data: id, size: 1, flat: true } },
  };
}

const measures = [
  (corners) => corners.length,
  (corners) => Math.max(0, ...corners.flatMap((a) => corners.map((b) => vec3.distance(a, b)))),
  polygonArea,
];

describe.each([1, 2, 3])('primitives of %i vertices match the reference one by one', (arity) => {
  test.each(seeds(16))('seed %i', async (seed) => {
    const random = seeded(seed);
    const mesh = soup(random, 300, arity);
    const planes = randomPlanes(random, [1, 2, 3, 7, 20, 33, 64, 0][seed % 8], 0.1);
    const keep = seed < 8 ? 'inside' : 'outside';
    const depthMode = seed % 2 ? 'zero-to-one' : 'negative-one-to-one';
    const viewProjection = seed % 3 ? camera(random, depthMode) : undefined;
    const view = viewProjection ? reference.viewPlanes(viewProjection, depthMode) : [];
    const result = await cutOnce(clipper, mesh, { planes, keep, viewProjection, depthMode }).read();

    const measure = measures[arity - 1];
    const given = primitivesOf(mesh, arity);
    const got = given.map(() => 0);
    const ids = primitivesOf(result, arity).map((corners, i) => {
      const id = result.attributes.id[result.indices[i * arity]];
      got[id] += measure(corners);
      if (arity === 3) {
        const normal = vec3.normalize([], vectorArea(given[id]));
        expect(vec3.dot(vectorArea(corners), normal)).toBeGreaterThan(-1e-6);
      }
      return id;
    });
    expect(ids).toEqual(ids.toSorted((a, b) => a - b));
    given.forEach((corners, id) => {
      const inside = measure(clipPolygon(corners, [...view, ...planes]));
      const expected = keep === 'inside' ? inside : measure(clipPolygon(corners, view)) - inside;
      expect(Math.abs(got[id] - expected)).toBeLessThan(2e-5);
    });
    const errors = result.positions.map((x, i) => Math.abs(result.attributes.place[i] - (2 * x + 1)));
    expect(Math.max(0, ...errors)).toBeLessThan(1e-5);
    expect(new Set(result.indices).size).toBe(result.positions.length / 3);
  });
});

test.each(seeds(24))('a closed mesh is open only along the planes, seed %i', async (seed) => {
  const random = seeded(100 + seed);
  const shape = seed % 3 ? torus() : torus(3, 4);
  const mesh = { ...shapes.shuffled(seed % 2 ? unweld(shape) : shape, random), reorder: seed % 4 < 2 };
  const planes = randomPlanes(random, 1 + ((seed * 7) % 40), 0.2);
  const cut = clipper.createCut(clipper.createMesh(mesh));
  const areas = [];
  for (const keep of ['inside', 'outside']) {
    const result = await encodeNow(cut, { planes, keep }).read();
    const onPlane = (edge) => planes.some((plane) => edge.every((end) => Math.abs(distance(plane, end)) < 2e-6));
    expect(openEdges(result).filter((edge) => !onPlane(edge))).toEqual([]);
    areas.push(areaOf(result));
  }
  expect(areas[0]).toBeCloseTo(clippedArea(mesh, planes), 4);
  expect(sum(areas)).toBeCloseTo(areaOf(mesh), 4);
});

test.each(seeds(8))('a cut and its complement close each other bit for bit, seed %i', async (seed) => {
  const random = seeded(200 + seed);
  const cut = clipper.createCut(clipper.createMesh(unweld(torus())));
  // Odd seeds pass through vertices and edges.
  const [plane] =
    seed % 2
      ? [
          [
            [0, 1, 0, 0],
            [1, 1, 0, 0],
            [0, 0, 1, 0],
            [1, 0, 0, 0.8],
          ][seed >> 1],
        ]
      : randomPlanes(random, 1);
  const planes = randomPlanes(random, 5, 0.2);
  const pairs = [
    [{ planes: [plane] }, { planes: [negated(plane)] }],
    [{ planes }, { planes, keep: 'outside' }],
  ];
  for (const pair of pairs) {
    const halves = await Promise.all(pair.map((options) => encodeNow(cut, options).read()));
    expect(openEdges(halves[0]).length).toBeGreaterThan(0);
    expect(openEdges(shapes.join(halves))).toEqual([]);
  }
});

test.each(seeds(4))('clip space is object space transformed, without cracks, seed %i', async (seed) => {
  const random = seeded(300 + seed);
  const flat = { data: new Float32Array(torus().positions.length / 3), size: 1, flat: true };
  const mesh = { ...torus(), attributes: seed % 2 ? { flat } : {} };
  const options = {
    planes: randomPlanes(random, 3, 0.3),
    model: randomRotation(random),
    viewProjection: camera(random),
  };
  const object = await cutOnce(clipper, mesh, options).read();
  const clip = await cutOnce(clipper, mesh, options, { space: 'clip' }).read();
  const matrix = mat4.multiply(identity(), options.viewProjection, options.model);
  expect(clip.indices).toEqual(object.indices);
  const errors = primitivesOf(clip, 1, 4).map(([got], i) => {
    const point = object.positions.subarray(object.indices[i] * 3);
    return vec4.distance(got, vec4.transformMat4([], [point[0], point[1], point[2], 1], matrix));
  });
  expect(Math.max(...errors)).toBeLessThan(1e-5);
  expect(openEdges(clip, 4).length).toBe(openEdges(object).length);
});

// A flat attribute sends every triangle through the general pass, and neighbours may take different passes.
test.each(seeds(6))('both ways to cut a triangle give the same bits, seed %i', async (seed) => {
  const random = seeded(300 + seed);
  const { positions, indices, attributes } = soup(random, 2000, 3);
  // Some corners lie in the plane x = 0 or all but, and some triangles have no area.
  for (let at = 0; at < positions.length; at += 3) {
    if (random(0, 1) < 0.3) positions.set([[0, -1e-35, 1e-35, -1e-9][Math.floor(random(0, 4))], 0], at);
    if (at % 9 && random(0, 1) < 0.05) positions.copyWithin(at, at - 3, at);
  }
  const planes = [seed % 2 ? [1, 0, 0, 0] : randomPlanes(random, 1)[0]];
  const cornersOf = async (attributes) => {
    const result = await cutOnce(clipper, { positions, indices, attributes }, { planes }).read();
    const row = (values, index) => values.slice(index * 3, index * 3 + 3).join();
    return Array.from(
      result.indices,
      (index) => `${row(result.positions, index)} ${row(result.attributes.place, index)}`,
    );
  };
  const split = await cornersOf({ place: attributes.place });
  expect(split.length).toBeGreaterThan(2000);
  expect(split).toEqual(await cornersOf(attributes));
});

test.each([1, 2, 3])(
  'parts of every length about a quad, a leaf and a cluster keep their order, with %i vertices',
  async (arity) => {
    const random = seeded(arity);
    const lengths = [1, 3, 4, 5, 15, 16, 17, 255, 256, 257, 1, 511, 530, 2];
    const { positions, topology } = soup(random, sum(lengths), arity);
    // Along x in their order, so that there are whole, crossed and removed clusters and leaves.
    for (let at = 0; at < positions.length; at += 3) positions[at] = Math.sin(at / arity / 600) + random(0, 0.02);
    const parts = lengths.map((length, i) => ({ first: sum(lengths.slice(0, i)) * arity, count: length * arity }));
    const options = {
      planes: [
        [1, 0, 0, -0.01],
        [-1, 0, 0, 0.99],
      ],
    };
    const result = await cutOnce(clipper, { positions, topology, parts }, options).read();
    for (const [i, { first, count }] of parts.entries()) {
      const alone = { positions: positions.slice(first * 3, (first + count) * 3), topology };
      const own = { ...result, indices: result.indices.slice(result.parts[i].first).slice(0, result.parts[i].count) };
      expect(primitivesOf(own, arity)).toEqual(primitivesOf(await cutOnce(clipper, alone, options).read(), arity));
      const expected = primitivesOf({ ...alone, indices: Uint32Array.from({ length: count }, (_, k) => k) }, arity);
      const clipped = expected.map((corners) => measures[arity - 1](clipPolygon(corners, options.planes)));
      expect(sum(primitivesOf(own, arity).map(measures[arity - 1]))).toBeCloseTo(sum(clipped), 2);
    }
  },
);

// Every triangle is a job, so those of the two passes fill their shared array from both ends.
test.each(['inside', 'outside'])('neighbours of 1 to 67 pieces keep their order, keeping the %s', async (keep) => {
  const random = seeded(350);
  const planes = shapes.prismPlanes(64, 1);
  const large = (z) => [-9, -9, z, 9, -9, z, 0, 9, z];
  const small = (z) => [-1.0001, 0, z, -0.99, -0.01, z, -0.99, 0.01, z];
  const kinds = Array.from({ length: 600 }, (_, z) => (z < 8 || random(0, 1) < 0.5 ? large : small));
  const positions = Float32Array.from(kinds.flatMap((kind, z) => kind(z)));
  const result = primitivesOf(await cutOnce(clipper, { positions }, { planes, keep }).read());
  const [many, few] = keep === 'inside' ? [62, 2] : [67, 1];
  const heights = kinds.flatMap((kind, z) => Array(kind === large ? many : few).fill([z, z, z]));
  expect(result.map((corners) => corners.map(([, , z]) => z))).toEqual(heights);
});

test.each(seeds(4))('a cut owes nothing to the encodes before it, seed %i', async (seed) => {
  const random = seeded(370 + seed);
  const mesh = clipper.createMesh({ ...torus(100, 100), reorder: true });
  const options = { sections: seed > 1 };
  const used = clipper.createCut(mesh, options);
  for (const count of [9, 1, 0, 3, 40, 2]) {
    const view = { planes: randomPlanes(random, count, 0.3), keep: seed % 2 ? 'inside' : 'outside' };
    const [got, expected] = await Promise.all(
      [used, clipper.createCut(mesh, options)].map((cut) => encodeNow(cut, view).read()),
    );
    expect(`${got.positions} ${got.indices}`).toBe(`${expected.positions} ${expected.indices}`);
  }
  mesh.destroy();
});

test('the output is the same on every run', async () => {
  const random = seeded(400);
  const planes = randomPlanes(random, 12, 0.3);
  const cut = clipper.createCut(clipper.createMesh({ ...torus(100, 200), reorder: true }));
  const runs = await Promise.all(seeds(4).map(() => encodeNow(cut, { planes, force: true }).read()));
  const text = runs.map(({ positions, indices }) => positions.join() + indices.join());
  expect(new Set(text).size).toBe(1);
});

describe('a mesh beyond one storage binding', async () => {
  const small = await createClipper(device, { bindingBytes: 1 << 15 });

  test.each(seeds(4))('gives the same primitives, seed %i', async (seed) => {
    const random = seeded(500 + seed);
    const mesh = seed % 2 ? soup(random, 1500, 3) : shapes.shuffled(torus(40, 80), random);
    const options = { planes: randomPlanes(random, 6, 0.3), keep: seed < 2 ? 'inside' : 'outside' };
    const cut = cutOnce(small, mesh, options);
    expect(cut.mesh.chunks.length).toBeGreaterThan(1);
    const [divided, whole] = [await cut.read(), await cutOnce(clipper, mesh, options).read()];
    expect(primitivesOf(divided).join()).toBe(primitivesOf(whole).join());
    expect(await cut.count()).toBe(whole.indices.length / 3);
  });
});
