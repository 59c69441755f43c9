// What caps look like, and where they show, under all kinds of material, pass and depth buffer.
import { attribute, color, float, mix, positionLocal, toonOutlinePass, uint, uv, vec3, vec4 } from 'three/tsl';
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
  OWN_DEVICE,
  plane,
  RED,
  sceneOf,
  unlit,
  useThree,
} from './support.ts';

const stage = await useThree();
const textureOf = (...colors) =>
  Object.assign(new THREE.DataTexture(Uint8Array.from(colors.flatMap((rgb) => [...rgb, 255])), colors.length, 1), {
    needsUpdate: true,
  });

function withAttribute(mesh, name, attribute) {
  mesh.geometry.setAttribute(name, attribute);
  return mesh;
}

class Tinted extends THREE.MeshBasicNodeMaterial {
  #tint;

  constructor({ tint }) {
    super();
    this.#tint = tint;
  }

  get tint() {
    return this.#tint;
  }

  setupOutgoingLight() {
    return color(this.#tint);
  }
}

class Painted extends THREE.MeshBasicMaterial {
  constructor({ paint }) {
    super({ color: paint });
  }
}

describe.each([
  ['with a stencil', {}],
  ['without a stencil', { stencilBuffer: false }],
])('%s', (_, options) => {
  test.each([
    ['a map', () => block(unlit('white', { map: textureOf(GREEN) })), GREEN],
    ['a map times a colour', () => block(unlit(0x00ffff, { map: textureOf([255, 0, 255]) })), BLUE],
    [
      'its own place in a palette',
      () =>
        withAttribute(
          block(unlit('white', { map: textureOf(RED, BLUE) })),
          'uv',
          new THREE.Float32BufferAttribute(Array(48).fill(0.8), 2),
        ),
      BLUE,
    ],
    [
      'a colorNode',
      () => block(new THREE.MeshBasicNodeMaterial({ colorNode: mix(vec3(0, 1, 0), vec3(1), uv().x.floor()) })),
      GREEN,
    ],
    [
      'vertex colours',
      () =>
        withAttribute(
          block(unlit('white', { vertexColors: true })),
          'color',
          new THREE.Uint8BufferAttribute(Array(24).fill(BLUE).flat(), 3, true),
        ),
      BLUE,
    ],
    ['a subclass with private fields', () => block(new Tinted({ tint: 0x00ff00 })), GREEN],
    ['a classic subclass whose constructor needs an argument', () => block(new Painted({ paint: 0x0000ff })), BLUE],
  ])('a cap has the colour of %s', async (_, create, expected) => {
    const { clip, shoot } = await stage(options);
    const scene = sceneOf(create());
    await clip(scene, { planes: half() });
    expect((await shoot(scene)).area(expected)).toBe(4);
  });

  test('a tube is capped with a ring, whatever the material makes of its colour', async () => {
    const { clip, shoot } = await stage(options);
    const ring = new THREE.Mesh(new THREE.TorusGeometry(1, 0.5, 32, 48), new THREE.MeshNormalMaterial());
    const scene = sceneOf(ring);
    const clipping = await clip(ring, { planes: [...half(), plane(0, 0, 1, 0.01)] });
    const area = async () => (await shoot(scene)).count((pixel) => pixel.some(Boolean)) / 1024;
    expect(await area()).toBeCloseTo(2 * Math.PI, 1);
    clipping.caps = new THREE.NodeMaterial();
    clipping.caps.fragmentNode = vec4(0, 1, 0, 1);
    expect(await area()).toBeCloseTo(2 * Math.PI, 1);
    scene.overrideMaterial = new THREE.MeshNormalMaterial();
    expect(await area()).toBeCloseTo(2 * Math.PI, 1);
  });

  test.each([
    ['plain', {}],
    ['logarithmic', { logarithmicDepthBuffer: true }],
    ['reversed', { reversedDepthBuffer: true }],
  ])('with %s depth a cap wins in its plane, and does not show through a wall', async (_, depth) => {
    for (const camera of [frontCamera(), obliqueCamera()]) {
      const { clip, shoot } = await stage({ ...options, ...depth, ...OWN_DEVICE });
      const [mesh, wall] = [block(), new THREE.Mesh(new THREE.PlaneGeometry(7, 7, 3, 3), unlit(0x0000ff))];
      const scene = sceneOf(mesh, wall);
      const { planes } = await clip(mesh, { planes: half(), caps: unlit(0x00ff00) });
      for (const tilt of [0, 0.5]) {
        wall.position.set(0, 0, 0);
        wall.rotation.set(tilt, -tilt / 2, 0);
        wall.getWorldDirection(planes[0].normal).negate();
        const capped = async (shift) => {
          wall.position.copy(planes[0].normal).multiplyScalar(-shift);
          return (await shoot(scene, camera)).area(GREEN);
        };
        const whole = await capped(-0.5);
        expect(whole).toBeGreaterThan(1);
        for (wall.renderOrder of [-1, 1]) expect([await capped(0), await capped(0.03)]).toEqual([whole, 0]);
      }
    }
  });

  test('an occlusion query counts what remains, caps included', async () => {
    const { renderer, clip, shoot } = await stage(options);
    const [mesh, wall, asker] = [block(), block(unlit(0x0000ff)).translateZ(4), block().translateZ(-5).translateX(2.5)];
    Object.assign(mesh, { occlusionTest: true, renderOrder: 1 });
    const scene = sceneOf(mesh, wall, asker);
    const { planes } = await clip(mesh, { planes: half(), caps: unlit(0x00ff00) });
    const camera = frontCamera();
    let occluded;
    asker.onBeforeRender = () => (occluded = !!renderer.isOccluded(mesh));
    for (const [covered, constant, expected] of [
      [false, 0, [4, false]],
      [true, 0, [0, true]],
      [false, 2, [0, false]],
      [false, -2, [0, true]],
    ]) {
      wall.visible = covered;
      planes[0].constant = constant;
      for (let frame = 0; frame < 4; frame++) await shoot(scene, camera);
      expect([(await shoot(scene, camera)).area(GREEN), occluded]).toEqual(expected);
    }
  });
});

test('a cap has the mean of a map, and follows it', async () => {
  const { clip, shoot } = await stage();
  const mesh = block(unlit('white', { map: textureOf(RED, BLUE, RED, BLUE) }));
  const scene = sceneOf(mesh);
  await clip(scene, { planes: half() });
  const [red, green, blue] = (await shoot(scene)).at(0, 0);
  expect([Math.abs(red - blue) < 100, green]).toEqual([true, 0]);
  mesh.material.map = textureOf(GREEN);
  expect((await shoot(scene)).area(GREEN)).toBe(4);
});

test("a colorNode goes on inside the solid, in the mesh's space, and bumps stay on the surface", async () => {
  const { clip, shoot } = await stage();
  const colorNode = mix(vec3(1, 0, 0), vec3(0, 1, 0), positionLocal.x.step(0.5));
  const material = new THREE.MeshStandardNodeMaterial({ colorNode });
  const [mesh, small] = [
    block(material.clone()),
    new THREE.Mesh(new THREE.BoxGeometry(2, 2, 1).translate(0, 0, -0.5), material),
  ];
  Object.assign(mesh.material, { normalNode: vec3(1, 0, 0), normalMap: textureOf(RED) });
  await clip(mesh, { planes: half() });
  const [picture, expected] = [
    await shoot(litScene().add(mesh.translateX(-1))),
    await shoot(litScene().add(small.translateX(-1))),
  ];
  expect(picture.unlike(expected)).toBe(0);
});

test('blending carries over', async () => {
  const { clip, shoot } = await stage();
  const mesh = block(unlit(0xff0000, { blending: THREE.AdditiveBlending, transparent: true }));
  await clip(mesh, { planes: half() });
  expect((await shoot(sceneOf(mesh, block(unlit(0x00ff00)).translateZ(-4)))).area([255, 255, 0])).toBe(4);
});

test('a function chooses the caps of each mesh, for pictures and rays', async () => {
  const { clip, shoot } = await stage();
  const [solid, room, painted] = [-1.5, 0, 1.5].map((x) => block().translateX(x));
  const scene = sceneOf(solid, room, painted);
  for (const mesh of scene.children) mesh.scale.x = 0.5;
  room.userData.hollow = true;
  await clip(scene, { planes: half(), caps: (mesh) => (mesh === painted ? unlit(0x00ff00) : !mesh.userData.hollow) });
  const picture = await shoot(scene);
  expect([-1.5, 0, 1.5].map((x) => picture.at(x, 0))).toEqual([RED, BLACK, GREEN]);
  const hits = () =>
    new THREE.Raycaster(new THREE.Vector3(0, 0, 5), new THREE.Vector3(0, 0, -1)).intersectObject(scene);
  expect(hits()).toEqual([]);
  room.userData.hollow = false;
  expect([hits().length, (await shoot(scene)).at(0, 0)]).toEqual([1, RED]);
});

test("under toonOutlinePass a cap has the mesh's colour", async () => {
  const { renderer, clip, read } = await stage();
  const material = new THREE.MeshToonNodeMaterial({ color: 'orange' });
  const [mesh, small] = [
    block(material),
    new THREE.Mesh(new THREE.BoxGeometry(2, 2, 1).translate(0, 0, -0.5), material),
  ];
  await clip(mesh, { planes: half() });
  const pictures = [];
  for (const each of [mesh, small]) {
    new THREE.RenderPipeline(renderer, toonOutlinePass(litScene().add(each), obliqueCamera())).render();
    pictures.push(await read());
  }
  expect(pictures[0].at(0, 0)[0]).toBeGreaterThan(100);
  expect(pictures[0].unlike(pictures[1])).toBeLessThan(60);
});

test('integers are not interpolated, and keep every bit', async () => {
  const { clip, shoot } = await stage();
  const geometry = new THREE.PlaneGeometry(2, 2).toNonIndexed();
  geometry.setAttribute('id', new THREE.Uint32BufferAttribute([10, 200, 200, 0xff102030, 10, 10], 1));
  geometry.setAttribute('sign', new THREE.Int32BufferAttribute(Array(6).fill(-1), 1));
  const bytes = [0, 8, 16].map((shift) => float(attribute('id', 'uint').shiftRight(uint(shift)).bitAnd(uint(255))));
  const colorNode = vec3(...bytes)
    .div(-255)
    .mul(float(attribute('sign', 'int')));
  const scene = sceneOf(new THREE.Mesh(geometry, new THREE.MeshBasicNodeMaterial({ colorNode })));
  await clip(scene, { planes: [plane(1, 0, 0, 0.5), plane(-1, 0, 0, 0.5)] });
  const picture = await shoot(scene);
  expect(picture.area([10, 0, 0])).toBeCloseTo(1, 1);
  expect(picture.area([10, 0, 0]) + picture.area([0x30, 0x20, 0x10])).toBe(2);
});

test('the cap of a solid follows which of its primitives are visible', async () => {
  const { clip, shoot } = await stage();
  const build = () => {
    const grouped = block([unlit(0xff0000), unlit(0x00ff00), ...Array(4).fill(unlit(0x0000ff))]);
    const faces = grouped.geometry.groups.map(({ start, count, materialIndex }) => {
      const face = block(grouped.material[materialIndex].clone());
      face.geometry.setDrawRange(start, count);
      return face;
    });
    return [grouped, new THREE.Group().add(...faces)];
  };
  const [grouped, siblings] = build();
  const without = build();
  without[0].geometry.groups.splice(0, 3);
  without[1].remove(...without[1].children.slice(0, 3));
  for (const each of [grouped, siblings, ...without]) await clip(each, { planes: half() });

  for (const model of [grouped, siblings]) expect((await shoot(sceneOf(model))).area(RED)).toBe(4);
  grouped.material[2] = grouped.material[2].clone();
  for (const each of [...grouped.material.slice(0, 3), ...siblings.children.slice(0, 3)]) each.visible = false;
  for (const [i, model] of [grouped, siblings].entries()) {
    const expected = await shoot(sceneOf(without[i]), obliqueCamera());
    expect((await shoot(sceneOf(model), obliqueCamera())).unlike(expected)).toBe(0);
  }
});
