// The oracle is the same instances baked into one mesh, a part for each.
import { mat4, vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { createCaps } from 'webgpu-clip/caps';
import { baked } from '../support/assemblies.ts';
import { countCalls, cutOnce, encodeNow } from '../support/cut.ts';
import { submit, useDevice } from '../support/gpu.ts';
import { countOf, FORMATS, lookFrom, picture, recordPicture, SIZE } from '../support/picture.ts';
import { seeded } from '../support/random.ts';
import * as shapes from '../support/shapes.ts';

const { box, cube, identity, insideOut, join, torus, translation } = shapes;
const device = await useDevice();
const clipper = await createClipper(device);

const SHAPES = [torus(8, 12, 0.45), join([cube(1), insideOut(cube(0.5))]), box([-1, -1, -1], [1, 1, 1], ['left'])];
const BLACK = '0,0,0';
const [RED, GREEN] = ['255,0,0', '0,255,0'];
/** Looks down the z axis at [-2, 2]², so a unit of area is 1,024 pixels. */
const FROM_ABOVE = { viewProjection: mat4.orthoZO(identity(), -2, 2, -2, 2, -5, 5), width: SIZE, height: SIZE };
const UNIT = (SIZE / 4) ** 2;
const lowerHalf = { planes: [[0, 0, -1, 0]] };
const product = (...matrices) => matrices.reduce((a, b) => mat4.multiply(identity(), a, b));
const scaling = (...scale) => mat4.fromScaling(identity(), scale);

async function capped(mesh, instances, options, colors = undefined, cutOptions = {}) {
  const assembly = clipper.createAssembly(clipper.createMesh(mesh), instances);
  const cut = encodeNow(clipper.createCut(assembly, { sections: true, ...cutOptions }), options);
  return { assembly, cut, caps: await createCaps(cut, { ...FORMATS, colors }) };
}

/** Sixteen in a grid about `centre`: turned, sheared, scaled unevenly, and every third mirrored. */
function scatter(random, centre) {
  return Array.from({ length: 16 }, (_, i) => {
    const place = vec3.add([], centre, [(i % 4) - 1.5, Math.floor(i / 4) - 1.5, random(-0.1, 0.1)]);
    const shape = scaling(random(0.15, 0.25) * (i % 3 ? 1 : -1), random(0.15, 0.25), random(0.15, 0.25));
    shape[4] = random(-0.08, 0.08);
    const matrix = product(translation(place), shapes.randomRotation(random), shape);
    return { part: Math.floor(random(0, 3)), matrix, visible: i !== 5, clipped: i !== 10 };
  });
}

test.each(Array.from({ length: 8 }, (_, seed) => seed))('caps and outlines are as if baked, seed %i', async (seed) => {
  const random = seeded(seed);
  const centre = seed >= 6 ? [1000, -2000, 500] : [0, 0, 0];
  const instances = scatter(random, centre);
  const tilt = seed % 3 ? 0.05 : 0;
  const planes = [[tilt, -tilt, -1, 0.02], ...(seed % 4 < 2 ? [] : shapes.prismPlanes(5, 1.45))];
  const options = { planes, keep: seed % 2 ? 'outside' : 'inside', model: translation(vec3.negate([], centre)) };
  const colors = instances.map(() => [random(0.3, 1), random(0.3, 1), random(0.3, 1)]);
  const mesh = join(SHAPES, { parts: true });
  const { caps } = await capped(mesh, instances, options, colors.flat(), { space: seed === 4 ? 'clip' : undefined });

  const isCut = (_, i) => instances[i].visible && instances[i].clipped;
  const bakedCut = cutOnce(clipper, baked(SHAPES, instances.filter(isCut)), options, { sections: true });
  const bakedCaps = await createCaps(bakedCut, { ...FORMATS, colors: colors.filter(isCut).flat() });

  const style = { viewProjection: lookFrom([0.8, -1.5, 4.5]), width: SIZE, height: SIZE, shading: 0.5 };
  for (const more of [{}, { outlineWidth: 2, outlineColor: [1, 1, 1], fill: false }]) {
    const [pixels, expected] = await Promise.all(
      [caps, bakedCaps].map((each) => picture(device, (pass) => each.draw(pass, { ...style, ...more }))),
    );
    const shown = SIZE * SIZE - countOf(expected, BLACK);
    expect(shown).toBeGreaterThan(300);
    // Edges are snapped to the sample grid, from points that were rounded in another space.
    expect(pixels.filter((pixel, i) => pixel !== expected[i]).length).toBeLessThan(shown * (seed >= 6 ? 0.03 : 0.01));
  }
});

test('where instances overlap the smaller shows, whatever their order, and pick agrees at every tie', async () => {
  const turned = mat4.fromZRotation(identity(), Math.PI / 2);
  const instances = [
    { part: 0, matrix: product(translation([-0.5, 0, 0.1]), turned) },
    { part: 0, matrix: scaling(-0.5, 0.5, 0.5) },
    { part: 0, matrix: translation([0.5, 0.5, 0.3]) },
    { part: 0, matrix: translation([0, -0.5, -0.7]) },
  ];
  const colors = instances.flatMap((_, i) => [(i + 1) / 255, 0, 0]);
  const { cut, caps } = await capped(cube(1), instances, { planes: [[0.01, 0.02, -1, 0]] }, colors);
  const pixels = await picture(device, (pass) => caps.draw(pass, FROM_ABOVE));
  expect(countOf(pixels, '2,0,0') / UNIT).toBe(1);
  for (let y = 24; y < SIZE - 16; y += 16) {
    for (let x = 24; x < SIZE - 16; x += 16) {
      const hit = await cut.pick([(x + 0.5) / 32 - 2, 2 - (y + 0.5) / 32, 3], [0, 0, -1]);
      expect(parseInt(pixels[y * SIZE + x])).toBe(hit?.plane === 0 ? hit.instance + 1 : 0);
    }
  }
});

test('each encode of a submit has the caps of its own time, and a steady frame makes no GPU object', async () => {
  const instances = [-1, 1].map((x) => ({ part: 0, matrix: translation([x, 0, 0]) }));
  const { assembly, cut, caps } = await capped(cube(0.5), instances, lowerHalf, [1, 0, 0, 0, 1, 0]);
  const encoder = device.createCommandEncoder();
  const changes = [
    { matrix: scaling(3, 3, 3) },
    { visible: false },
    { visible: true, matrix: translation([1, 0, -9]) },
  ];
  const reads = changes.map((change) => {
    assembly.update(1, change);
    cut.encode(encoder, lowerHalf);
    return recordPicture(device, encoder, (pass) => caps.draw(pass, FROM_ABOVE));
  });
  device.queue.submit([encoder.finish()]);
  const pictures = await Promise.all(reads.map((read) => read()));
  expect(pictures.map((pixels) => [RED, GREEN].map((color) => countOf(pixels, color) / UNIT).join())).toEqual([
    '1,8',
    '1,0',
    '1,0',
  ]);

  const frames = () => {
    for (let i = 0; i < 40; i++) {
      submit(device, (encoder) => cut.encode(encoder, { planes: [[0, 0, -1, i % 2 ? -9 : 0]] }));
    }
  };
  frames();
  expect(await countCalls([[GPUDevice, 'createBuffer', 'createBindGroup']], frames)).toEqual({});
});

test('instances of a mesh whose positions come from a GPU buffer have caps', async () => {
  const instances = [{ part: 0, matrix: scaling(2, 2, 2) }, { part: 0 }];
  const { cut, caps } = await capped(cube(0.5), instances, lowerHalf, [1, 0, 0, 0, 1, 0]);
  const positions = device.createBuffer({ size: 96, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST });
  device.queue.writeBuffer(positions, 0, cube(0.75).positions);
  submit(device, (encoder) => (cut.mesh.update({ positions }, encoder), cut.encode(encoder, lowerHalf)));
  const pixels = await picture(device, (pass) => caps.draw(pass, FROM_ABOVE));
  expect([RED, GREEN].map((color) => countOf(pixels, color) / UNIT)).toEqual([6.75, 2.25]);
});

test('2,025 neighbours that overlap take few draws, and those that the plane misses take none', async () => {
  const side = 45;
  const tiles = Array.from({ length: side ** 2 }, (_, i) => ({
    part: 0,
    matrix: translation([(i % side) * 0.08 - 1.76, Math.floor(i / side) * 0.08 - 1.76, 0]),
  }));
  const pile = Array(100).fill({ part: 0, matrix: translation([0, 0, -1]) });
  const { caps } = await capped(cube(0.05), [...tiles, ...pile], lowerHalf, [1, 0, 0]);
  let pixels;
  const { drawIndirect } = await countCalls([[GPURenderPassEncoder, 'drawIndirect']], async () => {
    pixels = await picture(device, (pass) => caps.draw(pass, FROM_ABOVE));
  });
  expect(countOf(pixels, RED)).toBe(116 ** 2);
  expect(drawIndirect).toBeLessThan(30);
});

test('colours are by instance', async () => {
  const { caps } = await capped(cube(1), [{ part: 0 }, { part: 0 }, { part: 0 }], lowerHalf);
  expect(() => caps.setColors([1, 0, 0, 0, 1, 0])).toThrow('6 numbers, but 3 instances need 9');
});

test('each of 64 nested instances shows, in a layer of its own', async () => {
  // Each is a pixel wider on every side, and taller so that their sizes differ enough.
  const instances = Array.from({ length: 64 }, (_, i) => ({ part: 0, matrix: scaling(i + 1, i + 1, 8 * 1.1 ** i) }));
  const colors = instances.flatMap((_, i) => [(i + 1) / 255, 0, 0]);
  const { caps } = await capped(cube(1 / 32), instances.toReversed(), lowerHalf, colors);
  const pixels = await picture(device, (pass) => caps.draw(pass, FROM_ABOVE));
  expect(instances.map((_, i) => countOf(pixels, `${64 - i},0,0`))).toEqual(instances.map((_, i) => 8 * i + 4));
});
