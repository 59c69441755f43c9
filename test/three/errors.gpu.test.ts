import { positionLocal } from 'three/tsl';
import * as THREE from 'three/webgpu';
import { expect, test } from 'vitest';
import { clip } from 'webgpu-clip/three';
import { block, checker, GREEN, plane, RED, unlit, useThree } from './support.ts';

const stage = await useThree();
const planes = () => [plane(-1, 0, 0, 0)];
const box = () => new THREE.BoxGeometry(2, 2, 2);

function changed(change) {
  const mesh = block();
  change(mesh);
  return mesh;
}

test('bad arguments are named', async () => {
  const { renderer } = await stage();
  const cases = [
    [[{}, block(), { planes: [] }], 'renderer must be a WebGPURenderer'],
    [[renderer, { scene: block() }, { planes: [] }], 'object must be an Object3D'],
    [[renderer, block()], 'planes must be an array of THREE.Plane'],
    [[renderer, block(), { planes: [[1, 0, 0, 0]] }], 'planes[0] is not a THREE.Plane'],
    [[renderer, block(), { planes: [plane(1, 0, 0, NaN)] }], 'planes[0][3] is NaN'],
    [[renderer, block(), { planes: Array(65).fill(new THREE.Plane()) }], 'planes has 65 entries, but the limit is 64'],
    [[renderer, block(), { planes: [], caps: 'red' }], 'caps must be a boolean or a material'],
    [[renderer, block(), { planes: [], clipIntersection: 1 }], 'clipIntersection is 1'],
  ];
  for (const [args, message] of cases) await expect(clip(...args)).rejects.toThrow(`clip: ${message}`);
});

test('a renderer on WebGL is refused', async () => {
  const renderer = new THREE.WebGPURenderer({ forceWebGL: true });
  await expect(clip(renderer, block(), { planes: planes() })).rejects.toThrow('renderer runs on WebGL');
  await renderer.dispose();
});

test('a drawing pipeline that batches meshes is refused, also when it is set later', async () => {
  const { renderer, clip, shoot } = await stage();
  const scene = new THREE.Scene().add(block());
  await clip(scene, { planes: planes() });
  renderer.drawingPipeline = { isMeshletDrawingPipeline: true, dispose() {} };
  await expect(shoot(scene)).rejects.toThrow('renderer.drawingPipeline draws meshlets');
  await expect(clip(block(), { planes: planes() })).rejects.toThrow('renderer.drawingPipeline draws meshlets');
});

test.each([
  ['it is a SkinnedMesh', () => new THREE.SkinnedMesh(box())],
  ['it is an InstancedMesh', () => new THREE.InstancedMesh(box(), unlit('red'), 2)],
  ['it is a BatchedMesh', () => new THREE.BatchedMesh(1, 3)],
  ['it is a Sprite', () => new THREE.Sprite()],
  ['its geometry is instanced', () => new THREE.Mesh(new THREE.InstancedBufferGeometry())],
  ['it is drawn 2 times', () => Object.assign(block(), { count: 2 })],
  ['a morph target has an influence', () => Object.assign(block(), { morphTargetInfluences: [0, 0.5] })],
  ['its material has a displacementMap', () => block(new THREE.MeshPhongMaterial({ displacementMap: checker() }))],
  ['its material has a positionNode', () => block(new THREE.MeshBasicNodeMaterial({ positionNode: positionLocal }))],
  ['it is in a BundleGroup', () => new THREE.BundleGroup().add(block())],
  [
    'an attribute is written on the GPU',
    () => changed(({ geometry }) => geometry.setAttribute('uv', new THREE.StorageBufferAttribute(24, 2))),
  ],
  ['geometry.index[2] is 99', () => changed(({ geometry }) => geometry.index.setX(2, 99))],
  ['is NaN', () => changed(({ geometry }) => geometry.attributes.position.setY(2, NaN))],
])('an object is refused, and nothing changes, if %s', async (reason, create) => {
  const { renderer, shoot } = await stage();
  const [fine, odd] = [block(), create()];
  odd.traverse((each) => (each.name = 'odd'));
  const model = new THREE.Group().add(fine, odd);
  const error = await clip(renderer, model, { planes: planes() }).catch((error) => error);
  expect(error.message).toContain('"odd" cannot be clipped: ');
  expect(error.message).toContain(reason);
  expect([Object.hasOwn(renderer, 'renderObject'), Object.hasOwn(fine, 'raycast')]).toEqual([false, false]);
  expect((await shoot(new THREE.Scene().add(fine))).area(RED)).toBe(4);
});

test('what turns out unfit later is left out, and render throws once the rest is drawn', async () => {
  const { clip, shoot, read } = await stage();
  const scene = new THREE.Scene().add(block());
  const clipping = await clip(scene, { planes: planes() });
  const late = new THREE.InstancedMesh(box(), unlit(0x00ff00), 1);
  await expect(shoot(scene.add(late))).rejects.toThrow('it is an InstancedMesh');
  const picture = await read();
  expect([picture.area(RED), picture.area(GREEN)]).toEqual([2, 0]);

  scene.remove(late);
  clipping.planes[0].constant = Infinity;
  await expect(shoot(scene)).rejects.toThrow('clip: planes[0][3] is Infinity');
  clipping.planes[0].constant = 0.5;
  expect((await shoot(scene)).area(RED)).toBe(3);
});

test('an object is in one clipping at a time', async () => {
  const { clip } = await stage();
  const mesh = block();
  const [parent, other] = [new THREE.Group().add(mesh), new THREE.Group()];
  const first = await clip(mesh, { planes: planes() });
  await clip(other, { planes: planes() });
  await expect(clip(parent, { planes: planes() })).rejects.toThrow('Mesh is in another clipping already');
  expect(() => other.add(mesh)).toThrow('Mesh is in another clipping already');
  first.dispose();
  await expect(clip(parent.add(mesh), { planes: planes() })).resolves.toMatchObject({ caps: true });
});
