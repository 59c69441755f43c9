import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { color, mrt, normalView, output, pass, reflector, vec4 } from 'three/tsl';
import * as THREE from 'three/webgpu';
import { describe, expect, test } from 'vitest';
import {
  BLACK,
  block,
  BLUE,
  frontCamera,
  GREEN,
  half,
  litScene,
  obliqueCamera,
  plane,
  RED,
  sceneOf,
  unlit,
  useThree,
} from './support.ts';

const stage = await useThree();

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

  test.each(['logarithmicDepthBuffer', 'reversedDepthBuffer'])('with a %s', async (depth) => {
    // The device that three.js requests has the feature for a stencil beside reversed depth.
    const { clip, shoot } = await stage({ ...options, [depth]: true, device: undefined });
    const scene = sceneOf(block());
    await clip(scene, { planes: half(), caps: unlit(0x00ff00) });
    expect((await shoot(scene, obliqueCamera())).at(0, 0)).toEqual(GREEN);
  });

  test('in a viewport, and from the side of each camera of an array', async () => {
    const { renderer, clip, shoot } = await stage(options);
    const scene = sceneOf(block());
    await clip(scene, { planes: [...half(), plane(0, 0, 1, 0.5)], caps: unlit(0x00ff00) });
    const { viewport } = renderer.getRenderTarget();
    viewport.set(64, 0, 64, 32);
    expect((await shoot(scene)).area(GREEN)).toBe(0.5);

    viewport.set(0, 0, 128, 128);
    const cameras = [1, -1].map((side, i) => {
      const camera = new THREE.PerspectiveCamera(40, 0.5, 1, 20);
      camera.position.z = 10 * side;
      camera.lookAt(0, 0, 0);
      camera.updateMatrixWorld();
      return Object.assign(camera, { viewport: new THREE.Vector4(64 * i, 0, 64, 128) });
    });
    const picture = await shoot(scene, new THREE.ArrayCamera(cameras));
    expect([picture.at(-1, 0), picture.at(1, 0)]).toEqual([GREEN, GREEN]);
  });

  test('glass has caps of glass', async () => {
    const { clip, shoot } = await stage(options);
    const glass = block(new THREE.MeshPhysicalMaterial({ transmission: 1, roughness: 0, color: 0x00ff00 }));
    await clip(glass, { planes: half() });
    const picture = await shoot(litScene().add(glass, block(unlit('white')).translateZ(-4).translateX(1)));
    expect(picture.at(0.5, 0).map((value) => value > 200)).toEqual([false, true, false]);
    expect(picture.at(-0.5, 0)[1]).toBeLessThan(200);
  });
});

test('post-processing gets the colours and normals of caps', async () => {
  const { renderer, clip, read } = await stage();
  const scene = sceneOf(block());
  await clip(scene, { planes: half(), caps: unlit(0x00ff00) });
  const scenePass = pass(scene, frontCamera());
  scenePass.setMRT(mrt({ output, normal: normalView }));
  const sum = scenePass.getTextureNode('output').add(scenePass.getTextureNode('normal').mul(vec4(1, 1, 1, 0)));
  new THREE.RenderPipeline(renderer, sum).render();
  expect((await read()).area([0, 255, 255])).toBe(4);
});

test('open meshes that do not fit together keep their own caps', async () => {
  const { clip, shoot } = await stage();
  const tube = (x, hex) =>
    new THREE.Mesh(new THREE.CylinderGeometry(0.5, 0.5, 2, 16, 1, true).translate(x, 0, 0), unlit(hex));
  const scene = sceneOf(tube(-1, 0xff0000), tube(1, 0x00ff00));
  await clip(scene, { planes: half() });
  const picture = await shoot(scene);
  expect([picture.area(RED), picture.area(GREEN)]).toEqual([2, 2]);
});

test('sibling meshes that leave one hole are still capped as one solid', async () => {
  const { clip, shoot } = await stage();
  const pieces = [
    [0, 18],
    [18, 12],
  ].map(([start, count], i) => {
    const piece = block(unlit(i ? 0x00ff00 : 0xff0000));
    piece.geometry.setDrawRange(start, count);
    return piece;
  });
  const scene = sceneOf(...pieces);
  await clip(scene, { planes: half() });
  expect((await shoot(scene)).area(RED)).toBe(4);
});

test('an effect that draws objects with its own material draws their caps with it', async () => {
  const { renderer, clip, shoot } = await stage({ stencilBuffer: false });
  const [scene, effect] = [sceneOf(block()), unlit(0x0000ff)];
  await clip(scene, { planes: half() });
  renderer.setRenderObjectFunction((...args) => renderer.renderObject(...args.with(4, effect)));
  expect((await shoot(scene)).area(BLUE)).toBe(4);
});

test('a mirror shows the cap that faces it', async () => {
  const { clip, shoot } = await stage({ stencilBuffer: false });
  const [mesh, reflection] = [block(), reflector()];
  const mirror = new THREE.Mesh(
    new THREE.PlaneGeometry(20, 20),
    new THREE.MeshBasicNodeMaterial({ colorNode: reflection }),
  );
  mirror.add(reflection.target).translateZ(-3);
  await clip(mesh, { planes: [plane(0, 0, 1, 0)], caps: unlit(0x00ff00) });
  const isCap = (pixel) => pixel.join() === GREEN.join();
  expect((await shoot(sceneOf(mesh), obliqueCamera())).count(isCap)).toBe(0);
  expect((await shoot(sceneOf(mesh, mirror), obliqueCamera())).count(isCap)).toBeGreaterThan(100);
});
