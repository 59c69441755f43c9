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
