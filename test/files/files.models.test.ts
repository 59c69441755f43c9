import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Box3, Vector3 } from 'three';
import { MeshoptDecoder } from 'three/addons/libs/meshopt_decoder.module.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { expect, test } from 'vitest';
import { groupBy, sequence } from '../../demo/files/arrays.ts';
import { findSolids } from '../../demo/files/solids/find.ts';
import { corners, edgeUses, measure, near } from './measure.ts';
import { meshOf, read, readAssembly } from './support.ts';

const FOLDER = join(import.meta.dirname, '../../../shared/models');
const bytesOf = (name) => new Uint8Array(readFileSync(join(FOLDER, name)));
const buffers = readdirSync(FOLDER).filter((name) => name.endsWith('.bin'));
const filesOf = (name) => Object.fromEntries([name, ...buffers].map((file) => [file, bytesOf(file)]));
const pointsOf = async (name) => corners(await meshOf(filesOf(name)));

/** Primitives and parts, from each model's description or from the counts in its own header. */
const MODELS = {
  '2CylinderEngine.glb': ['triangle-list', 121_496, 67],
  '2CylinderEngine.gltf': ['triangle-list', 110_336, 67],
  'BoxInterleaved.glb': ['triangle-list', 12, 1],
  'BoxMeshopt.glb': ['triangle-list', 12, 1],
  'GpuInstancesMetadata.gltf': ['triangle-list', 120, 10],
  'Mesh_PrimitiveMode_08.gltf': ['line-list', 4, 1],
  'OrientationTest.glb': ['triangle-list', 524, 13],
  'car.glb': ['triangle-list', 1828, 7],
  'concave_polygon.obj': ['triangle-list', 64, 1],
  'cornell_box.obj': ['triangle-list', 36, 8],
  'cycloidal.ply': ['triangle-list', 43_368, 1],
  'fuze_ascii.ply': ['triangle-list', 1000, 1],
  'house-5-3.glb': ['triangle-list', 688, 1],
  'mengerSponge3.glb': ['triangle-list', 21_598, 1],
  'multibody.stl': ['triangle-list', 32, 2],
  'planePoints.glb': ['point-list', 16_641, 1],
  'plate_holes.STL': ['triangle-list', 1252, 1],
  'regr01.obj': ['triangle-list', 2710, 55],
  'sphere_vnormals_bbe.ply': ['triangle-list', 768, 1],
  'spot.obj': ['triangle-list', 5856, 1],
  'utah_teapot.stl': ['triangle-list', 9438, 1],
  'wallhole.obj': ['triangle-list', 66, 1],
};
const SIZES = { 'triangle-list': 3, 'line-list': 2, 'point-list': 1 };

test.each(Object.entries(MODELS))('%s has %j', async (name, expected) => {
  const { meshes } = await read(filesOf(name));
  expect(meshes.map((m) => [m.topology, m.indices.length / SIZES[m.topology], m.parts.length])).toEqual([expected]);
});

test.each(Object.keys(MODELS))('%s is refused when cut short', async (name) => {
  const bytes = bytesOf(name);
  const cut = bytes.subarray(0, Math.floor(0.45 * bytes.length));
  // A short OBJ that ends on a whole statement is a valid file, so those are cut within a number.
  const broken = name.endsWith('.obj') ? cut.subarray(0, Buffer.from(cut).lastIndexOf('\nv ') + 5) : cut;
  await expect(read({ ...filesOf(name), [name]: broken })).rejects.toThrow(new RegExp(`^${name}: .*truncated`));
});

