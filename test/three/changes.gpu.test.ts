// A scene that changes while it is clipped, and what is left when it no longer is.
import * as THREE from 'three/webgpu';
import { expect, test, vi } from 'vitest';
import { block, BLUE, frontCamera, GREEN, plane, RED, unlit, useThree } from './support.ts';

const stage = await useThree();

/** A red block of which the left half is kept, in a group that is clipped. */
async function halved(options = {}) {
  const tools = await stage(options);
  const mesh = block();
  const model = new THREE.Group().add(mesh);
  const scene = new THREE.Scene().add(model);
  const clipping = await tools.clip(model, { planes: [plane(-1, 0, 0, 0), plane(0, 0, -1, 0)] });
  return {
    ...tools,
    mesh,
    model,
    scene,
    clipping,
    area: async (color = RED) => (await tools.shoot(scene)).area(color),
  };
}

/** The buffers and textures that are made from now on and not destroyed. */
function watchMemory(device) {
  const live = new Set();
  for (const method of ['createBuffer', 'createTexture']) {
    const create = device[method].bind(device);
    vi.spyOn(device, method).mockImplementation((descriptor) => {
      const made = create(descriptor);
      const destroy = made.destroy.bind(made);
      made.destroy = () => void (live.delete(made), destroy());
      live.add(made);
      return made;
    });
  }
  return live;
}
const ours = (live) => [...live].map(({ label }) => label).filter((label) => label.startsWith('webgpu-clip'));

test('objects move through the planes, hide, and leave their layer', async () => {
  const { mesh, model, area } = await halved();
  for (const [x, expected] of [
    [0, 2],
    [-1, 4],
    [0.5, 1],
    [1.5, 0],
    [0, 2],
  ]) {
    model.position.x = x;
    expect(await area()).toBe(expected);
  }
  mesh.position.z = -2;
  expect(await area()).toBe(2);
  mesh.position.set(-1.5, 0, -2);
  expect(await area()).toBe(3);
  mesh.position.set(0, 0, 0);
  model.visible = false;
  expect(await area()).toBe(0);
  model.visible = true;
  mesh.layers.set(3);
  expect(await area()).toBe(0);
});

test('planes come and go', async () => {
  const { clipping, area } = await halved();
  clipping.planes.push(plane(0, 1, 0, 0));
  expect(await area()).toBe(1);
  clipping.planes = Array.from({ length: 64 }, (_, i) => plane(Math.cos(i / 10.186), Math.sin(i / 10.186), 0, 0.9));
  expect(await area()).toBeCloseTo(Math.PI * 0.81, 1);
  clipping.planes = [];
  expect(await area()).toBe(4);
  clipping.clipIntersection = true;
  expect(await area()).toBe(4);
});

test('objects that are added are clipped, and those that are removed are whole', async () => {
  const { mesh, model, scene, area } = await halved();
  const added = block(unlit(0x00ff00));
  model.add(new THREE.Group().add(added));
  model.remove(mesh);
  expect(await area(GREEN)).toBe(2);
  scene.attach(added);
  expect(await area(GREEN)).toBe(4);
  expect(Object.hasOwn(added, 'raycast')).toBe(false);
});

test('geometry changes: needsUpdate, new attributes, indices, draw range, and another geometry', async () => {
  const { mesh, model, area } = await halved();
  const twin = model.add(mesh.clone()).children[1];
  expect(await area()).toBe(2);
  mesh.geometry.scale(2, 1, 1);
  expect(await area()).toBe(4);
  expect(
    new THREE.Raycaster(new THREE.Vector3(-1.5, 0, 5), new THREE.Vector3(0, 0, -1)).intersectObject(twin)[0].plane,
  ).toBe(1);
  model.remove(twin);

  mesh.geometry = new THREE.PlaneGeometry(2, 2, 1, 2).translate(0, 0, -1);
  mesh.material = unlit('white', { vertexColors: true });
  for (const color of [GREEN, BLUE]) {
    mesh.geometry.setAttribute(
      'color',
      new THREE.Uint8BufferAttribute(
        Array(6)
          .fill([...color, 255])
          .flat(),
        4,
        true,
      ),
    );
    expect(await area(color)).toBe(2);
  }
  mesh.geometry.setDrawRange(0, 6);
  expect(await area(BLUE)).toBe(1);
  mesh.geometry.index.array.fill(0);
  mesh.geometry.index.needsUpdate = true;
  expect(await area(BLUE)).toBe(0);
  mesh.geometry = new THREE.BufferGeometry();
  expect(await area(BLUE)).toBe(0);
});

