import { pass } from 'three/tsl';
import * as THREE from 'three/webgpu';
import { expect, test } from 'vitest';
import { clip } from 'webgpu-clip/three';
import { block, complaints, frontCamera, plane, RED, useThree } from './support.ts';

const stage = await useThree();
const planes = () => [plane(-1, 0, 0, 0)];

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
    [[renderer, block(), { planes: [], caps: () => 'red' }], 'caps gave red for Mesh'],
    [[renderer, block(), { planes: [], signal: {} }], 'signal must be an AbortSignal'],
    [[renderer, block(), { planes: [], clipIntersection: 1 }], 'clipIntersection is 1'],
  ];
  for (const [args, message] of cases) await expect(clip(...args)).rejects.toThrow(`clip: ${message}`);
});

test('a renderer on WebGL is refused', async () => {
  const renderer = new THREE.WebGPURenderer({ forceWebGL: true });
  await expect(clip(renderer, block(), { planes: planes() })).rejects.toThrow('renderer runs on WebGL');
  await renderer.dispose();
});

test('a drawing pipeline that batches meshes is refused, and named when it is set later', async () => {
  const { renderer, clip, shoot } = await stage();
  const scene = new THREE.Scene().add(block());
  await clip(scene, { planes: planes() });
  renderer.drawingPipeline = Object.assign(renderer.drawingPipeline ?? {}, { isMeshletDrawingPipeline: true });
  await shoot(scene);
  expect(complaints()).toEqual([expect.stringContaining('renderer.drawingPipeline draws meshlets')]);
  await expect(clip(block(), { planes: planes() })).rejects.toThrow('renderer.drawingPipeline draws meshlets');
});

test.each([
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

test('settings that turn bad are reported once, and leave a RenderPipeline working', async () => {
  const { renderer, clip, read } = await stage();
  const scene = new THREE.Scene().add(block());
  const clipping = await clip(scene, { planes: planes() });
  const pipeline = new THREE.RenderPipeline(renderer, pass(scene, frontCamera()));
  async function area() {
    await new Promise(requestAnimationFrame);
    pipeline.render();
    return (await read()).area(RED);
  }
  clipping.planes[0].constant = Infinity;
  expect([await area(), await area()]).toEqual([0, 0]);
  expect(complaints()).toEqual([expect.stringContaining('clip: planes[0][3] is Infinity')]);

  clipping.planes[0].constant = 0.5;
  clipping.caps = () => JSON.parse('{');
  expect(await area()).toBe(3);
  expect(complaints()).toEqual([expect.stringContaining('SyntaxError')]);
});

test('what the application throws within a render reaches it, and the next frame is right', async () => {
  const { clip, shoot } = await stage();
  const mesh = block();
  const scene = new THREE.Scene().add(mesh);
  await clip(scene, { planes: [...planes(), plane(0, 0, -1, 0)] });
  mesh.onBeforeRender = () => JSON.parse('{');
  await expect(shoot(scene)).rejects.toThrow(SyntaxError);
  delete mesh.onBeforeRender;
  expect((await shoot(scene)).area(RED)).toBe(2);
});

test('an object is in one clipping at a time', async () => {
  const { clip } = await stage();
  const mesh = block();
  const [parent, other] = [new THREE.Group().add(mesh), new THREE.Group()];
  const first = await clip(mesh, { planes: planes() });
  await clip(other, { planes: planes() });
  await expect(clip(parent, { planes: planes() })).rejects.toThrow('Mesh is in another clipping already');
  expect(() => other.add(mesh)).toThrow('Mesh is in another clipping already');
  expect(() => other.attach(parent)).toThrow('Mesh is in another clipping already');
  expect([mesh.parent, other.children]).toEqual([parent, []]);
  first.dispose();
  await expect(clip(parent.add(mesh), { planes: planes() })).resolves.toMatchObject({ caps: true });
});
