// An assembly answers as the same instances baked into one mesh do.
import { mat4, vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { assemble, baked, partOf, randomInstances, randomMatrix, SHAPES } from '../support/assemblies.ts';
import { cutOnce, encodeNow } from '../support/cut.ts';
import { submit, useDevice } from '../support/gpu.ts';
import { lookFrom } from '../support/picture.ts';
import { seeded } from '../support/random.ts';
import { areaOf, openEdges, primitivesOf, sum, volumeOf } from '../support/reference.ts';
import { box, identity, insideOut, join, randomDirection, randomPlanes, translation } from '../support/shapes.ts';

const device = await useDevice();
const clipper = await createClipper(device);
const SECTIONS = { sections: true };
const below = (z) => ({ planes: [[0, 0, -1, z]] });
const near = (value, digits = 3) => expect.closeTo(value, digits);

async function expectAsBaked(cut, oracle, random) {
  const [solid, expected] = [await cut.read({ caps: true }), await oracle.read({ caps: true })];
  expect(solid.parts.map(({ volume }) => volume)).toEqual(expected.parts.map(({ volume }) => near(volume, 4)));
  expect(solid.parts.map(({ open }) => open)).not.toContain(undefined);
  solid.parts.forEach(({ volume }, i) => {
    expect(openEdges(partOf(solid, i))).toEqual([]);
    expect(volumeOf(partOf(solid, i))).toBeCloseTo(volume, 4);
  });

  const [surface, bakedSurface] = [await cut.read(), await oracle.read()];
  const areasOf = (geometry) => geometry.parts.map((_, i) => areaOf(partOf(geometry, i)));
  expect(areasOf(surface)).toEqual(areasOf(bakedSurface).map((area) => near(area)));
  expect(await cut.count()).toBe(surface.indices.length / 3);
  expect(new Set(surface.indices).size).toBe(surface.positions.length / 3);

  expect(await cut.sections()).toMatchObject(
    (await oracle.sections()).map(({ plane, part, area, perimeter, normal }) => ({
      plane,
      instance: part,
      area: near(area),
      perimeter: near(perimeter),
      normal: normal.map((value) => near(value)),
    })),
  );

  for (let i = 0; i < 6; i++) {
    const origin = vec3.scale([], randomDirection(random), 6);
    const target = primitivesOf(solid).at(Math.floor(random(0, solid.indices.length / 3))) ?? [[0, 0, 0]];
    const direction = origin.map((value, k) => sum(target.map((corner) => corner[k])) / target.length - value);
    const [hit, wanted] = [await cut.pick(origin, direction), await oracle.pick(origin, direction)];
    expect(hit?.distance ?? -1).toBeCloseTo(wanted?.distance ?? -1, 3);
    if (wanted?.plane !== null) expect(hit?.plane).toBe(wanted?.plane);
    else
      expect(hit).toMatchObject({ instance: wanted.part, plane: null, normal: wanted.normal.map((v) => near(v, 2)) });
  }
}

test.each([
  [1, 'inside'],
  [3, 'inside'],
  [64, 'inside'],
  [1, 'outside'],
  [4, 'outside'],
])('%i planes, keeping the %s', async (count, keep) => {
  const random = seeded(count);
  const instances = randomInstances(random, 24);
  const options = { planes: randomPlanes(random, count, count > 4 ? 1.5 : 0, count > 4 ? 2.5 : 1), keep };
  const cut = encodeNow(
    clipper.createCut(assemble(clipper, SHAPES, instances, { reorder: count > 1 }), SECTIONS),
    options,
  );
  expect((await cut.sections()).length).toBeGreaterThan(2);
  await expectAsBaked(cut, cutOnce(clipper, baked(SHAPES, instances), options, SECTIONS), random);
});

test('updates show at the next encode, and queries answer for the last submitted one', async () => {
  const random = seeded(7);
  const instances = randomInstances(random, 20);
  const assembly = assemble(clipper, SHAPES, instances);
  const cut = clipper.createCut(assembly, SECTIONS);
  const options = { planes: randomPlanes(random, 2, 0.2, 1) };
  for (let frame = 0; frame < 6; frame++) {
    encodeNow(cut, options);
    const oracle = cutOnce(clipper, baked(SHAPES, instances), options, SECTIONS);
    for (let i = frame % 3; i < instances.length; i += 3) {
      const changes = { matrix: randomMatrix(random), visible: random() < 0.7 };
      assembly.update(i, changes);
      Object.assign(instances[i], changes);
    }
    if (frame % 5 === 0) await expectAsBaked(cut, oracle, random);
  }
});

test('an assembly beyond one storage binding is cut alike', async () => {
  const random = seeded(3);
  const instances = randomInstances(random, 60);
  const options = { planes: randomPlanes(random, 3, 0.2, 1) };
  const small = await createClipper(device, { bindingBytes: 1 << 16 });
  const shapes = [...SHAPES, ...SHAPES, ...SHAPES, ...SHAPES];
  instances.forEach((instance, i) => (instance.part += 3 * (i % 4)));
  const [divided, plain] = [small, clipper].map((each) =>
    encodeNow(each.createCut(assemble(each, shapes, instances)), options),
  );
  expect(divided.mesh.chunks.length).toBeGreaterThan(1);
  expect(divided.latest('test').drawn.length).toBeGreaterThan(divided.mesh.chunks.length);
  expect(primitivesOf(await divided.read())).toEqual(primitivesOf(await plain.read()));
});

test.each(['inside', 'outside'])('an instance that is not clipped stays whole, keeping the %s', async (keep) => {
  const instances = [0, 2, 4].map((x) => ({ part: 0, matrix: translation([x, 0, 0]), clipped: x !== 2 }));
  const assembly = assemble(clipper, [box()], instances);
  const cut = encodeNow(clipper.createCut(assembly, SECTIONS), { ...below(0.25), keep });
  const cutVolume = keep === 'inside' ? 0.25 : 0.75;
  expect((await cut.read({ caps: true })).parts.map(({ volume }) => volume)).toEqual([
    near(cutVolume),
    near(1),
    near(cutVolume),
  ]);
  expect((await cut.sections()).map(({ instance }) => instance)).toEqual([0, 2]);
  expect(await cut.pick([2.5, 0.5, 3], [0, 0, -2])).toMatchObject({ instance: 1, part: 0, distance: 2, plane: null });

  // The view volume still cuts it.
  const viewProjection = mat4.orthoZO(identity(), 2.5, 3.5, -2, 2, -2, 2);
  expect(areaOf(await encodeNow(cut, { ...below(-5), keep, viewProjection }).read())).toBe(3);
});

test('a hidden instance is not measured, read or picked', async () => {
  const assembly = assemble(
    clipper,
    [box()],
    [
      { part: 0, visible: false },
      { part: 0, matrix: translation([0, 0, -2]) },
    ],
  );
  const cut = encodeNow(clipper.createCut(assembly, SECTIONS), below(0.5));
  expect(await cut.sections()).toEqual([]);
  expect((await cut.read()).parts).toEqual([
    { first: 0, count: 0 },
    { first: 0, count: 36 },
  ]);
  expect(await cut.pick([0.5, 0.5, 3], [0, 0, -1])).toMatchObject({ instance: 1, distance: 4 });
  assembly.update(0, { visible: true });
  expect(await encodeNow(cut, below(0.5)).pick([0.5, 0.5, 3], [0, 0, -1])).toMatchObject({
    instance: 0,
    distance: 2.5,
    plane: 0,
  });
});

test('the other parts of a solid come with the one that is placed, and untidy bodies are read as solids', async () => {
  const [lid, cup] = [
    box(undefined, undefined, ['bottom', 'left', 'right', 'front', 'back']),
    box(undefined, undefined, ['top']),
  ];
  const mesh = join([lid, insideOut(box()), cup, box(undefined, undefined, ['left'])], { parts: true });
  mesh.parts[0].solid = mesh.parts[2].solid = 5;
  const instances = [2, 1, 3].flatMap((part, x) => [0, -2].map((z) => ({ part, matrix: translation([2 * x, 0, z]) })));
  const cut = clipper.createCut(clipper.createAssembly(clipper.createMesh(mesh), instances), SECTIONS);
  encodeNow(cut, below(0.5));
  expect((await cut.read({ caps: true })).parts).toMatchObject(
    [false, false, true].flatMap((open) => [0.5, 1].map((volume) => ({ volume: near(volume, 9), open }))),
  );
  expect(await cut.sections()).toMatchObject([0, 1, 3].map((part, i) => ({ part, instance: 2 * i, area: near(1, 9) })));
});

test('the view volume, in object space and in clip space', async () => {
  const random = seeded(11);
  const instances = randomInstances(random, 20);
  const options = {
    planes: [[1, 0.2, 0, 0.3]],
    viewProjection: lookFrom([0.5, 1, 3]),
    model: randomMatrix(random, 0.2, 1),
  };
  for (const space of ['object', 'clip']) {
    const cut = encodeNow(clipper.createCut(assemble(clipper, SHAPES, instances), { space, sections: true }), options);
    const oracle = cutOnce(clipper, baked(SHAPES, instances), options, { space, sections: true });
    const size = space === 'clip' ? 4 : 3;
    const area = (geometry) =>
      areaOf({
        positions: Float32Array.from(
          primitivesOf(geometry, 3, size)
            .flat()
            .flatMap((p) => [p[0], p[1], p.at(-1)]),
        ),
        indices: geometry.indices.map((_, i) => i),
      });
    expect(area(await cut.read())).toBeCloseTo(area(await oracle.read()), 2);
    expect((await cut.read({ caps: true })).volume).toBeCloseTo((await oracle.read({ caps: true })).volume, 4);
    const areas = async (each) => (await each.sections()).map(({ area }) => area);
    expect(await areas(cut)).toEqual((await areas(oracle)).map((value) => near(value)));
  }
});

test.each([
  ['line-list', 2],
  ['point-list', 1],
])('a %s', async (topology, arity) => {
  const random = seeded(arity);
  const instances = randomInstances(random, 20).map(({ part, matrix }) => ({
    part,
    matrix: mat4.determinant(matrix) < 0 ? mat4.scale(matrix, matrix, [-1, 1, 1]) : matrix,
  }));
  const options = { planes: randomPlanes(random, 3, 0.2, 1) };
  const cut = encodeNow(clipper.createCut(assemble(clipper, SHAPES, instances, { topology })), options);
  const expected = await cutOnce(clipper, { ...baked(SHAPES, instances), topology }, options).read();
  const [got, wanted] = [await cut.read(), expected].map((geometry) => primitivesOf(geometry, arity).flat(2));
  expect(got.length).toBe(wanted.length);
  expect(got.findIndex((value, i) => Math.abs(value - wanted[i]) > 1e-3)).toBe(-1);
});

test('attributes come along, and normals turn with their instance', async () => {
  const data = (value) => Float32Array.from({ length: 24 }, (_, i) => value[i % 3]);
  const attributes = { normal: { data: data([0.6, 0.8, 0]), size: 3 }, color: { data: data([1, 2, 3]), size: 3 } };
  const matrix = mat4.fromScaling(identity(), [-4 / 3, 1, 1]);
  const cut = clipper.createCut(assemble(clipper, [box()], [{ part: 0, matrix }], { attributes }), SECTIONS);
  const { attributes: read } = await encodeNow(cut, below(0.5)).read({ caps: true });
  expect([...read.color.subarray(0, 3), ...read.color.subarray(-3)]).toEqual([1, 2, 3, 0, 0, 0]);
  const turned = vec3.normalize([], [-0.45, 0.8, 0]);
  expect([...read.normal.subarray(0, 3), ...read.normal.subarray(-3)]).toEqual(
    [...turned, 0, 0, 1].map((v) => near(v, 6)),
  );
});

test('instances follow their mesh, from an array and from a GPU buffer', async () => {
  const assembly = assemble(
    clipper,
    [box()],
    [0, -3, 3].map((z) => ({ part: 0, matrix: translation([0, 0, z]) })),
  );
  const cut = encodeNow(clipper.createCut(assembly, SECTIONS), below(0.5));
  const volumes = async () => (await cut.read({ caps: true })).parts.map(({ volume }) => volume);
  assembly.mesh.update({ positions: box([0, 0, -3], [2, 1, 1]).positions });
  encodeNow(cut, below(0.5));
  expect(await volumes()).toEqual([7, 8, 1].map((volume) => near(volume, 6)));

  const buffer = device.createBuffer({ size: 96, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST });
  device.queue.writeBuffer(buffer, 0, box([0, 0, 0], [1, 1, 4]).positions);
  submit(device, (encoder) => {
    assembly.mesh.update({ positions: buffer }, encoder);
    cut.encode(encoder, below(0.5));
  });
  expect(await volumes()).toEqual([0.5, 3.5, 0].map((volume) => near(volume, 6)));
  expect(await cut.pick([0.5, 0.5, -9], [0, 0, 1])).toMatchObject({ instance: 1, distance: 6 });
});

test.each(['matrix', 'model'])('an instance that its %s puts far away is cut by the millimetre', async (by) => {
  const far = translation([500_000, 5_000_000, 0]);
  const cut = clipper.createCut(
    assemble(
      clipper,
      [box()],
      [
        { part: 0, ...(by === 'matrix' && { matrix: far }) },
        { part: 0, matrix: translation([0, 9, 0]) },
      ],
    ),
    SECTIONS,
  );
  for (const y of [0.001, 0.002, 0.5]) {
    encodeNow(cut, { planes: [[0, -1, 0, 5_000_000 + y]], ...(by === 'model' && { model: far }) });
    expect((await cut.read({ caps: true })).parts[0].volume).toBeCloseTo(y, 6);
  }
});

test('a face that a matrix of floats puts in the plane is in it', async () => {
  const matrix = mat4.rotateX(mat4.create(), mat4.fromTranslation(mat4.create(), [3.3, 7.1, 30.1]), Math.PI / 2);
  const cut = clipper.createCut(assemble(clipper, [box()], [{ part: 0, matrix }]), SECTIONS);
  encodeNow(cut, below(31.1));
  expect([await cut.count(), await cut.sections()]).toEqual([12, []]);
});

test('an assembly may be empty, and so may a part', async () => {
  const nothing = { positions: new Float32Array(), indices: new Uint32Array() };
  for (const instances of [[], [{ part: 1 }]]) {
    const cut = encodeNow(clipper.createCut(assemble(clipper, [box(), nothing], instances), SECTIONS), below(0.5));
    expect([await cut.count(), await cut.sections(), await cut.pick([0, 0, 0], [1, 1, 1])]).toEqual([0, [], null]);
    expect(await cut.read({ caps: true })).toMatchObject({ volume: 0, parts: instances.map(() => ({ count: 0 })) });
  }
});

test('planes that floats cannot tell apart across a wide assembly each cut, and one given twice has one cap', async () => {
  const instances = [0, 1e7].map((x) => ({ part: 0, matrix: translation([x, 0, 0]) }));
  const planes = [0.25, 0.75, 0.75 + 1e-8].map((x) => [1, 0, 0, -1e7 - x]);
  const cut = encodeNow(clipper.createCut(assemble(clipper, [box()], instances), SECTIONS), { planes });
  expect((await cut.read({ caps: true })).volume).toBeCloseTo(0.25, 6);
  expect(await cut.sections()).toMatchObject([{ plane: 1, instance: 1, area: 1 }]);
});

test('a face in the plane goes with its solid, also when positions come from a GPU buffer', async () => {
  const shape = box([-1, 0, 0], [0, 1, 1]);
  const assembly = assemble(clipper, [shape], [{ part: 0 }], { reorder: true });
  const cut = clipper.createCut(assembly, SECTIONS);
  const options = { planes: [[1, 0, 0, 0]] };
  expect(await encodeNow(cut, options).count()).toBe(0);
  const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST;
  const buffer = device.createBuffer({ size: shape.positions.byteLength, usage });
  device.queue.writeBuffer(
    buffer,
    0,
    shape.positions.map((value, i) => (i % 3 === 0 && !value ? 1e-35 : value)),
  );
  submit(device, (encoder) => {
    assembly.mesh.update({ positions: buffer }, encoder);
    cut.encode(encoder, options);
  });
  expect(await cut.count()).toBe(0);
});

test('an encode that is refused for its matrices records nothing', async () => {
  const modest = await createClipper(device, { maxBytes: 500_000 });
  const instances = Array.from({ length: 4000 }, (_, z) => ({ part: 0, matrix: translation([0, 0, 2 * z]) }));
  const assembly = assemble(modest, [box()], instances);
  const cut = encodeNow(modest.createCut(assembly), below(3.5));
  assembly.update(0, { matrix: translation([5, 0, 0]) });
  submit(device, (encoder) =>
    expect(() => cut.encode(encoder, below(9.5))).toThrow("the assembly's table of matrices needs"),
  );
  expect(await cut.count()).toBe(24);
});