test('two clippings share a geometry and a material with an object that is not clipped', async () => {
  const { mesh, scene, clip, clipping, area } = await halved();
  const [other, whole] = [mesh.clone(), mesh.clone()];
  [mesh, other, whole].forEach((each, i) => {
    each.scale.y = 0.5;
    each.position.y = 1.5 - i;
  });
  scene.add(other, whole);
  await clip(other, { planes: [plane(1, 0, 0, -0.5)] });
  expect(await area()).toBe(1 + 0.5 + 2);
  clipping.dispose();
  expect(await area()).toBe(2 + 0.5 + 2);
});

test('a model 5,000,000 units away is cut as one at the origin', async () => {
  const { renderer, model, scene, clipping, shoot } = await halved();
  const camera = frontCamera();
  renderer.highPrecision = true;
  model.position.x = camera.position.x = 5e6 + 0.1;
  clipping.planes[0].constant = 5e6 + 0.35;
  expect((await shoot(scene, camera)).area(RED)).toBe(2.5);
});

test('onBeforeRender is called once a frame, on the mesh and with its geometry', async () => {
  const { renderer, mesh, scene, shoot } = await halved();
  mesh.onBeforeRender = vi.fn();
  const camera = frontCamera();
  await renderer.compileAsync(scene, camera);
  mesh.onBeforeRender.mockClear();
  await shoot(scene, camera);
  const { contexts, calls } = mesh.onBeforeRender.mock;
  expect([calls.length, contexts[0] === mesh, calls[0][3] === mesh.geometry]).toEqual([1, true, true]);
});

test('a frame reads nothing back, and with the planes at rest it runs no compute pass', async () => {
  const { device, renderer, scene, clipping, area } = await halved();
  await area();
  const passes = vi.spyOn(GPUCommandEncoder.prototype, 'beginComputePass');
  const maps = vi.spyOn(GPUBuffer.prototype, 'mapAsync');
  const made = ['createBuffer', 'createRenderPipeline', 'createBindGroup'].map((name) => vi.spyOn(device, name));
  const camera = frontCamera();
  camera.position.x = 0.5;
  renderer.render(scene, camera);
  expect(passes).toHaveBeenCalledTimes(0);
  clipping.planes[0].constant = 0.1;
  renderer.render(scene, camera);
  expect(passes).toHaveBeenCalledTimes(1);
  for (const spy of [maps, ...made]) expect(spy).not.toHaveBeenCalled();
});

test('a cut that outgrows its buffers is complete in that frame', async () => {
  const { mesh, clipping, area } = await halved();
  mesh.geometry = new THREE.BoxGeometry(2, 2, 2, 1, 600, 1);
  clipping.planes = [plane(0, 1, 0, 0)];
  expect(await area()).toBe(2);
  clipping.planes = [plane(1, 0, 0, 0.5), plane(-1, 0, 0, 0.25), plane(0, 0, -1, 0)];
  expect(await area()).toBe(1.5);
});

test.each([true, false])('dispose restores everything and leaves no memory, stencil %s', async (stencilBuffer) => {
  const { device, renderer, clip, shoot } = await stage({ stencilBuffer });
  const mesh = block(Array(6).fill(unlit(0xff0000)));
  const scene = new THREE.Scene().add(mesh);
  await shoot(scene);
  const names = () => [mesh, mesh.material[0], renderer, renderer.backend].map((each) => Object.keys(each));
  const before = [JSON.stringify(scene), names().slice(1)];
  const live = watchMemory(device);
  const sizes = [];
  for (let round = 0; round < 3; round++) {
    const clipping = await clip(scene, { planes: [plane(-1, 0, 0, 0), plane(0, 0, -1, 0)] });
    expect((await shoot(scene)).area(RED)).toBe(2);
    expect(ours(live)).not.toEqual([]);
    clipping.dispose();
    clipping.dispose();
    expect(ours(live)).toEqual([]);
    expect((await shoot(scene)).area(RED)).toBe(4);
    sizes.push(live.size);
  }
  // r184 keeps the camera's uniforms for the kind of target that a mask is.
  const kept = Number(THREE.REVISION === '184' && !stencilBuffer);
  expect(sizes).toEqual([kept, kept, kept]);
  expect([JSON.stringify(scene), names().slice(1)]).toEqual(before);
  expect(Object.hasOwn(mesh, 'raycast')).toBe(false);
});

