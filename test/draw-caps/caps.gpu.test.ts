import { mat4, vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { createCaps } from 'webgpu-clip/caps';
import { countCalls, cutOnce } from '../support/cut.ts';
import { useDevice } from '../support/gpu.ts';
import { countOf, FORMATS, lookFrom, picture, pipelineFor, recordPicture, SIZE } from '../support/picture.ts';
import { seeded } from '../support/random.ts';
import * as shapes from '../support/shapes.ts';

const { box, boxPlanes, cube, identity, insideOut, join, randomDirection, randomPlanes, torus } = shapes;
const device = await useDevice();
const clipper = await createClipper(device);
const COLORS = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const [RED, GREEN, WHITE, YELLOW] = ['255,0,0', '0,255,0', '255,255,255', '255,255,0'];
/** Looks down the z axis at [-2, 2]², so a unit of area is 1,024 pixels. */
const FROM_ABOVE = mat4.orthoZO(identity(), -2, 2, -2, 2, -5, 5);
const UNIT = (SIZE / 4) ** 2;
const lowerHalf = { planes: [[0, 0, -1, 0]] };
const colorsFor = (count) => Array.from({ length: count }, (_, part) => COLORS[part % 3]).flat();

/** The cut in white with its caps. */
async function capped(mesh, encodeOptions, viewProjection, style = {}, target = {}) {
  const cut = cutOnce(clipper, mesh, encodeOptions, { sections: true });
  const caps = await createCaps(cut, { ...FORMATS, ...target, colors: colorsFor(cut.mesh.partCount) });
  const matrix = mat4.multiply(identity(), viewProjection, encodeOptions.model ?? identity());
  const pipeline = pipelineFor(device, cut, matrix, [1, 1, 1], target);
  const draw = (pass) => {
    pass.setPipeline(pipeline);
    cut.draw(pass);
    caps.draw(pass, { viewProjection, width: SIZE, height: SIZE, outlineColor: [1, 1, 0], ...style });
  };
  return { cut, caps, matrix, draw, pixels: await picture(device, draw, target) };
}

test.each(Array.from({ length: 16 }, (_, seed) => seed))(
  'caps on screen cover the pixels of those read back, seed %i',
  async (seed) => {
    const random = seeded(seed);
    const mesh = join([join([cube(1.3), insideOut(cube(1.2))]), torus(12, 24, 0.3), cube(0.3)], { parts: true });
    const target = { sampleCount: seed % 4 === 3 ? 4 : 1, depthCompare: seed % 3 ? 'less' : 'greater' };
    const planes = randomPlanes(random, 1 + (seed % 5), 0, 0.1).map(([a, b, , d]) => [a, b, 0.8, d]);
    const model = mat4.scale(identity(), shapes.randomRotation(random), [seed % 5 === 2 ? -1 : 1, 1, 1]);
    const options = { planes, model, keep: seed % 2 ? 'outside' : 'inside' };
    // From where the caps face, or from within the solid.
    const away = seed % 2 ? [0, 0, 1] : [0, 0, -1];
    const eye =
      seed >= 12
        ? vec3.scale([], away, -0.28)
        : vec3.scaleAndAdd([], vec3.scale([], randomDirection(random), 0.3), away, 2.5);
    const viewProjection = lookFrom(eye, { reversed: target.depthCompare === 'greater', fov: 1.3 });
    const { cut, matrix, pixels } = await capped(mesh, options, viewProjection, {}, target);

    const solid = await cut.read({ caps: true });
    const layers = solid.parts.flatMap(({ first, count, capCount }, part) =>
      [
        [first, count - capCount, [1, 1, 1]],
        [first + count - capCount, capCount, COLORS[part]],
      ].map(([start, length, color]) => {
        const layer = cutOnce(
          clipper,
          { positions: solid.positions, indices: solid.indices.slice(start, start + length) },
          {},
        );
        return [layer, pipelineFor(device, layer, matrix, color, target)];
      }),
    );
    const drawLayers = (pass) => layers.forEach(([layer, pipeline]) => (pass.setPipeline(pipeline), layer.draw(pass)));
    const expected = await picture(device, drawLayers, target);
    const capPixels = expected.filter((pixel) => new Set(pixel.split(',')).size > 1).length;
    expect(capPixels).toBeGreaterThan(200);
    // Edges are snapped to the sample grid, and a cap's depth bias decides ties along them.
    const differing = pixels.filter((pixel, i) => pixel !== expected[i]).length;
    expect(differing).toBeLessThan(target.sampleCount * 40);
  },
);

test('nested parts have their own colours, and a hole stays open', async () => {
  const ring = join([cube(1.5), insideOut(cube(1))]);
  const { pixels } = await capped(join([ring, cube(0.5)], { parts: true }), lowerHalf, FROM_ABOVE);
  expect([RED, GREEN, WHITE].map((color) => countOf(pixels, color) / UNIT)).toEqual([5, 1, 3]);
});

test.each([1, 4])('rectangles cover exactly what fans do, with %i samples', async (sampleCount) => {
  const bricks = Array.from({ length: 27 }, (_, i) => {
    const low = [(i + Math.floor(i / 3)) % 3, Math.floor(i / 3) % 3, Math.floor(i / 9)].map((cell) => cell * 0.8 - 1.2);
    return box(
      low,
      low.map((value) => value + 0.6),
    );
  });
  // They are out of sight, in all three planes, but lie too close for their layer to have rectangles.
  const crowd = [0, 1, 2].flatMap((axis) =>
    [40, 42.01].map((start) => box([-1, -1, -1].with(axis, start), [1, 1, 1].with(axis, start + 2))),
  );
  const random = seeded(sampleCount);
  for (const plane of [
    [-1, 0, 0, 0.7],
    [0, -1, 0, 0.8],
    [0, 0, -1, 0.6],
  ]) {
    const eye = vec3.scaleAndAdd([], vec3.scale([], randomDirection(random), 1.5), plane, -3);
    const style = { viewProjection: lookFrom(eye), width: SIZE, height: SIZE };
    // One plane's caps alone, so that depth decides no pixel.
    const draw = async (parts) => {
      const { cut, caps } = await capped(
        join(parts, { parts: true }),
        { planes: [plane] },
        FROM_ABOVE,
        {},
        { sampleCount },
      );
      return { cut, pixels: await picture(device, (pass) => caps.draw(pass, style), { sampleCount }) };
    };
    const [covered, fanned] = [await draw(bricks), await draw([...bricks, ...crowd])];
    const layersOf = ({ cut }) => cut.latest().output.contourPasses.layers[0].map(({ hasRectangles }) => hasRectangles);
    expect([covered, fanned].map(layersOf)).toEqual([[true], [false]]);
    expect(countOf(covered.pixels, RED)).toBeGreaterThan(200);
    expect(covered.pixels.filter((pixel, i) => pixel !== fanned.pixels[i]).length).toBe(0);
  }
});

test('where parts overlap, the smaller shows, as pick says', async () => {
  const { cut, pixels } = await capped(join([cube(1), cube(0.5)], { parts: true }), lowerHalf, FROM_ABOVE);
  expect([RED, GREEN].map((color) => countOf(pixels, color) / UNIT)).toEqual([3, 1]);
  expect(await cut.pick([0, 0, 2], [0, 0, -1])).toMatchObject({ part: 1, plane: 0 });
});

test.each([
  ['overlapping', join([cube(0.5), box([0, -0.5, -1], [1, 0.5, 1])]), 1.5],
  ['overlapping, one inside out', join([cube(0.5), insideOut(box([0, -0.5, -1], [1, 0.5, 1]))]), 1.5],
  ['inside out', insideOut(cube(0.5)), 1],
  ['open across the cut', box([0, 0, -1], [1, 1, 1], ['left']), 1],
  ['a sheet', box([0, 0, -1], [1, 1, 1], ['left', 'front', 'top', 'bottom']), 0],
])('%s: the cap and no wedge', async (_, mesh, area) => {
  expect(countOf((await capped(mesh, lowerHalf, FROM_ABOVE)).pixels, RED) / UNIT).toBe(area);
});

test('a face in the plane gets no cap, from any angle', async () => {
  const random = seeded(1);
  for (let i = 0; i < 6; i++) {
    const model = shapes.randomRotation(random);
    const options = { planes: [shapes.transformedPlane([0, 0, -1, 1], model)], model };
    const { pixels } = await capped(box(), options, lookFrom(vec3.scale([], randomDirection(random), 4)));
    expect([countOf(pixels, RED), countOf(pixels, WHITE) > 500]).toEqual([0, true]);
  }
});

test('a box within a solid is all caps, and the view volume does not spoil them', async () => {
  const options = { planes: boxPlanes([-1, -1, -1], [1, 0.5, 1]), viewProjection: FROM_ABOVE };
  const { pixels } = await capped(cube(30), options, FROM_ABOVE);
  expect([countOf(pixels, RED) / UNIT, countOf(pixels, WHITE)]).toEqual([3, 0]);
});

test.each([2, 6])('outlines are %i pixels wide, with or without the fill', async (outlineWidth) => {
  for (const fill of [true, false]) {
    const { pixels } = await capped(cube(1), lowerHalf, FROM_ABOVE, { outlineWidth, fill });
    expect(countOf(pixels, YELLOW)).toBe((64 + outlineWidth) ** 2 - (64 - outlineWidth) ** 2);
    expect(countOf(pixels, RED)).toBe(fill ? (64 - outlineWidth) ** 2 : 0);
  }
});

test('outlines are trimmed by other planes, and follow where two caps meet', async () => {
  const planes = [
    [1, 0, -1, 0],
    [-1, 0, -1, 0],
  ];
  const { pixels } = await capped(box([-1, -1, -3], [1, 1, 3]), { planes }, FROM_ABOVE, { outlineWidth: 2 });
  const row = pixels.slice(64 * SIZE, 65 * SIZE);
  expect(row.flatMap((pixel, x) => (pixel === YELLOW ? [x] : []))).toEqual([31, 32, 63, 64, 95, 96]);
});

test('hatching darkens lines at the given spacing, and colours can change', async () => {
  const { caps, draw, pixels } = await capped(cube(1), lowerHalf, FROM_ABOVE, { hatch: 8 * Math.SQRT1_2 });
  const row = pixels.slice(64 * SIZE + 32, 64 * SIZE + 96).map((pixel) => parseInt(pixel));
  expect(row.filter((red) => red < 160).length).toBe(8);
  caps.setColors([0, 1, 0]);
  expect(countOf(await picture(device, draw), GREEN)).toBe(countOf(pixels, RED));
});

test('caps come in the frame of their encode, twice in one submit, in draws that do not grow with the parts', async () => {
  const counts = [];
  for (const side of [2, 8]) {
    const cells = Array.from({ length: side ** 2 }, (_, i) => {
      const low = [i % side, Math.floor(i / side)].map((k) => (4 * k) / side - 2);
      return box([...low, -1], [low[0] + 2 / side, low[1] + 2 / side, 1]);
    });
    const cut = clipper.createCut(clipper.createMesh(join(cells, { parts: true })), { sections: true });
    const caps = await createCaps(cut, { ...FORMATS, colors: [1, 0, 0] });
    const encoder = device.createCommandEncoder();
    const draw = (pass) => caps.draw(pass, { viewProjection: FROM_ABOVE, width: SIZE, height: SIZE });
    let reads;
    const calls = await countCalls(
      [
        [GPURenderPassEncoder, 'drawIndirect'],
        [GPUBuffer, 'mapAsync'],
      ],
      () => {
        reads = [1, -0.1].map((x) => {
          cut.encode(encoder, {
            planes: [
              [0, 0, -1, 0],
              [-1, 0, 0, x * 1.9],
            ],
          });
          return recordPicture(device, encoder, draw);
        });
        device.queue.submit([encoder.finish()]);
      },
    );
    counts.push(calls.drawIndirect);
    expect(calls.mapAsync).toBeUndefined();
    expect((await Promise.all(reads.map((read) => read()))).map((pixels) => countOf(pixels, RED) / UNIT)).toEqual([
      4, 2,
    ]);
  }
  expect(counts[0]).toBe(counts[1]);
});

test('the first of many passes in one submit keeps its own camera', async () => {
  const { caps } = await capped(cube(1), lowerHalf, FROM_ABOVE);
  const encoder = device.createCommandEncoder();
  const reads = Array.from({ length: 40 }, (_, i) => {
    const viewProjection = i ? mat4.orthoZO(identity(), -4, 4, -4, 4, -5, 5) : FROM_ABOVE;
    return recordPicture(device, encoder, (pass) => caps.draw(pass, { viewProjection, width: SIZE, height: SIZE }));
  });
  device.queue.submit([encoder.finish()]);
  expect([countOf(await reads[0](), RED) / UNIT, countOf(await reads[39](), RED) / UNIT]).toEqual([4, 1]);
});

test('caps from before and after positions come from a GPU buffer share a submit', async () => {
  const pair = (width) => join([box([-2, 0, -1], [width - 2, 1, 1]), box([0, 0, -1], [width, 1, 1])], { parts: true });
  const { cut, caps } = await capped(pair(1), lowerHalf, FROM_ABOVE);
  const positions = device.createBuffer({ size: 192, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST });
  device.queue.writeBuffer(positions, 0, pair(1.5).positions);
  const encoder = device.createCommandEncoder();
  const reads = [{}, { positions }].map((data) => {
    cut.mesh.update(data, encoder);
    cut.encode(encoder, { ...lowerHalf, force: true });
    return recordPicture(device, encoder, (pass) =>
      caps.draw(pass, { viewProjection: FROM_ABOVE, width: SIZE, height: SIZE }),
    );
  });
  device.queue.submit([encoder.finish()]);
  const pictures = await Promise.all(reads.map((read) => read()));
  expect(pictures.flatMap((pixels) => [RED, GREEN].map((color) => countOf(pixels, color) / UNIT))).toEqual([
    1, 1, 1.5, 1.5,
  ]);
});

test('bad arguments are named', async () => {
  const { cut, caps } = await capped(cube(1), lowerHalf, FROM_ABOVE);
  await expect(createCaps(cutOnce(clipper, cube(1), {}), FORMATS)).rejects.toThrow('sections: true');
  await expect(createCaps(cut, { ...FORMATS, depthStencilFormat: 'depth24plus' })).rejects.toThrow(
    'depthStencilFormat',
  );
  expect(() => caps.setColors([1, 2])).toThrow('setColors: colors has 2 numbers');
  expect(() => caps.draw(null, { viewProjection: FROM_ABOVE, height: 1 })).toThrow('caps.draw: width is undefined');
  cut.destroy();
  expect(() => caps.setColors([1, 1, 1])).toThrow('destroyed');
});
