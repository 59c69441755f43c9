// An assembly is drawn by an ordinary instanced shader, and looks like the same instances baked into one mesh.
import { mat4 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { assemble, baked, randomInstances, SHAPES } from '../support/assemblies.ts';
import { countCalls, cutOnce, encodeNow, trackBuffers } from '../support/cut.ts';
import { useDevice } from '../support/gpu.ts';
import { countOf, FORMATS, lookFrom, picture, recordPicture, SIZE } from '../support/picture.ts';
import { seeded } from '../support/random.ts';
import { box, gridOf, identity, join, randomPlanes, translation } from '../support/shapes.ts';

const device = await useDevice();
const clipper = await createClipper(device);
const BLACK = '0,0,0';

/** Paints each instance as 'index + 1, 0, 0', with back faces culled. A mesh gets `id` as its index. */
function pipelineFor(cut, camera, id = 0) {
  const isInstanced = cut.vertexLayout.length > 1;
  const inputs =
    '@location(1) a: vec4f, @location(2) b: vec4f, @location(3) c: vec4f, @location(4) d: vec4f, @location(5) id: u32';
  const module = device.createShaderModule({
    code: `
      struct Out { @builtin(position) position: vec4f, @location(0) @interpolate(flat) id: u32 }
      @vertex fn vertex(@location(0) p: vec4f, ${isInstanced ? inputs : ''}) -> Out {
        let camera = mat4x4f(${camera.map((x) => x.toExponential())});
        return ${isInstanced ? 'Out(camera * mat4x4f(a, b, c, d) * p, id)' : `Out(camera * p, ${id})`};
      }
      @fragment fn fragment(in: Out) -> @location(0) vec4f { return vec4f(f32(in.id + 1) / 255, 0, 0, 1); }`,
  });
  return device.createRenderPipeline({
    layout: 'auto',
    vertex: { module, buffers: cut.vertexLayout },
    fragment: { module, targets: [{ format: FORMATS.colorFormat }] },
    primitive: { cullMode: 'back' },
    depthStencil: { format: FORMATS.depthStencilFormat, depthCompare: 'less', depthWriteEnabled: true },
  });
}

const drawing = (cut, camera, options) => (pass) => (
  pass.setPipeline(pipelineFor(cut, camera)),
  cut.draw(pass, options)
);
const differences = (a, b) => a.filter((pixel, i) => pixel !== b[i]).length;

/** From above, over x and y from 0 to 8. */
const PLAN = mat4.orthoZO(identity(), 0, 8, 0, 8, -9, 9);
const CELL = (SIZE / 8) ** 2;
const cellsOf = (pixels, count) => Array.from({ length: count }, (_, i) => countOf(pixels, `${i + 1},0,0`) / CELL);
const row = (count) => Array.from({ length: count }, (_, i) => ({ part: i % 2, matrix: translation([i, 0, 0]) }));
const leftOf = (x) => ({ planes: [[-1, 0, 0, x]] });

test.each([
  ['object', 'inside'],
  ['object', 'outside'],
  ['clip', 'inside'],
])('in %s space, keeping the %s, mirrored instances too show their front faces', async (space, keep) => {
  const random = seeded(2);
  const instances = randomInstances(random, 16);
  const camera = lookFrom([1, 2, 6]);
  const options = { planes: randomPlanes(random, 2, 0.3, 1), keep };
  const cut = clipper.createCut(assemble(clipper, SHAPES, instances), { space });
  encodeNow(cut, space === 'clip' ? { ...options, viewProjection: camera } : options);
  const pixels = await picture(device, drawing(cut, space === 'clip' ? identity() : camera));

  const oracle = cutOnce(clipper, baked(SHAPES, instances), options);
  const expected = await picture(device, (pass) =>
    instances.forEach(
      (_, part) => (pass.setPipeline(pipelineFor(oracle, camera, part)), oracle.draw(pass, { parts: [part] })),
    ),
  );
  expect(new Set(expected).size).toBeGreaterThan(4);
  expect(differences(pixels, expected)).toBeLessThan(12);
});

test('in clip space, an instance far from the origin is drawn exactly', async () => {
  const far = [500_000.25, 5_000_000.25, 0];
  const cut = clipper.createCut(assemble(clipper, [box()], [{ part: 0, matrix: translation(far) }]), { space: 'clip' });
  encodeNow(cut, { viewProjection: PLAN, model: translation([-500_000, -5_000_001, 0]) });
  expect(cellsOf(await picture(device, drawing(cut, identity())), 1)).toEqual([0.25]);
});

test('`parts` draws those parts only, of an assembly and of a mesh', async () => {
  const cut = encodeNow(clipper.createCut(assemble(clipper, [box(), box()], row(6))), leftOf(3.5));
  const cells = async (parts) => cellsOf(await picture(device, drawing(cut, PLAN, { parts })), 6);
  expect([await cells([1]), await cells([0]), await cells([])]).toEqual([
    [0, 1, 0, 0.5, 0, 0],
    [1, 0, 1, 0, 0, 0],
    [0, 0, 0, 0, 0, 0],
  ]);

  const boxes = [1, 2, 4].map((height, x) => box([x, 0, 0], [x + 1, height, 1]));
  const mesh = cutOnce(clipper, join(boxes, { parts: true }), leftOf(2.5));
  const area = async (parts) => cellsOf(await picture(device, drawing(mesh, PLAN, { parts })), 1)[0];
  expect([await area([0]), await area([2, 0]), await area(undefined)]).toEqual([1, 3, 5]);
  expect(() => mesh.draws({ parts: [3] })).toThrow('draws: parts[0] is 3, not one of the 3 parts');
  expect(() => mesh.draws({ parts: 1 })).toThrow('draws: parts must be an array');
});

test('encodes in one submit each obey their own matrices, and a dropped one loses no move', async () => {
  const assembly = assemble(clipper, [box(), box()], row(2));
  const cut = clipper.createCut(assembly);
  const encoder = device.createCommandEncoder();
  const reads = [1, 2, 3].map((height) => {
    assembly.update(0, { matrix: mat4.fromScaling(identity(), [1, height, 1]) });
    assembly.update(1, { visible: height !== 2 });
    cut.encode(encoder, leftOf(1.5));
    return recordPicture(device, encoder, drawing(cut, PLAN));
  });
  device.queue.submit([encoder.finish()]);
  expect(await Promise.all(reads.map(async (read) => cellsOf(await read(), 2)))).toEqual([
    [1, 0.5],
    [2, 0],
    [3, 0.5],
  ]);

  assembly.update(0, { matrix: mat4.fromScaling(identity(), [1, 5, 1]) });
  cut.encode(device.createCommandEncoder(), leftOf(1.5));
  expect(cellsOf(await picture(device, drawing(encodeNow(cut, leftOf(1.25)), PLAN)), 2)).toEqual([5, 0.25]);
});

test('32 encoders that wait for one submit each keep their own matrices', async () => {
  const assembly = assemble(clipper, [box()], [{ part: 0 }]);
  const cut = clipper.createCut(assembly);
  const encoders = Array.from({ length: 32 }, () => device.createCommandEncoder());
  const [readFirst] = encoders.map((encoder, i) => {
    assembly.update(0, { matrix: mat4.fromScaling(identity(), [2 + i, 1, 1]) });
    cut.encode(encoder);
    return i ? undefined : recordPicture(device, encoder, drawing(cut, PLAN));
  });
  device.queue.submit(encoders.map((encoder) => encoder.finish()));
  expect(cellsOf(await readFirst(), 1)).toEqual([2]);
});

test.each(['mesh', 'assembly'])('a render bundle of a %s stays right until `drawsVersion` changes', async (kind) => {
  const subject =
    kind === 'mesh' ? clipper.createMesh(box([0, 0, 0], [4, 1, 1])) : assemble(clipper, [box(), box()], row(4));
  const cut = clipper.createCut(subject);
  let [version, bundle, recordings] = [-1, undefined, 0];
  for (const x of [1.25, 1.5, 1.75, 2.5, 2.75]) {
    encodeNow(cut, leftOf(x));
    if (cut.drawsVersion !== version) {
      const encoder = device.createRenderBundleEncoder({
        colorFormats: [FORMATS.colorFormat],
        depthStencilFormat: FORMATS.depthStencilFormat,
      });
      encoder.setPipeline(pipelineFor(cut, PLAN));
      for (const { vertexBuffers, indexBuffer, indirectBuffer, indirectOffset } of cut.draws()) {
        vertexBuffers.forEach(({ buffer, offset }, slot) => encoder.setVertexBuffer(slot, buffer, offset));
        encoder.setIndexBuffer(indexBuffer, 'uint32');
        encoder.drawIndexedIndirect(indirectBuffer, indirectOffset);
      }
      [version, bundle, recordings] = [cut.drawsVersion, encoder.finish(), recordings + 1];
    }
    const pixels = await picture(device, (pass) => pass.executeBundles([bundle]));
    expect(SIZE ** 2 - countOf(pixels, BLACK)).toBe(x * CELL);
  }
  expect(recordings).toBe(kind === 'mesh' ? 1 : 2);
});

const grid = (size) => gridOf(size).map((corner) => ({ part: 0, matrix: translation(corner.map((x) => 2 * x)) }));

test('whole instances share a draw, removed ones have none, and all crossed ones share the dispatches', async () => {
  const targets = [[GPUComputePassEncoder, 'dispatchWorkgroups', 'dispatchWorkgroupsIndirect']];
  const work = [];
  for (const size of [3, 12]) {
    const cut = clipper.createCut(assemble(clipper, [box()], grid(size)));
    work.push(await countCalls(targets, () => encodeNow(cut, leftOf(2.5))));
    expect(cut.draws()).toHaveLength(1 + size * size);
    expect(encodeNow(cut, leftOf(3.5)).draws()).toHaveLength(1);
    expect(await cut.count()).toBe(2 * 12 * size * size);
    expect(encodeNow(cut, leftOf(-1)).draws()).toEqual([]);
  }
  expect(work[1]).toEqual(work[0]);
});

test('planes at rest cost no work, and moving every instance soon makes no GPU object', async () => {
  const instances = grid(6);
  const assembly = assemble(clipper, [box()], instances);
  const cut = encodeNow(clipper.createCut(assembly), leftOf(4.5));
  assembly.update(3, { matrix: instances[3].matrix, visible: true });
  const work = [
    [GPUCommandEncoder, 'beginComputePass', 'copyBufferToBuffer'],
    [GPUQueue, 'writeBuffer'],
  ];
  expect(await countCalls(work, () => encodeNow(cut, leftOf(4.5)))).toEqual({});

  const explode = () => {
    for (let frame = 0; frame < 80; frame++) {
      instances.forEach(({ matrix }, i) =>
        assembly.update(i, { matrix: mat4.translate(identity(), matrix, [0, frame * i, 0]) }),
      );
      encodeNow(cut, leftOf(4.5));
    }
  };
  explode();
  expect(await countCalls([[GPUDevice, 'createBuffer', 'createBindGroup']], explode)).toEqual({});
});

test('bad arguments are named, and change nothing', async () => {
  const mesh = clipper.createMesh(box());
  const create = (instances) => () => clipper.createAssembly(mesh, instances);
  expect(create({ part: 0 })).toThrow('createAssembly: instances must be an array');
  expect(create([{ part: 0 }, { part: 1 }])).toThrow('createAssembly: instances[1].part is 1, not one of the 1 parts');
  expect(create([undefined])).toThrow('instances[0].part is undefined');
  expect(create([{ part: 0, visible: 0 }])).toThrow('instances[0].visible is 0');
  expect(() => clipper.createAssembly({}, [])).toThrow('createAssembly: mesh was not made by this clipper');
  const attributes = Object.fromEntries(
    Array.from({ length: 11 }, (_, i) => [i, { data: new Float32Array(8), size: 1 }]),
  );
  expect(() => assemble(clipper, [box()], [], { attributes })).toThrow(
    "11 attributes, but beside an instance's the limit is 10",
  );

  const assembly = create([{ part: 0 }])();
  const cut = encodeNow(clipper.createCut(assembly), leftOf(0.5));
  const move = (entries) => () => assembly.update(0, { visible: false, matrix: Object.assign(identity(), entries) });
  expect(move({ 5: 0 })).toThrow('update: matrix is singular');
  expect(move({ 1: 1, 4: 1 })).toThrow('update: matrix is singular');
  expect(move({ 12: NaN })).toThrow('update: matrix[12] is NaN');
  expect(move({ 12: 1e39 })).toThrow('not a finite float');
  expect(move({ 3: 0.5 })).toThrow('update: matrix is not affine');
  expect(() => assembly.update(1, {})).toThrow('update: index is 1, not one of the 1 instances');
  expect(await encodeNow(cut, leftOf(0.5)).count()).toBe(14);
});

test.each(['assembly', 'mesh'])('destroying the %s frees the cuts of the assembly', (which) => {
  const buffers = trackBuffers(device);
  const assembly = assemble(clipper, [box()], [{ part: 0, matrix: mat4.fromScaling(identity(), [-1, 1, 1]) }]);
  const cut = encodeNow(clipper.createCut(assembly, { sections: true }), leftOf(5));
  cut.draws();
  (which === 'mesh' ? assembly.mesh : assembly).destroy();
  expect(() => cut.draws()).toThrow('the cut was destroyed');
  expect(() => assembly.update(0, {})).toThrow('update: the assembly was destroyed');
  expect(() => clipper.createCut(assembly)).toThrow(`createCut: the ${which} was destroyed`);
  assembly.mesh.destroy();
  buffers.stop();
  expect(buffers.live.size).toBe(0);
});
