import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { color, pass } from 'three/tsl';
import * as THREE from 'three/webgpu';
import { describe, expect, test } from 'vitest';
import {
  BLACK,
  block,
  BLUE,
  frontCamera,
  GREEN,
  litScene,
  obliqueCamera,
  plane,
  RED,
  unlit,
  useThree,
} from './support.ts';

const stage = await useThree();
const half = () => [plane(0, 0, -1, 0)];
const sceneOf = (...objects) => new THREE.Scene().add(...objects);

describe.each([
  ['with a stencil', {}],
  ['without a stencil', { stencilBuffer: false }],
])('%s', (_, options) => {
  test('a ring gets a cap with a hole, in the frame in which the plane moves', async () => {
    const { clip, shoot } = await stage(options);
    const ring = new THREE.Mesh(new THREE.TorusGeometry(1, 0.5, 64, 96), unlit(0xff0000));
    const { planes } = await clip(ring, { planes: half(), caps: unlit(0x00ff00) });
    const scene = sceneOf(ring);
    for (const height of [0, 0.3, -0.4]) {
      planes[0].constant = height;
      const picture = await shoot(scene);
      expect(picture.area(GREEN)).toBeCloseTo(4 * Math.PI * Math.sqrt(0.25 - height ** 2), 1);
      expect(picture.at(0, 0)).toEqual(BLACK);
    }
  });

  test.each([1, -1])('a capped block is lit like a smaller block, at scale %i', async (mirror) => {
    const { clip, shoot } = await stage(options);
    const material = new THREE.MeshStandardMaterial({ color: 'orange', roughness: 0.6 });
    const [whole, small] = [block(material), block(material)];
    whole.scale.x = mirror;
    small.scale.setScalar(0.5);
    small.position.setScalar(-0.5);
    await clip(whole, { planes: [plane(-1, 0, 0, 0), plane(0, -1, 0, 0), plane(0, 0, -1, 0)] });
    const picture = await shoot(litScene().add(whole), obliqueCamera());
    expect(picture.count(([red]) => red > 0)).toBeGreaterThan(700);
    expect(picture.unlike(await shoot(litScene().add(small), obliqueCamera()))).toBeLessThan(6);
  });

  test('clipIntersection caps the notch', async () => {
    const { clip, shoot } = await stage(options);
    const mesh = block();
    const planes = [plane(-1, 0, 0, 0), plane(0, -1, 0, 0.5), plane(0, 0, -1, 0)];
    await clip(mesh, { planes, clipIntersection: true, caps: unlit(0x00ff00) });
    const picture = await shoot(sceneOf(mesh));
    expect([picture.area(GREEN), picture.area(RED)]).toEqual([0.5, 3.5]);
  });

  test('each mesh is capped in its own colour, behind what is nearer', async () => {
    const { clip, shoot } = await stage(options);
    const [left, right, bar] = [0xff0000, 0x00ff00, 0x0000ff].map((hex) => block(unlit(hex)));
    left.position.x = -1;
    right.position.x = 1;
    bar.scale.set(2, 0.25, 0.25);
    bar.position.z = 3;
    const model = new THREE.Group().add(left, right);
    await clip(model, { planes: half() });
    const scene = sceneOf(model, bar);
    const picture = await shoot(scene);
    expect([RED, GREEN, BLUE].map((each) => picture.area(each))).toEqual([3, 3, 2]);
    left.material.color.set(0x0000ff);
    expect((await shoot(scene)).area(BLUE)).toBe(5);
  });

  test('a bolt shows in the block that it overlaps', async () => {
    const { clip, shoot } = await stage(options);
    const bolt = new THREE.Mesh(new THREE.BoxGeometry(1, 1, 1.5), unlit(0x00ff00));
    const model = new THREE.Group().add(bolt, block());
    await clip(model, { planes: [plane(0.1, 0.2, -1, 0)] });
    const scene = sceneOf(model);
    for (const z of [-0.2, 0.2]) {
      bolt.position.z = z;
      expect((await shoot(scene)).area(GREEN)).toBe(1);
    }
  });

  test('material groups, and sibling meshes as glTF has them, are capped as one solid', async () => {
    const { clip, shoot } = await stage(options);
    const grouped = block(Array.from({ length: 6 }, () => unlit(0xff0000)));
    const faces = grouped.geometry.groups.map(({ start, count }) => {
      const geometry = grouped.geometry.clone();
      geometry.setDrawRange(start, count);
      return new THREE.Mesh(geometry, unlit(0xff0000));
    });
    for (const model of [grouped, new THREE.Group().add(...faces)]) {
      await clip(model, { planes: half(), caps: unlit(0x00ff00) });
      expect((await shoot(sceneOf(model))).area(GREEN)).toBe(4);
    }
  });

  test('a see-through cap is blended once, where shells overlap too', async () => {
    const { clip, shoot } = await stage(options);
    const shells = [-0.5, 0.5].map((x) => new THREE.BoxGeometry(2, 2, 2).translate(x, 0, 0));
    const mesh = new THREE.Mesh(mergeGeometries(shells), unlit(0xff0000, { transparent: true, opacity: 0.2 }));
    await clip(mesh, { planes: half() });
    expect((await shoot(sceneOf(mesh))).area([51, 0, 0])).toBe(6);
  });

  test('caps can be switched and given a node material, which is left as it was', async () => {
    const { clip, shoot } = await stage(options);
    const scene = sceneOf(block());
    const clipping = await clip(scene, { planes: half(), caps: false });
    expect((await shoot(scene)).area(BLACK)).toBe(16);
    clipping.caps = true;
    expect((await shoot(scene)).area(RED)).toBe(4);
    clipping.caps = new THREE.MeshBasicNodeMaterial({ colorNode: color(0, 0, 1) });
    const before = { ...clipping.caps };
    expect((await shoot(scene)).area(BLUE)).toBe(4);
    expect(clipping.caps).toMatchObject(before);
  });

  test("the scene's overrideMaterial covers caps too", async () => {
    const { clip, shoot } = await stage(options);
    const scene = Object.assign(sceneOf(block()), { overrideMaterial: unlit(0x0000ff) });
    await clip(scene, { planes: half() });
    expect((await shoot(scene)).area(BLUE)).toBe(4);
  });

  test('antialiasing leaves no crack between cap and surface', async () => {
    const { clip, shoot } = await stage({ ...options, samples: 4 });
    const ball = new THREE.Mesh(new THREE.SphereGeometry(1.8), unlit(0xff0000));
    await clip(ball, { planes: [plane(0.2, 0.1, -1, 1)] });
    const picture = await shoot(sceneOf(ball));
    const inside = (i) => Math.hypot((i % 128) - 64, (i >> 7) - 64) < 54;
    expect(picture.count(([red], i) => inside(i) && red < 255)).toBe(0);
    expect(picture.count(([red]) => red > 0 && red < 255)).toBeGreaterThan(20);
  });

  test('with logarithmic depth', async () => {
    const { clip, shoot } = await stage({ ...options, logarithmicDepthBuffer: true });
    const scene = sceneOf(block());
    await clip(scene, { planes: half(), caps: unlit(0x00ff00) });
    expect((await shoot(scene, obliqueCamera())).at(0, 0)).toEqual(GREEN);
  });
});

test('caps show through a post-processing pass', async () => {
  const { renderer, clip, read } = await stage();
  const scene = sceneOf(block());
  await clip(scene, { planes: half(), caps: unlit(0x00ff00) });
  new THREE.RenderPipeline(renderer, pass(scene, frontCamera())).render();
  expect((await read()).area(GREEN)).toBe(4);
});