test('only objects that a plane crosses have a cut, and a removed object takes no memory', async () => {
  const { device, clip, shoot } = await stage();
  const live = watchMemory(device);
  const { geometry, material } = block();
  const scene = new THREE.Scene();
  for (let i = 0; i < 9; i++) scene.add(new THREE.Mesh(geometry, material).translateZ(-3 * i + 6));
  const { planes } = await clip(scene, { planes: [plane(0, 0, -1, 0)] });
  const count = (name) => ours(live).filter((label) => label === `webgpu-clip ${name}`).length;
  for (const z of [6, 3, 0]) {
    planes[0].constant = z;
    await shoot(scene);
    expect([count('indices'), count('drawnVertices')]).toEqual([1, 1]);
  }
  scene.clear();
  expect([count('indices'), count('drawnVertices')]).toEqual([0, 0]);
});

test('dispose within a frame waits for its end', async () => {
  const { mesh, clipping, area } = await halved();
  mesh.onAfterRender = () => clipping.dispose();
  expect(await area()).toBe(2);
  expect(await area()).toBe(4);
});

test('many small meshes are cut in one pass and capped in few draws, also as they come, move and change', async () => {
  const { clip, shoot } = await stage();
  const [scene, material] = [new THREE.Scene(), unlit(0xff0000)];
  function addTile() {
    const i = scene.children.length;
    const tile = new THREE.Mesh(new THREE.BoxGeometry(0.25, 0.25, 1 + i / 64), material);
    tile.position.set((i % 8) / 2 - 1.75, Math.floor(i / 8) / 2 - 1.75, 0);
    scene.add(tile);
  }
  for (let i = 0; i < 32; i++) addTile();
  const { planes } = await clip(scene, { planes: [plane(0, 0, -1, 0)] });
  await shoot(scene);
  const passes = vi.spyOn(GPUCommandEncoder.prototype, 'beginComputePass');
  const fans = vi.spyOn(GPURenderPassEncoder.prototype, 'drawIndirect');
  async function tilesAndPasses() {
    passes.mockClear();
    planes[0].constant += 0.001;
    return [(await shoot(scene)).area(RED) * 16, passes.mock.calls.length];
  }
  expect([...(await tilesAndPasses()), fans.mock.calls.length]).toEqual([32, 1, 3]);

  for (let i = 0; i < 32; i++) {
    addTile();
    if (i % 4 === 3) await tilesAndPasses();
  }
  expect(await tilesAndPasses()).toEqual([64, 1]);

  const [moved, grown, flattened, shrunk] = scene.children;
  moved.position.z = 2;
  grown.geometry.scale(2, 1, 1);
  flattened.scale.z = 0;
  shrunk.scale.setScalar(0);
  expect((await tilesAndPasses())[0]).toBe(63);
  scene.remove(...scene.children.slice(4, 60));
  expect((await tilesAndPasses())[0]).toBe(7);
});

test('meshes that share an assembly keep their faces when mirrored, and their caps 5,000,000 units away', async () => {
  const { renderer, clip, shoot } = await stage();
  const [left, right] = [block(), block()];
  const [scene, camera] = [new THREE.Scene().add(left, right), frontCamera()];
  left.scale.set(-0.25, 1, 1);
  right.scale.set(0.25, 1, 1);
  renderer.highPrecision = true;
  const clipping = await clip(scene, { planes: [plane(0, -1, 0, 0), plane(0, 0, -1, 1.5)], caps: unlit(0x00ff00) });
  for (const x of [0, 5e6 + 0.1]) {
    [left.position.x, camera.position.x, right.position.x] = [x - 0.75, x, x + 0.625];
    clipping.planes[1].constant = 1.5;
    expect((await shoot(scene, camera)).area(RED)).toBe(1);
    clipping.planes[1].constant = 0;
    const picture = await shoot(scene, camera);
    expect([picture.area(GREEN), picture.area(RED)]).toEqual([1, 0]);
  }
});