/** The corners of a GLB as three.js reads it. */
async function referencePoints(name) {
  const { scene: root } = await new GLTFLoader().setMeshoptDecoder(MeshoptDecoder).parseAsync(bytesOf(name).buffer, '');
  const points = [];
  root.updateMatrixWorld();
  root.traverse(({ geometry, matrixWorld }) => {
    if (!geometry) return;
    const { index, attributes } = geometry;
    const own = Array.from({ length: (index ?? attributes.position).count }, (_, i) =>
      new Vector3()
        .fromBufferAttribute(attributes.position, index?.getX(i) ?? i)
        .applyMatrix4(matrixWorld)
        .toArray(),
    );
    for (const point of matrixWorld.determinant() < 0 ? own.reverse() : own) points.push(point);
  });
  return points;
}

function expectMeasures(actual, expected) {
  const size = Math.hypot(...expected.max.map((value, i) => value - expected.min[i]));
  const scaled = ({ min, max, area, volume }) => [
    ...[...min, ...max].map((x) => x / size),
    area / size ** 2,
    volume / size ** 3,
  ];
  expect(scaled(actual)).toEqual(near(scaled(expected)));
}

// three.js needs a browser for a .gltf's buffers.
test.each(Object.keys(MODELS).filter((name) => name.endsWith('.glb')))(
  '%s has the bounds, area and volume that three.js gives',
  async (name) => expectMeasures(measure(await pointsOf(name)), measure(await referencePoints(name))),
);

/** Bounds, area and volume. They are recorded, since three.js's loaders misread some of these files. */
const RECORDED = {
  'concave_polygon.obj': [[-1.146, 1.6575, 1.6055], [-1.146, 3.1425, 3.0905], 0.2454966, -0.0937797],
  'cornell_box.obj': [[0, 0, 0], [556, 548.8, 559.2], 1989605, -158792800],
  'cycloidal.ply': [[0.239546, -0.33863, 0.810647], [2.114547, 1.535957, 1.917561], 48.84172, 1.865641],
  'fuze_ascii.ply': [[-0.036391, -0.036711, 0.004016], [0.036221, 0.036803, 0.219144], 0.04472226, 0.0006066888],
  'multibody.stl': [[-0.5107896, -0.7188098, -0.05193212], [0.1252424, 0.369622, 0.2879956], 0.3672389, 0.003697746],
  'plate_holes.STL': [[0, 0, 0], [203.2, 304.8, 12.7], 133343.4, 767362.1],
  'regr01.obj': [[-194.1995, -204.5116, 0], [1442.086, 967.6153, 337.509], 9677888, 24342520],
  'sphere_vnormals_bbe.ply': [[-9.957342, -9.957342, -10], [9.957342, 9.957342, 10], 1244.144, 4105.85],
  'spot.obj': [[-0.471552, -0.736784, -0.668909], [0.471552, 0.953646, 1.049], 5.709519, 0.7182588],
  'utah_teapot.stl': [[-8.16389, -5.369761, 2.235174e-8], [9.412367, 5.557278, 8.571527], 388.6063, 526.5074],
  'wallhole.obj': [[0, 0, -10], [10, 15, 0], 721.4214, 1066.667],
};

test.each(Object.entries(RECORDED))(
  '%s has its recorded bounds, area and volume',
  async (name, [min, max, area, volume]) => expectMeasures(measure(await pointsOf(name)), { min, max, area, volume }),
);

test.each(['spot.obj', 'plate_holes.STL', 'utah_teapot.stl', 'fuze_ascii.ply', 'sphere_vnormals_bbe.ply'])(
  '%s is closed',
  async (name) => expect(new Set(edgeUses(await pointsOf(name)))).toEqual(new Set([2])),
);

test('the sponge fills (20/27)³ of its cube', async () => {
  const { volume, min, max } = measure(await pointsOf('mengerSponge3.glb'));
  expect(volume / (max[0] - min[0]) ** 3).toBeCloseTo((20 / 27) ** 3, 5);
});

test('the engine is the same with Draco as without', async () => {
  const [draco, plain] = [
    measure(await pointsOf('2CylinderEngine.gltf')),
    measure(await pointsOf('2CylinderEngine.glb')),
  ];
  expect([...draco.min, ...draco.max]).toEqual(near([...plain.min, ...plain.max], 0));
  expect([draco.area / plain.area, draco.volume / plain.volume]).toEqual(near([1, 1], 2));
});

