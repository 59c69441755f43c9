import assert from 'node:assert/strict';
import { createClipper } from 'webgpu-clip';
import { assemble, baked, randomInstances, SHAPES } from '../support/assemblies.ts';
import { seeded } from '../support/random.ts';
import { areaOf, clippedArea, openEdges, volumeOf } from '../support/reference.ts';
import { box, cube, randomPlanes, torus } from '../support/shapes.ts';
import { assertClose, encodeNow, gpuTest } from './device.ts';

gpuTest('cuts have the area that doubles give, and capped they are closed', async (device) => {
  const clipper = await createClipper(device);
  const shape = torus();
  const cut = clipper.createCut(await clipper.createMeshAsync({ ...shape, reorder: true }), { sections: true });
  const random = seeded(1);
  for (const count of [1, 2, 3, 6, 20, 64]) {
    const planes = randomPlanes(random, count, 0.3, 1.2);
    const area = clippedArea(shape, planes);
    let volume = 0;
    for (const keep of ['inside', 'outside']) {
      encodeNow(device, cut, { planes, keep });
      assertClose(areaOf(await cut.read()), keep === 'inside' ? area : areaOf(shape) - area, `the area ${keep}`);
      const solid = await cut.read({ caps: true });
      assert.deepEqual(openEdges(solid), []);
      volume += solid.volume;
    }
    assertClose(volume, volumeOf(shape), `the volume on both sides of ${count} planes`);
  }
});

gpuTest('a section is measured and picked, also after an update and with a hole to span', async (device) => {
  const clipper = await createClipper(device);
  const shape = box([0, 0, 0], [1, 1, 1], ['left']);
  const cut = clipper.createCut(clipper.createMesh(shape), { sections: true });
  for (const size of [1, 2]) {
    cut.mesh.update({ positions: shape.positions.map((value) => value * size) });
    encodeNow(device, cut, { planes: [[0, 0, -1, 0.25]] });
    assertClose((await cut.sections())[0].area, size ** 2, 'the area');
    assertClose((await cut.read({ caps: true })).volume, size ** 2 / 4, 'the volume');
    const { plane, distance } = await cut.pick([0.5, 0.4, 3], [0, 0, -1]);
    assert.deepEqual([plane, distance], [0, 2.75]);
  }
});

// A fused multiply-add depends on the order of its terms. GPUs fuse; SwiftShader and the lavapipe of Mesa 22 do not.
gpuTest(
  'attributes have the same bits under the negated plane when several planes cut one triangle',
  async (device) => {
    const clipper = await createClipper(device);
    const random = seeded(2);
    const shape = cube(1);
    const value = { data: Float32Array.from({ length: 8 * 4 }, () => random(-1, 1)), size: 4 };
    const cut = clipper.createCut(clipper.createMesh({ ...shape, attributes: { value } }));
    async function valuesByPosition(planes) {
      const { positions, attributes } = await encodeNow(device, cut, { planes }).read();
      const rowOf = (values, size, i) => values.subarray(i * size, (i + 1) * size).join();
      return new Map(
        Array.from({ length: positions.length / 3 }, (_, i) => [rowOf(positions, 3, i), rowOf(attributes.value, 4, i)]),
      );
    }
    let shared = 0;
    for (let round = 0; round < 40; round++) {
      const [last, ...others] = randomPlanes(random, 3, 0.1, 0.6);
      const kept = await valuesByPosition([...others, last]);
      for (const [position, values] of await valuesByPosition([...others, last.map((x) => -x)])) {
        if (!kept.has(position)) continue;
        assert.equal(values, kept.get(position), `at ${position}`);
        shared++;
      }
    }
    assert.ok(shared > 100);
  },
);

gpuTest('integers that would be NaN or denormal as floats keep every bit', async (device) => {
  const clipper = await createClipper(device);
  const bits = [0x7f800001, 0xffffffff, 1, 0x80000000];
  const id = { data: Uint32Array.from({ length: 8 * 4 }, (_, i) => bits[i % 4]), size: 4 };
  const cut = clipper.createCut(clipper.createMesh({ ...cube(1), attributes: { id } }), { space: 'clip' });
  const { attributes } = await encodeNow(device, cut, { planes: randomPlanes(seeded(3), 3, 0.1, 0.6) }).read();
  assert.ok(attributes.id.length > 0);
  assert.deepEqual(
    attributes.id,
    attributes.id.map((_, i) => bits[i % 4]),
  );
});

gpuTest('an assembly is cut as the same instances baked into one mesh, also once they change', async (device) => {
  const clipper = await createClipper(device);
  const random = seeded(4);
  const instances = randomInstances(random, 40);
  const assembly = assemble(clipper, SHAPES, instances);
  const cut = clipper.createCut(assembly, { sections: true });
  for (const count of [1, 4]) {
    const planes = randomPlanes(random, count, 0.3, 1.5);
    const oracle = clipper.createCut(clipper.createMesh(baked(SHAPES, instances)), { sections: true });
    const [actual, expected] = await Promise.all(
      [cut, oracle].map((own) => encodeNow(device, own, { planes }).read({ caps: true })),
    );
    assert.ok(expected.parts.some(({ capCount }) => capCount));
    expected.parts.forEach(({ volume }, i) =>
      assertClose(actual.parts[i].volume, volume, `the volume of instance ${i}`),
    );
    randomInstances(random, 40).forEach(({ matrix }, i) => {
      Object.assign(instances[i], { matrix, visible: i % 5 > 0 });
      assembly.update(i, { matrix, visible: i % 5 > 0 });
    });
  }
});
