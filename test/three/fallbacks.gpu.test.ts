// What cannot be cut is clipped as three.js's own ClippingGroup does it.
import { Line2 } from 'three/addons/lines/webgpu/Line2.js';
import { LineGeometry } from 'three/addons/lines/LineGeometry.js';
import { bufferAttribute, float, Fn, positionLocal, vec3, vertexIndex } from 'three/tsl';
import * as THREE from 'three/webgpu';
import { expect, test } from 'vitest';
import { block, BLUE, checker, complaints, GREEN, litScene, plane, RED, sceneOf, unlit, useThree } from './support.ts';

// three.js notes once for all its renderers whether there are clip distances.
const { features } = await navigator.gpu.requestAdapter();
const stage = await useThree({ requiredFeatures: [...features].filter((name) => name === 'clip-distances') });
const planes = () => [plane(-1, 0, 0, 0.25), plane(0, 0, -1, 1.5)];
const noded = (nodes) => block(new THREE.MeshBasicNodeMaterial({ color: 'red', ...nodes }));
const stripes = Float32Array.from({ length: 72 }, (_, i) => (i % 5) / 4);

test.each([
  ['it is a Sprite', () => new THREE.Sprite()],
  [
    'its geometry is instanced',
    () =>
      new Line2(new LineGeometry().setPositions([-1, -1, 0, 1, 1, 0]), new THREE.Line2NodeMaterial({ linewidth: 9 })),
  ],
  ['it is drawn 2 times', () => Object.assign(block(), { count: 2 })],
  [
    'its material has a displacementMap',
    () => block(new THREE.MeshPhongMaterial({ displacementMap: checker(), displacementScale: 0.2 })),
  ],
  ['its material has a positionNode', () => noded({ positionNode: positionLocal.add(vec3(0.5, 0, 0)) })],
  [
    'its material reads vertexIndex',
    () => noded({ colorNode: Fn(() => vec3(float(vertexIndex).div(24).toVarying()))() }),
  ],
  [
    'its material reads a vertex buffer that is not in its geometry',
    () => noded({ colorNode: bufferAttribute(new THREE.BufferAttribute(stripes, 3)) }),
  ],
  [
    'an attribute is written on the GPU',
    () => {
      const mesh = block();
      mesh.geometry.setAttribute('uv', new THREE.StorageBufferAttribute(24, 2));
      return mesh;
    },
  ],
])('an object is clipped by pixel, and the rest is cut, if %s', async (reason, create) => {
  const { clip, shoot } = await stage();
  const [odd, fine] = [create(), block(unlit(0x00ff00)).translateY(2.5).translateZ(1)];
  const group = Object.assign(new THREE.ClippingGroup(), { clippingPlanes: planes() });
  const scene = litScene().add(group.add(odd));
  const expected = await shoot(scene);
  group.enabled = false;
  expect((await shoot(scene)).unlike(expected)).toBeGreaterThan(100);

  const clipping = await clip(group.add(fine), { planes: planes(), caps: unlit(0x0000ff) });
  for (let frame = 0; frame < 2; frame++) {
    const picture = await shoot(scene);
    expect([picture.area(BLUE), picture.unlike(expected)]).toEqual([0.625, 640]);
    expect(clipping.fallbacks).toEqual([{ object: odd, reason }]);
  }
});

test('fallbacks follow the scene, and so do their shadows and hits', async () => {
  const { renderer, clip, shoot } = await stage();
  renderer.shadowMap.enabled = true;
  const mesh = Object.assign(noded({}), { castShadow: true });
  const sun = Object.assign(new THREE.DirectionalLight('white', 9), { castShadow: true }).translateY(-1).translateZ(9);
  const wall = new THREE.Mesh(new THREE.PlaneGeometry(9, 9), new THREE.MeshLambertMaterial());
  wall.translateZ(-5).receiveShadow = true;
  const scene = sceneOf(mesh, sun, wall);
  const clipping = await clip(mesh, { planes: planes() });
  const cut = await shoot(scene);
  expect([cut.area(RED), clipping.fallbacks]).toEqual([2.5, []]);

  Object.assign(mesh.material, { positionNode: positionLocal, needsUpdate: true });
  expect(clipping.fallbacks).toEqual([{ object: mesh, reason: 'its material has a positionNode' }]);
  expect((await shoot(scene)).unlike(cut)).toBeLessThan(80);
  const hitsAt = (x) =>
    new THREE.Raycaster(new THREE.Vector3(x, 0.3, 5), new THREE.Vector3(0, 0, -1)).intersectObject(mesh);
  expect([hitsAt(0).length, hitsAt(0.5).length]).toEqual([1, 0]);

  Object.assign(mesh.material, { positionNode: null, needsUpdate: true });
  mesh.geometry.attributes.position.setX(23, NaN).needsUpdate = true;
  await shoot(scene);
  expect(clipping.fallbacks[0].reason).toContain('NaN');
  mesh.geometry.attributes.position.setX(23, -1).needsUpdate = true;
  expect([(await shoot(scene)).unlike(cut), clipping.fallbacks]).toEqual([0, []]);
});

test('a BundleGroup follows the planes, though it was recorded before', async () => {
  const { clip, shoot } = await stage();
  const mesh = block();
  const scene = sceneOf(new THREE.BundleGroup().add(mesh));
  await shoot(scene);
  const clipping = await clip(mesh, { planes: planes() });
  expect(clipping.fallbacks).toEqual([{ object: mesh, reason: 'it is in a BundleGroup' }]);
  for (const x of [0.25, 0.5]) {
    clipping.planes[0].constant = x;
    expect((await shoot(scene)).area(RED)).toBe(2 + 2 * x);
  }
  clipping.dispose();
  expect((await shoot(scene)).area(RED)).toBe(4);
});

/** As a version of three.js would behave that no longer calls a method through its owner. */
function bypass(owner, name) {
  const stock = Object.getPrototypeOf(owner)[name];
  Object.defineProperty(owner, name, { get: () => stock, set() {}, configurable: true });
}

test.each([
  ['renderObject', (renderer) => renderer],
  ['beginRender', (renderer) => renderer.backend],
  ['finishRender', (renderer) => renderer.backend],
  ['draw', (renderer) => renderer.backend],
])('if %s is never called, that is said, and all is clipped by pixel', async (name, ownerIn) => {
  const { renderer, clip, shoot } = await stage();
  const scene = sceneOf(block());
  const clipping = await clip(scene, { planes: planes(), caps: unlit(0x00ff00) });
  bypass(ownerIn(renderer), name);
  expect((await shoot(scene)).area(RED)).toBeLessThanOrEqual(2.5);
  const picture = await shoot(scene);
  expect([picture.area(RED), picture.area(GREEN)]).toEqual([2.5, 0]);
  expect(clipping.fallbacks).toEqual([{ object: scene.children[0], reason: expect.stringContaining(name) }]);
  expect(complaints()).toEqual([expect.stringMatching(`${name}, so objects are clipped by pixel`)]);
});
