// What is left out, what a frame costs, and what is refused.
import { expect, test } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { createCaps } from 'webgpu-clip/caps';
import { createOcclusion } from 'webgpu-clip/occlusion';
import { assemble } from '../support/assemblies.ts';
import { countCalls, encodeNow, trackBuffers } from '../support/cut.ts';
import { submit, useDevice } from '../support/gpu.ts';
import { box, cube, identity, join, prismPlanes, torus, transformed, translation } from '../support/shapes.ts';
import { camera, viewOf } from './view.ts';

const device = await useDevice();
const clipper = await createClipper(device);

const WALL = box([-3, -3, 2], [3, 3, 2.1]);
const RING = torus();
const [BOX_TRIANGLES, RING_TRIANGLES] = [WALL, RING].map(({ indices }) => indices.length / 3);
const [FRONT, BACK] = [8, -8].map((z) => ({ viewProjection: camera([0, 0, z]) }));

/** A wall, which is part 0, and a ring behind it. */
const SUBJECTS = {
  mesh: () => clipper.createMesh({ ...join([WALL, RING], { parts: true }), reorder: true }),
  assembly: () => assemble(clipper, [WALL, RING], [{ part: 0 }, { part: 1 }]),
};
const KINDS = Object.keys(SUBJECTS);

/** What the third of three equal frames draws. */
async function settled(view, settings) {
  for (let frame = 1; ; frame++) {
    const { differing, drawn } = await view.frame(settings);
    expect(differing).toBe(0);
    if (frame === 3) return drawn;
  }
}

test.each(KINDS)('%s: what is hidden or out of view is left out', async (kind) => {
  const view = await viewOf(clipper.createCut(SUBJECTS[kind]()));
  expect(await settled(view, FRONT)).toBe(BOX_TRIANGLES);
  expect(await settled(view, { ...FRONT, planes: [[1, 0, 0, 0.1]] })).toBeLessThan(RING_TRIANGLES / 2);
  expect(await settled(view, BACK)).toBeGreaterThan(RING_TRIANGLES / 2);
  for (const target of [
    [0, 0, 20],
    [20, 0, 8],
  ]) {
    expect((await view.frame({ viewProjection: camera([0, 0, 8], { target }) })).drawn).toBe(0);
  }
});

test.each(KINDS)('%s: only the parts that are drawn hide things, and are counted', async (kind) => {
  const view = await viewOf(clipper.createCut(SUBJECTS[kind]()));
  expect((await view.frame({ ...BACK, parts: [1] })).drawn).toBe(RING_TRIANGLES);
  expect(await settled(view, { ...BACK, parts: [0] })).toBe(BOX_TRIANGLES);
  expect(await settled(view, { ...FRONT, parts: [1] })).toBeGreaterThan(RING_TRIANGLES / 2);
});

test('a whole instance is drawn only in the slices that show', async () => {
  const long = torus(24, 400);
  const halfWall = box([0, -3, 2], [3, 3, 2.1]);
  const view = await viewOf(
    clipper.createCut(assemble(clipper, [halfWall, long], [{ part: 0 }, { part: 1 }], { reorder: true })),
  );
  await view.frame(FRONT);
  const { share } = await view.frame(FRONT);
  expect(share).toBeGreaterThan(0.25);
  expect(share).toBeLessThan(0.9);
});

test('whatever else is drawn in the first pass hides things', async () => {
  const wall = encodeNow(clipper.createCut(clipper.createMesh(WALL)));
  const view = await viewOf(clipper.createCut(clipper.createMesh(RING)));
  expect(await settled(view, { ...FRONT, others: (pass) => wall.draw(pass) })).toBe(0);
  expect(await view.frame(FRONT)).toMatchObject({ differing: 0, drawn: RING_TRIANGLES });
});

test.each(KINDS)('%s: caps hide what lies behind them', async (kind) => {
  const shapes = [cube(2), transformed(RING, translation([0, 0, -0.3]))];
  const subject =
    kind === 'mesh'
      ? clipper.createMesh(join(shapes, { parts: true }))
      : assemble(clipper, shapes, [{ part: 0 }, { part: 1 }]);
  const cut = clipper.createCut(subject, { sections: true });
  const format = 'depth24plus-stencil8';
  const caps = await createCaps(cut, { fragment: null, depthStencilFormat: format });
  const view = await viewOf(cut, { format });
  const open = { ...FRONT, planes: [[0, 0, -1, 1.5]] };
  expect(await settled(view, open)).toBeGreaterThan(RING_TRIANGLES / 2);
  const others = (pass) => caps.draw(pass, { ...FRONT, width: 96, height: 96 });
  expect(await settled(view, { ...open, others })).toBeLessThan(2 * BOX_TRIANGLES);
});

test('each view of a cut has its own, and a dropped frame changes nothing', async () => {
  const cut = clipper.createCut(SUBJECTS.mesh());
  const [front, back] = [await viewOf(cut), await viewOf(cut)];
  for (let frame = 0; frame < 2; frame++) {
    submit(device, (encoder) => (front.record(encoder, FRONT), back.record(encoder, BACK)));
  }
  front.record(device.createCommandEncoder(), { ...BACK, parts: [] });
  expect(await front.occlusion.count()).toBe(BOX_TRIANGLES);
  expect(await back.occlusion.count()).toBeGreaterThan(RING_TRIANGLES / 2);
  expect(await front.frame(FRONT)).toMatchObject({ differing: 0, drawn: BOX_TRIANGLES });
});

