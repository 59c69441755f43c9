import { Matrix4, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { seeded } from '../support/random.ts';
import { randomRotation } from '../support/shapes.ts';
import { corners, measure, near } from './measure.ts';
import { glb, gltfScene, text } from './samples.ts';
import { read, readAssembly, treeOf } from './support.ts';

/** The six faces of a cube, facing outwards: −x, +x, −y, +y, −z, +z. */
const cube = (low = [0, 0, 0], side = 1) =>
  [0, 1, 2].flatMap((axis) =>
    [0, 1].map((end) => {
      const outline = [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ].map(([u, v]) => low.map((at, i) => at + side * [end, u, v][(i + 3 - axis) % 3]));
      return end ? outline : outline.reverse();
    }),
  );
const flipped = (faces) => faces.map((face) => face.toReversed());
const halves = (faces) => [faces.slice(0, 2), faces.slice(2)];
const each = (faces) => faces.map((face) => [face]);
const between = (a, b) => a.map((value, i) => (value + b[i]) / 2);

const objOf = (groups, place = (point) => point) =>
  text(
    groups.map((faces, i) => [
      `g g${i}`,
      faces.map((face) => [
        face.map((point) => `v ${place(point).join(' ')}`),
        `f ${face.map((_, k) => k - face.length).join(' ')}`,
      ]),
    ]),
  );

const ROUGH = cube().map((face, i) => face.map((point) => point.map((value) => value + 1e-4 * i)));

/** Each case has groups of faces, and how many of them each solid should have. */
const CASES = {
  'a cube in two groups': [halves(cube()), [2]],
  'a cube in six groups': [each(cube()), [6]],
  'a cube that is inside out': [halves(flipped(cube())), [2]],
  'a cube with one group wound wrongly': [[flipped(cube().slice(0, 1)), cube().slice(1)], [2]],
  'a cube that lacks a face': [halves(cube().slice(0, 5)), [2]],
  'seams with T-junctions': [
    [cube().slice(1), [cube()[0].flatMap((point, i, face) => [between(face.at(i - 1), point), point])]],
    [2],
  ],
  'seams that are rounded apart': [each(ROUGH), [6]],
  'groups that are two-sided': [
    halves(cube()).map((faces) => [...faces, ...faces.map(([a, ...rest]) => [a, ...rest.reverse()])]),
    [2],
  ],
  'backs in groups of their own': [halves(cube()).flatMap((faces) => [faces, flipped(faces)]), [4]],
  'closed cubes face to face': [
    [cube(), cube([1, 0, 0])],
    [1, 1],
  ],
  'cubes in groups, face to face': [
    [...each(cube()), ...each(cube([1, 0, 0]))],
    [6, 6],
  ],
  'cubes in groups, edge to edge': [
    [...halves(cube()), ...each(cube([1, 1, 0]))],
    [2, 6],
  ],
  'cubes whose groups alternate': [each(cube()).flatMap((group, i) => [group, [cube([3, 0, 0])[i]]]), [6, 6]],
  'a cavity': [[cube([0, 0, 0], 4), flipped(cube([1, 1, 1], 2))], [2]],
  'a cavity, and a core that fills it': [
    [cube([0, 0, 0], 4), flipped(cube([1, 1, 1], 2)), cube([1, 1, 1], 2)],
    [2, 1],
  ],
  'a cavity in a cube with a hole': [[cube([0, 0, 0], 9).slice(1), flipped(cube([6, 4, 4]))], [2]],
  'an inside-out cube beside another': [
    [cube(), flipped(cube([2, 0, 0]))],
    [1, 1],
  ],
  'open boxes side by side': [
    [cube().slice(0, 5), cube([1, 0, 0]).slice(0, 5)],
    [1, 1],
  ],
  'the walls of a room': [each(flipped(cube()).slice(0, 5)), [1, 1, 1, 1, 1]],
  'a fin on a seam': [
    [
      ...halves(cube()),
      [
        [
          [0, 0, 0],
          [0, 0, 1],
          [-1, -1, 0],
        ],
      ],
    ],
    [2, 1],
  ],
};

describe.each(Object.entries(CASES))('%s', (_, [groups, sizes]) => {
  test.each([0, 1, 2, 3])('under transform %i', async (seed) => {
    const random = seeded(seed);
    const matrix = new Matrix4();
    if (seed > 0)
      matrix
        .fromArray(randomRotation(random))
        .scale(new Vector3().setScalar(100 ** (seed - 2)))
        .setPosition(seed === 3 ? 5e6 : 0, 0, 0);
    const place = (point) => new Vector3(...point).applyMatrix4(matrix).toArray();
    const [{ parts, instances }] = (await readAssembly({ 'a.obj': objOf(groups, place) })).meshes;
    expect(instances.map(({ part }) => parts.filter(({ solid }) => solid === part).length)).toEqual(sizes);
  });
});

test('a solid of several groups is one node, named after them, and each group keeps its colour', async () => {
  const model = await readAssembly({ 'a.obj': `o box\n${objOf([...each(cube()), cube([5, 0, 0])])}` });
  expect(treeOf(model)).toEqual(['box', '  g0, g1, g2 and 3 more', '  g6']);
  expect(new Set(model.meshes[0].parts.map(({ color }) => String(color))).size).toBe(7);
});

test('files close each other', async () => {
  const [ends, sides] = halves(cube());
  const { meshes } = await read({ 'ends.obj': objOf([ends]), 'sides.obj': objOf([sides]) });
  expect([meshes[0].parts.length, measure(corners(meshes[0])).volume]).toEqual([1, expect.closeTo(1)]);
});

describe('in glTF', () => {
  async function open(meshes, places) {
    const { document, accessor, scene, node } = gltfScene();
    node.dispose();
    const toPrimitive = (faces) => {
      const points = faces.flatMap((face) => [0, 1, 2, 0, 2, 3].flatMap((corner) => face[corner]));
      return document.createPrimitive().setAttribute('POSITION', accessor('VEC3', Float32Array.from(points)));
    };
    for (const [name, groups] of Object.entries(meshes)) {
      const mesh = groups.reduce((mesh, faces) => mesh.addPrimitive(toPrimitive(faces)), document.createMesh(name));
      for (const x of places) scene.addChild(document.createNode().setMesh(mesh).setTranslation([x, 0, 0]));
    }
    const model = await readAssembly({ 'a.glb': await glb(document) });
    return { names: treeOf(model), solids: model.meshes[0].parts.map(({ solid }) => solid), ...model.meshes[0] };
  }

  test('the primitives of a mesh make as many solids as they bound', async () => {
    const { names, solids } = await open({ pair: [...halves(cube()), cube([1, 0, 0])] }, [0]);
    expect([names, solids]).toEqual([['pair'], [0, 0, 2]]);
  });

  test('a cavity stays with its mesh, however far apart the file has them', async () => {
    const others = Array.from({ length: 20 }, (_, i) => cube([10 + 2 * i, 0, 0]));
    const { solids } = await open({ block: [cube([0, 0, 0], 4), ...others, flipped(cube([1, 1, 1]))] }, [0]);
    expect(solids.at(-1)).toBe(0);
  });

  test('primitives that stay open stay together', async () => {
    expect((await open({ panes: each(cube().slice(0, 2)) }, [0])).solids).toEqual([0, 0]);
  });

  test('meshes that are always placed alike close each other in every copy', async () => {
    const [ends, sides] = halves(cube());
    const { names, solids, instances } = await open({ ends: [ends], sides: [sides] }, [0, 5]);
    expect([names, solids]).toEqual([
      ['ends, sides', 'ends, sides'],
      [0, 0],
    ]);
    expect(instances.map(({ matrix }) => matrix[12])).toEqual(near([0, 5]));
  });
});

test('a block of cubes that touch, each in six groups, comes apart into its cubes', async () => {
  const cubes = Array.from({ length: 6 ** 3 }, (_, i) => cube([i % 6, Math.floor(i / 6) % 6, Math.floor(i / 36)]));
  const [{ parts }] = (await readAssembly({ 'a.obj': objOf(cubes.flatMap(each)) })).meshes;
  expect(parts.map(({ solid }) => solid)).toEqual(parts.map((_, i) => i - (i % 6)));
});
