// Whatever changes between frames, the depth buffer is that of `cut.draw`, bit for bit.
import { mat4, vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { assemble, randomInstances, randomMatrix, SHAPES } from '../support/assemblies.ts';
import { posingAs, submit, useDevice } from '../support/gpu.ts';
import { seeded } from '../support/random.ts';
import {
  box,
  identity,
  join,
  randomDirection,
  randomPlanes,
  randomRotation,
  torus,
  transformed,
  translation,
} from '../support/shapes.ts';
import { camera, viewOf } from './view.ts';

const device = await useDevice();
const clipper = await createClipper(device);
const [onHardware, onCompatible] = await Promise.all([
  createClipper(posingAs('hardware', await useDevice())),
  createClipper(await useDevice({}, { featureLevel: 'compatibility' })),
]);
const inBatches = await createClipper(device, { bindingBytes: 2 ** 16 });

const FORMATS = ['depth32float', 'depth24plus', 'depth16unorm', 'depth24plus-stencil8'];
const SIZES = [
  [1, 1],
  [2, 131],
  [67, 3],
  [64, 64],
  [97, 61],
  [129, 255],
  [33, 47],
];

/** A walk of small moves and jumps of everything. Returns the share drawn in each frame that shows something. */
async function walk(seed, { on = clipper, isAssembly, space, topology, frames = 12, ...target }) {
  const random = seeded(seed);
  const oneOf = (list) => list[Math.floor(random(0, list.length))];
  const instances = randomInstances(random, 40).map(({ part }) => ({ part, matrix: randomMatrix(random, 1, 0.7) }));
  const placed = instances.map(({ part, matrix }) => transformed(SHAPES[part], matrix));
  const subject = isAssembly
    ? assemble(on, SHAPES, instances, { topology, reorder: true })
    : on.createMesh({ ...join(placed, { parts: true }), topology, reorder: true });
  const cut = on.createCut(subject, { space });
  const view = await viewOf(cut, { format: oneOf(FORMATS), space, flatDepth: target.sampleCount > 1, ...target });

  const reversed = target.depthCompare?.startsWith('greater');
  const settings = { planes: randomPlanes(random, 1, 0.2, 0.6) };
  let [eye, span] = [[0, 1, 5], 0];
  const changes = [
    () => (eye = vec3.scale([], randomDirection(random), random(3, 6))),
    () => (eye = vec3.scale([], randomDirection(random), random(0.1, 1.2))),
    () => (span = span ? 0 : random(1, 5)),
    () => (settings.planes = randomPlanes(random, oneOf([0, 1, 3]), 0.1, 0.9)),
    () => (settings.keep = settings.keep || !settings.planes.length ? undefined : 'outside'),
    () => (settings.model = randomRotation(random)),
    () => (settings.parts = settings.parts ? undefined : [2, 0]),
    () => view.resize(oneOf(SIZES)),
    () => isAssembly && subject.update(Math.floor(random(0, 40)), { matrix: randomMatrix(random, 1, 1.5) }),
    () => isAssembly && subject.update(Math.floor(random(0, 40)), oneOf([{ visible: false }, { clipped: false }])),
  ];
  const shares = [];
  for (let frame = 0; frame < frames; frame++) {
    eye = vec3.scaleAndAdd([], eye, randomDirection(random), 0.03);
    if (frame > 1) for (const change of changes) if (random() < 0.15) change();
    const result = await view.frame({ ...settings, viewProjection: camera(eye, { reversed, span }) });
    expect(result.differing, `frame ${frame}`).toBe(0);
    if (result.covered) shares.push(result.share);
  }
  cut.mesh.destroy();
  expect(shares.length).toBeGreaterThan(2);
  expect(Math.max(...shares)).toBeLessThanOrEqual(1);
  return shares;
}

const TARGETS = [false, true].flatMap((isAssembly) =>
  [1, 4].flatMap((sampleCount) =>
    ['less', 'greater-equal'].map((depthCompare) => ({ isAssembly, sampleCount, depthCompare })),
  ),
);

test.each(TARGETS.map((target, seed) => [target, seed]))('%j', async (target, seed) => {
  const [, settled] = await walk(seed, target);
  expect(settled).toBeLessThan(0.95);
});

test.each([
  ['a mesh in clip space', { space: 'clip' }],
  ['an assembly in clip space', { space: 'clip', isAssembly: true }],
  ['lines', { topology: 'line-list', sampleCount: 4 }],
  ['instances of lines', { topology: 'line-list', isAssembly: true }],
  ['points', { topology: 'point-list', depthCompare: 'greater' }],
  ['front faces of mirrored instances', { isAssembly: true, cullMode: 'back' }],
  ['a mesh in several batches', { on: inBatches }],
  ['an assembly in several batches', { on: inBatches, isAssembly: true }],
  ['with the workgroups of a real GPU', { on: onHardware, isAssembly: true, frames: 4 }],
  ['on a compatibility device', { on: onCompatible, isAssembly: true, frames: 4 }],
  ['with 4 samples on a compatibility device', { on: onCompatible, sampleCount: 4, frames: 4 }],
])('%s', (name, options) => walk(name.length, { frames: 8, ...options }));

test('with 4 samples and interpolated depth, sheets that are never seen edge-on', async () => {
  const random = seeded(4);
  const sheet = transformed(torus(), mat4.fromScaling(identity(), [0.5, 0.5, 0.5]));
  sheet.positions.forEach((_, i, all) => i % 3 === 2 && (all[i] = 0.4 * all[i - 2]));
  const instances = Array.from({ length: 30 }, () => ({ part: 0, matrix: translation(randomDirection(random)) }));
  const view = await viewOf(clipper.createCut(assemble(clipper, [sheet], instances)), { sampleCount: 4 });
  const shares = [];
  for (const x of [0, 0, 0.3, -1]) {
    const { differing, share } = await view.frame({ planes: [[1, 1, 0, 0.5]], viewProjection: camera([x, 0.2, 4]) });
    expect(differing).toBe(0);
    shares.push(share);
  }
  expect(shares[1]).toBeLessThan(1);
});

/** Unit squares at z = 0 side by side, each a part. */
function tiles(count) {
  const flat = Array.from({ length: count }, (_, i) => box([i - count / 2, -0.5, 0], [i + 1 - count / 2, 0.5, 0]));
  return join(flat, { parts: true });
}

test.each(FORMATS.flatMap((format) => ['less', 'greater'].map((depthCompare) => [format, depthCompare])))(
  'a flat box does not hide behind the depth that it wrote, in %s with %s',
  async (format, depthCompare) => {
    const view = await viewOf(clipper.createCut(clipper.createMesh(tiles(4))), { format, depthCompare });
    for (const span of [0, 0.5]) {
      for (const distance of [0.3, 0.7, 0.9]) {
        const eye = [0.5, 0, distance];
        const viewProjection = camera(eye, { target: [0.5, 0, 0], span, reversed: depthCompare === 'greater' });
        await view.frame({ viewProjection });
        // Had it hidden itself, the second pass would make up for that, so this frame has none.
        expect(await view.frame({ viewProjection, firstOnly: true })).toMatchObject({ differing: 0, covered: 96 * 96 });
      }
    }
  },
);

test('far from the origin, where the vertex shader rounds coarsely', async () => {
  const far = [30_000, -20_000, 10_000];
  const layers = [0, 1, 2, 3].map((i) => transformed(torus(), translation([0.01 * i, 0, 0.004 * i])));
  const view = await viewOf(clipper.createCut(clipper.createMesh({ ...join(layers), reorder: true })));
  const random = seeded(1);
  for (let frame = 0; frame < 6; frame++) {
    const eye = vec3.scaleAndAdd([], far, randomDirection(random), 2);
    const result = await view.frame({ model: translation(far), viewProjection: camera(eye, { target: far }) });
    expect(result.differing).toBe(0);
    expect(result.covered).toBeGreaterThan(500);
  }
});

test('a target too large for tiles of two pixels', async () => {
  const cut = clipper.createCut(assemble(clipper, SHAPES, randomInstances(seeded(3), 60)));
  const view = await viewOf(cut, { size: [1501, 1103] });
  for (const x of [0, 0.4]) expect((await view.frame({ viewProjection: camera([x, 0, 6]) })).differing).toBe(0);
});

test('homogeneous positions', async () => {
  const { positions, indices } = join([torus(), transformed(torus(), translation([0, 0, -1]))]);
  const xyzw = Float32Array.from({ length: (positions.length / 3) * 4 }, (_, i) => {
    const vertex = Math.floor(i / 4);
    return (1 + (vertex % 3) / 2) * (i % 4 < 3 ? positions[vertex * 3 + (i % 4)] : 1);
  });
  const mesh = clipper.createMesh({ positions: xyzw, positionSize: 4, wRange: [1, 2], indices });
  const view = await viewOf(clipper.createCut(mesh, { space: 'clip' }), { space: 'clip' });
  for (const eye of [
    [0, 0, 4],
    [3, 1, 0],
    [1, 0, 0.5],
  ]) {
    const { differing, covered } = await view.frame({ viewProjection: camera(eye) });
    expect([differing, covered > 500]).toEqual([0, true]);
  }
});

test.each([false, true])(
  'positions that move in a GPU buffer, also after the encode; instanced: %s',
  async (isAssembly) => {
    const shape = join([
      box([-1, -1, 1], [1, 1, 1.1]),
      transformed(torus(), mat4.fromScaling(identity(), [0.5, 0.5, 0.5])),
    ]);
    const mesh = clipper.createMesh({ ...shape, reorder: true });
    const view = await viewOf(clipper.createCut(isAssembly ? clipper.createAssembly(mesh, [{ part: 0 }]) : mesh));
    const positions = device.createBuffer({
      size: shape.positions.byteLength,
      usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST,
    });
    const move = (matrix) => {
      device.queue.writeBuffer(positions, 0, transformed(shape, matrix).positions);
      submit(device, (encoder) => mesh.update({ positions }, encoder));
    };
    const settings = { viewProjection: camera([0, 0, 5]), planes: [[1, 0, 0, 0.9]] };
    move(identity());
    await view.frame(settings);
    const behindWall = await view.frame(settings);
    move(mat4.fromYRotation(identity(), 3));
    const inFront = await view.frame(settings);
    move(translation([50, 0, 0]));
    const stale = await view.frame({ ...settings, encoded: true });
    expect([behindWall, inFront, stale].map(({ differing }) => differing)).toEqual([0, 0, 0]);
    expect(behindWall.share).toBeLessThan(0.3);
    expect(stale.covered).toBe(inFront.covered);
  },
);