test.each(KINDS)('%s: a steady frame makes no GPU object, and planes at rest are not cut again', async (kind) => {
  const view = await viewOf(clipper.createCut(SUBJECTS[kind]()));
  const frame = (i, offset) =>
    submit(device, (encoder) =>
      view.record(encoder, { viewProjection: camera([i / 50, 0, 8]), planes: [[1, 0, 0, offset]] }),
    );
  const watched = [
    [GPUDevice, 'createBuffer', 'createBindGroup', 'createTexture'],
    [GPUTexture, 'createView'],
    [GPUBuffer, 'mapAsync'],
    [GPUCommandEncoder, 'beginComputePass'],
  ];
  frame(0, 0);
  const callsIn = (offsetAt) => countCalls(watched, () => Array.from({ length: 40 }, (_, i) => frame(i, offsetAt(i))));
  expect(await callsIn(() => 0)).toEqual({ beginComputePass: 2 * 40 });
  expect(await callsIn((i) => (i + 1) / 100)).toEqual({ beginComputePass: 3 * 40 });
});

test('it follows a cut that outgrows its buffers, and is destroyed with it', async () => {
  const buffers = trackBuffers(device);
  const cut = clipper.createCut(clipper.createMesh(torus(60, 120)));
  const view = await viewOf(cut);
  const chosenIndices = () => [...buffers.live].filter(({ label }) => label.endsWith('chosen indices'));
  await view.frame(FRONT);
  const [first] = chosenIndices();
  for (const radius of [1, 1.01, 1.02]) {
    expect((await view.frame({ ...FRONT, planes: prismPlanes(60, radius), keep: 'outside' })).differing).toBe(0);
  }
  expect(chosenIndices()).toHaveLength(1);
  expect(chosenIndices()[0]).not.toBe(first);
  cut.mesh.destroy();
  buffers.stop();
  expect([...buffers.live].filter(({ label }) => label.startsWith('webgpu-clip'))).toEqual([]);
  expect(() => view.occlusion.draws()).toThrow('draws: the occlusion was destroyed');
  await expect(createOcclusion(cut)).rejects.toThrow('createOcclusion: the cut was destroyed');
});

test('nothing to draw is no fault', async () => {
  const empty = clipper.createMesh({ positions: new Float32Array(), indices: new Uint32Array() });
  for (const subject of [
    empty,
    assemble(clipper, [RING], []),
    assemble(clipper, [RING], [{ part: 0, visible: false }]),
  ]) {
    expect(await (await viewOf(clipper.createCut(subject))).frame(FRONT)).toMatchObject({ covered: 0, drawn: 0 });
  }
});

test('bad input is named', async () => {
  const cut = clipper.createCut(SUBJECTS.mesh());
  await expect(createOcclusion({})).rejects.toThrow('createOcclusion: cut must be a cut');
  await expect(createOcclusion(cut, { sampleCount: 2 })).rejects.toThrow('createOcclusion: sampleCount is 2');
  await expect(createOcclusion(cut, { depthCompare: 'always' })).rejects.toThrow('depthCompare is always');
  const small = await createClipper(device, { bindingBytes: 2 ** 16 });
  const solid = join([WALL, WALL], { parts: true });
  const mesh = small.createMesh({ ...solid, parts: solid.parts.map((part) => ({ ...part, solid: 0 })) });
  const crowd = small.createCut(small.createAssembly(mesh, Array(600).fill({ part: 0 })));
  await expect(createOcclusion(crowd)).rejects.toThrow("the list of the instances' parts needs 81600 bytes");

  const occlusion = await createOcclusion(cut);
  const encoder = device.createCommandEncoder();
  const { RENDER_ATTACHMENT, TEXTURE_BINDING } = GPUTextureUsage;
  const correct = (changes) => () => {
    const usage = RENDER_ATTACHMENT | TEXTURE_BINDING;
    occlusion.correct(encoder, {
      depth: device.createTexture({ size: [4, 4], format: 'depth32float', usage, ...changes }),
    });
  };
  expect(() => occlusion.predict(encoder, FRONT)).toThrow('predict: the cut has no encode yet');
  cut.encode(encoder);
  expect(() => occlusion.draws()).toThrow('draws: call predict first');
  expect(correct()).toThrow('correct: call predict first');
  expect(() => occlusion.predict(device, FRONT)).toThrow('predict: encoder must be a GPUCommandEncoder');
  expect(() => occlusion.predict(encoder)).toThrow('predict: viewProjection must have 16 numbers');
  expect(() => occlusion.predict(encoder, { viewProjection: identity().fill(NaN) })).toThrow(
    'viewProjection[0] is NaN',
  );
  expect(() => occlusion.predict(encoder, { viewProjection: identity().fill(1e39) })).toThrow('so large');
  occlusion.predict(encoder, FRONT);
  expect(() => occlusion.draw(encoder)).toThrow('draw: pass must be a GPURenderPassEncoder');
  expect(() => occlusion.draws({ parts: [2] })).toThrow('draws: parts[0] is 2');
  expect(() => occlusion.correct(encoder, {})).toThrow('correct: depth must be a GPUTexture');
  expect(correct({ format: 'r32float' })).toThrow('correct: depth is r32float, not of a depth format');
  expect(correct({ usage: RENDER_ATTACHMENT })).toThrow('correct: depth needs GPUTextureUsage.TEXTURE_BINDING');
  expect(correct({ size: [4, 4, 2] })).toThrow('correct: depth has 2 layers');
  expect(correct({ sampleCount: 4 })).toThrow('correct: depth has sampleCount 4, but createOcclusion got 1');
  correct()();
  expect(correct()).toThrow('correct: call predict first, in every frame');
  await expect(occlusion.count()).rejects.toThrow("count: none of the occlusion's recent frames was submitted");
  cut.encode(encoder, { planes: [[1, 0, 0, 0]] });
  expect(() => occlusion.draws()).toThrow('draws: the cut was encoded again');
  device.queue.submit([encoder.finish()]);
});
