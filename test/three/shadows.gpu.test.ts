// The right shadow of a cut block is that of a smaller block.
import * as THREE from 'three/webgpu';
import { expect, test } from 'vitest';
import { block, frontCamera, obliqueCamera, plane, useThree } from './support.ts';

const stage = await useThree();

function sceneWith(mesh, Light) {
  const light = new Light('white', 3);
  Object.assign(light, { castShadow: true, decay: 0, angle: 0.4 }).position.set(0.6, 0.9, 9);
  light.shadow.mapSize.set(256, 256);
  light.shadow.bias = -0.002;
  const wall = new THREE.Mesh(new THREE.PlaneGeometry(9, 9), new THREE.MeshLambertMaterial());
  wall.position.z = -2;
  wall.receiveShadow = mesh.receiveShadow = mesh.castShadow = true;
  return new THREE.Scene().add(light, wall, mesh);
}

/** Sees the wall, and not the block in front of it. */
function wallCamera() {
  const camera = frontCamera();
  camera.position.z = -1.5;
  return camera;
}

const slab = () => [plane(0, 0, 1, 0.25), plane(0, 0, -1, 0.25), plane(-1, 0, 0, 0.5)];
const slabBlock = (material) => new THREE.Mesh(new THREE.BoxGeometry(1.5, 2, 0.5).translate(-0.25, 0, 0), material);
const dark = (picture) => picture.count(([red]) => red < 40);

test.each([
  ['DirectionalLight', 'PCFShadowMap', 'FrontSide'],
  ['DirectionalLight', 'PCFShadowMap', 'DoubleSide'],
  ['DirectionalLight', 'VSMShadowMap', 'FrontSide'],
  ['SpotLight', 'BasicShadowMap', 'FrontSide'],
  ['PointLight', 'PCFShadowMap', 'FrontSide'],
])('a slab between two caps casts a solid shadow, off screen too: %s, %s, %s', async (light, type, side) => {
  const { renderer, clip, shoot } = await stage();
  Object.assign(renderer.shadowMap, { enabled: true, type: THREE[type] });
  const material = new THREE.MeshLambertMaterial({ side: THREE[side] });
  const mesh = block(material);
  await clip(mesh, { planes: slab() });
  const [scene, reference] = [mesh, slabBlock(material)].map((each) => sceneWith(each, THREE[light]));
  for (const camera of [wallCamera(), obliqueCamera()]) {
    const [picture, expected] = [await shoot(scene, camera), await shoot(reference, camera)];
    expect(dark(expected)).toBeGreaterThan(2000);
    expect(picture.unlike(expected)).toBeLessThan(30);
  }
});

test('the shadow follows the plane in the same frame, and castShadow', async () => {
  const { renderer, clip, shoot } = await stage({ stencilBuffer: false });
  renderer.shadowMap.enabled = true;
  const mesh = block(new THREE.MeshLambertMaterial());
  const scene = sceneWith(mesh, THREE.DirectionalLight);
  scene.children[0].position.set(0, 0, 9);
  const { planes } = await clip(mesh, { planes: slab() });
  for (const x of [0.5, -0.5]) {
    planes[2].constant = x;
    const area = dark(await shoot(scene, wallCamera())) / 1024;
    expect(Math.abs(area - 2 * (1 + x))).toBeLessThan(0.3);
  }
  mesh.castShadow = false;
  expect(dark(await shoot(scene, wallCamera()))).toBe(0);
});

test('without caps the shadow is that of ClippingGroup with clipShadows', async () => {
  const { renderer, clip, shoot } = await stage();
  renderer.shadowMap.enabled = true;
  const knot = new THREE.Mesh(new THREE.TorusKnotGeometry(0.8, 0.3), new THREE.MeshLambertMaterial());
  const scene = sceneWith(knot, THREE.DirectionalLight);
  const planes = [plane(-1, 0, 0.5, 0.2)];
  const group = Object.assign(new THREE.ClippingGroup(), { clippingPlanes: planes, clipShadows: true });
  const expected = await shoot(scene.add(group.add(knot)), wallCamera());
  group.enabled = false;
  await clip(knot, { planes, caps: false });
  expect(dark(expected)).toBeGreaterThan(1000);
  expect((await shoot(scene, wallCamera())).unlike(expected)).toBeLessThan(30);
});

test('two lights with shadow maps of one size each get the caps that they see', async () => {
  const { renderer, clip, shoot } = await stage();
  renderer.shadowMap.enabled = true;
  const mesh = block(new THREE.MeshLambertMaterial());
  await clip(mesh, { planes: slab() });
  const [scene, reference] = [mesh, slabBlock(mesh.material)].map((each) => sceneWith(each, THREE.DirectionalLight));
  for (const each of [scene, reference]) {
    const second = each.children[0].clone();
    second.intensity = each.children[0].intensity = 1;
    second.position.set(-3, 0, 9);
    each.add(second.add(second.target.translateX(4)));
  }
  expect((await shoot(scene, wallCamera())).unlike(await shoot(reference, wallCamera()))).toBeLessThan(30);
});
