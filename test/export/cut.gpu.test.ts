import { WebIO } from '@gltf-transform/core';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { expect, test } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { toDxf, toGlb, toStl, toSvg } from 'webgpu-clip/export';
import { corners, edgeUses, measure, near } from '../files/measure.ts';
import { cutOnce, encodeNow } from '../support/cut.ts';
import { useDevice } from '../support/gpu.ts';
import { box, cube, insideOut, join, shoulder, translation, twoSided } from '../support/shapes.ts';
import { readDxf, readSvg, signedArea } from './readers.ts';

const clipper = await createClipper(await useDevice());

/** A cube of side 4 with a cavity of side 2, a part that is cut away, and a cube of side 1 in the cavity. */
const assembly = join([join([cube(2), insideOut(cube(1))]), box([0, 0, 5], [1, 1, 6]), cube(0.5)], { parts: true });
const parts = [{ name: 'shell', color: [1, 0, 0] }, { name: 'lid' }, { name: 'core', color: [0, 0, 1] }];
const halved = (mesh = assembly) => cutOnce(clipper, mesh, { planes: [[0, 0, -1, 0]] }, { sections: true });

test('the STL of a cut is closed, and has its volume', async () => {
  const { position } = new STLLoader().parse(toStl(await halved().read({ caps: true })).buffer).attributes;
  const points = corners({ positions: position.array, indices: [...Array(position.count).keys()] });
  expect(measure(points).volume).toBeCloseTo(28.5, 5);
  expect(new Set(edgeUses(points))).toEqual(new Set([2]));
});

test('the STL of a two-sided solid, cut on one of its faces, has each face once and no slice', async () => {
  const cut = cutOnce(clipper, twoSided(shoulder()), { planes: [[0, 0, 1, -1]] }, { sections: true });
  const { position } = new STLLoader().parse(toStl(await cut.read({ caps: true })).buffer).attributes;
  const points = corners({ positions: position.array, indices: [...Array(position.count).keys()] });
  expect(measure(points).volume).toBeCloseTo(4, 5);
  expect(Math.max(...position.array.map(Math.abs).filter((_, i) => i % 3 === 0))).toBe(1);
  expect(new Set(edgeUses(points))).toEqual(new Set([2]));
});

test('the GLB of a far cut has its place, and the parts that remain, with caps in their colours', async () => {
  const color = assembly.positions.map((_, i) => parts[i < 3 * 16 ? 0 : 2].color[i % 3]);
  const attributes = { normal: { data: assembly.positions, size: 3 }, color: { data: color, size: 3 } };
  const model = translation([500_000.001, 5_000_000.002, 0]);
  const planes = [[0, -1, 0, 5_000_000.002]];
  const cut = cutOnce(
    clipper,
    { ...assembly, attributes },
    { planes: [...planes, [0, 0, -1, 3]], model },
    { sections: true },
  );
  const file = await new WebIO().readBinary(toGlb(await cut.read({ caps: true }), { model, parts }));

  const nodes = file
    .getRoot()
    .listNodes()
    .map((node) => {
      const [primitive] = node.getMesh().listPrimitives();
      const mesh = {
        positions: primitive.getAttribute('POSITION').getArray(),
        indices: primitive.getIndices().getArray(),
      };
      expect(node.getTranslation()).toEqual(model.slice(12, 15));
      expect(primitive.listSemantics()).toEqual(['POSITION', 'NORMAL']);
      return [node.getName(), primitive.getMaterial().getBaseColorFactor(), measure(corners(mesh)).volume];
    });
  expect(nodes).toEqual([
    ['shell', [1, 0, 0, 1], expect.closeTo(28, 5)],
    ['core', [0, 0, 1, 1], expect.closeTo(0.5, 5)],
  ]);
});

test.each([
  ['SVG', toSvg, readSvg],
  ['DXF', toDxf, readDxf],
])('the %s of a cut has its loops and chains', async (_, write, read) => {
  const areas = async (cut) =>
    read(write(await cut.sections(), { parts }))
      .loops.map(signedArea)
      .sort((a, b) => a - b);
  expect(await areas(halved())).toEqual(near([-4, 1, 16]));
  expect(await areas(halved(insideOut(cube(1))))).toEqual(near([4]));

  const corner = {
    planes: [
      [1, 0, 0, 0],
      [0, 1, 0, 0],
      [0, 0, 1, 0],
    ],
    keep: 'outside',
  };
  expect(await areas(cutOnce(clipper, cube(1), corner, { sections: true }))).toEqual(near([1, 1, 1]));

  const { chains } = read(write(await halved(box([0, 0, -1], [1, 1, 1], ['left'])).sections()));
  const length = (chain) =>
    chain.slice(1).reduce((sum, [x, y], i) => sum + Math.hypot(x - chain[i][0], y - chain[i][1]), 0);
  expect(chains.map(length)).toEqual(near([3]));
});

test('all four formats have the instances of an assembly where they are, each under its own name', async () => {
  const mirrored = translation([5, 0, 0]).map((value, i) => (i === 0 ? -2 : value));
  const instances = [{ part: 0, visible: false }, { part: 0 }, { part: 0, matrix: mirrored }];
  const placed = clipper.createAssembly(clipper.createMesh(cube(1)), instances);
  const cut = encodeNow(clipper.createCut(placed, { sections: true }), { planes: [[0, 0, -1, 0]] });
  const [solid, sections] = [await cut.read({ caps: true }), await cut.sections()];

  const { position } = new STLLoader().parse(toStl(solid).buffer).attributes;
  const points = corners({ positions: position.array, indices: [...Array(position.count).keys()] });
  expect(measure(points).volume).toBeCloseTo(4 + 8, 5);
  const glb = await new WebIO().readBinary(toGlb(solid, { parts }));
  expect(
    glb
      .getRoot()
      .listNodes()
      .map((node) => node.getName()),
  ).toEqual(['lid', 'core']);
  const { dxf, loops } = readDxf(toDxf(sections, { parts }));
  expect([dxf.entities.map(({ layer }) => layer), loops.map(signedArea)]).toEqual([['lid', 'core'], near([4, 8])]);
  expect(toSvg(sections, { parts }).match(/(?<=<title>)\w+/g)).toEqual(['lid', 'core']);
});
