// Corners within rounding of a plane across an axis.
import { expect, test } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { countCalls, cutOnce, encodeNow } from '../support/cut.ts';
import { useDevice } from '../support/gpu.ts';
import { seeded } from '../support/random.ts';
import { areaOf } from '../support/reference.ts';
import { box } from '../support/shapes.ts';

const clipper = await createClipper(await useDevice());

/** The float that is `steps` floats further from zero than `value`. */
const stepped = (value, steps) =>
  new Float32Array(Int32Array.of(new Int32Array(Float32Array.of(value).buffer)[0] + steps).buffer)[0];

const across = (axis, sign, place) => [0, 1, 2].map((k) => (k === axis ? sign : 0)).concat(-sign * place);

// A mesh that is small for its distance is measured from its own middle, and rounds by another rule.
const PLACES = [0.3, -77.7, 5e6 + 1.5, -1e-20];
const CASES = PLACES.flatMap((place) => [0, 1, 2].flatMap((axis) => [1, -1].map((sign) => [place, axis, sign])));
const SEEDED = CASES.map((given, seed) => [...given, seed]);

test.each(SEEDED)(
  'corners within rounding of %d on axis %d, facing %d, fare as under any planes, seed %d',
  async (place, axis, sign, seed) => {
    const random = seeded(seed);
    const positions = Float32Array.from({ length: 3 * 600 }, (_, i) =>
      i % 3 === axis ? stepped(place, Math.floor(random(-16, 16))) : random(),
    );
    // This plane cuts a corner off the box of the mesh, so it is not dropped, but it meets no primitive.
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    positions[u] = positions[3 + v] = 2;
    const oblique = [0, 1, 2].map((k) => (k === axis ? 0 : -1)).concat(3.5);

    for (const topology of ['point-list', 'line-list', 'triangle-list']) {
      const cut = clipper.createCut(clipper.createMesh({ positions, topology }));
      for (const keep of ['inside', 'outside']) {
        const planes = [across(axis, sign, place)];
        const own = await encodeNow(cut, { planes, keep }).read();
        const general = await encodeNow(cut, { planes: [...planes, oblique], keep }).read();
        expect(own).toEqual(general);
        if (topology === 'point-list') expect(Math.abs(own.indices.length - 300)).toBeLessThan(200);
      }
      cut.mesh.destroy();
    }
  },
);

test('a plane may turn off its axis and back, and no GPU object is made for that', async () => {
  const cut = cutOnce(clipper, box(), { planes: [[1, 0, 0, -0.5]] });
  const areas = [];
  for (const [a, b] of [
    [1, 1],
    [0, 1],
    [1, 1e-9],
    [1, 0],
  ]) {
    const encode = () => encodeNow(cut, { planes: [[a, b, 0, -(a + b) / 2]] });
    expect(await countCalls([[GPUDevice, 'createBuffer', 'createBindGroup']], encode)).toEqual({});
    areas.push(areaOf(await cut.read()));
  }
  expect(areas).toEqual([3, 3, 3, 3]);
});