test('every part of the car faces out, the mirrored ones too', async () => {
  const mesh = await meshOf(filesOf('car.glb'));
  const points = corners(mesh);
  for (const { first, count } of mesh.parts)
    expect(measure(points.slice(first, first + count)).volume).toBeGreaterThan(0);
});

test('the ten instanced unit cubes grow from scale 1 to 2', async () => {
  const volumes = Array.from({ length: 10 }, (_, i) => (1 + i / 9) ** 3);
  expect(measure(await pointsOf('GpuInstancesMetadata.gltf')).volume).toBeCloseTo(
    volumes.reduce((a, b) => a + b),
    1,
  );
});

test.each(['concave_polygon.obj', 'wallhole.obj'])('the polygons of %s keep their area', async (name) => {
  const rows = new TextDecoder()
    .decode(bytesOf(name))
    .replace(/\\\r?\n/g, ' ')
    .split('\n')
    .map((line) => line.trim().split(/\s+/));
  const values = (keyword) => rows.filter((row) => row[0] === keyword).map((row) => row.slice(1).map(parseFloat));
  const vertices = values('v').map((vertex) => new Vector3(...vertex));
  const vectorArea = (face) =>
    face.reduce(
      (sum, index, i) => sum.add(vertices[face.at(i - 1) - 1].clone().cross(vertices[index - 1])),
      new Vector3(),
    );
  const area = values('f').reduce((sum, face) => sum + vectorArea(face).length() / 2, 0);

  const points = await pointsOf(name);
  expect(measure(points).area / area).toBeCloseTo(1, 5);
  expect(Math.max(...edgeUses(points))).toBe(2);
});

test('the engine keeps its 29 shapes once, and joins the primitives of four', async () => {
  const [{ parts, instances }] = (await readAssembly(filesOf('2CylinderEngine.glb'))).meshes;
  expect([parts.length, new Set(parts.map(({ solid }) => solid)).size, instances.length]).toEqual([34, 29, 67]);
});

test.each(['2CylinderEngine.glb', 'regr01.obj'])('the solids of %s are found again from patches', async (name) => {
  const [{ positions, normals, indices, parts }] = (await readAssembly(filesOf(name))).meshes;
  // Each part is split by the way that its triangles face, and nothing says which patches belong together.
  const patches = parts.flatMap(({ first, count, solid }) => {
    const triangles = Array.from({ length: count / 3 }, (_, i) => [
      ...indices.subarray(first + 3 * i, first + 3 * i + 3),
    ]);
    return groupBy(triangles, ([vertex]) =>
      normals
        .subarray(3 * vertex, 3 * vertex + 3)
        .map(Math.round)
        .join(),
    ).map((alike) => {
      const own = Float32Array.from(
        alike.flat().flatMap((vertex) => [...positions.subarray(3 * vertex, 3 * vertex + 3)]),
      );
      return { positions: own, indices: sequence(own.length / 3), shape: {}, solid };
    });
  });
  const found = findSolids(patches).map((solid) => [...new Set(solid.map((patch) => patch.solid))]);
  expect(found).toEqual([...new Set(parts.map(({ solid }) => solid))].map((solid) => [solid]));
});

test.each(['Fox.glb', 'RobotExpressive.glb'])('%s stands as it does in three.js', async (name) => {
  const bytes = bytesOf(`animated/${name}`);
  // Node cannot decode textures.
  const loader = new GLTFLoader().register(() => ({ name: 'plain', loadTexture: async () => null }));
  const { scene } = await loader.parseAsync(bytes.buffer, '');
  scene.updateMatrixWorld();
  const { min, max } = new Box3().setFromObject(scene, true);
  const actual = measure(corners(await meshOf({ [name]: bytes })));
  expect([...actual.min, ...actual.max]).toEqual(near([...min, ...max], 3));
});
