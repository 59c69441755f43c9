// How a clipping starts and ends within an application.
import * as THREE from 'three/webgpu';
import { expect, test, vi } from 'vitest';
import { block, checker, frontCamera, GREEN, litScene, plane, RED, sceneOf, unlit, useThree } from './support.ts';

const stage = await useThree();
const planes = () => [plane(-1, 0, 0, 0), plane(0, 0, -1, 0)];

test('aborting a pending clip frees the object at once, and aborting later disposes', async () => {
  const { clip, shoot } = await stage();
  const scene = sceneOf(block());
  const [first, second] = [new AbortController(), new AbortController()];
  const pending = clip(scene, { planes: planes(), signal: first.signal });
  first.abort();
  const next = clip(scene, { planes: planes(), signal: second.signal });
  await expect(pending).rejects.toMatchObject({ name: 'AbortError' });
  await next;
  expect((await shoot(scene)).area(RED)).toBe(2);
  second.abort();
  expect((await shoot(scene)).area(RED)).toBe(4);
  await expect(clip(scene, { planes: planes(), signal: second.signal })).rejects.toBe(second.signal.reason);
});

test.each([true, false])('after compileAsync the first cut compiles nothing, stencil %s', async (stencilBuffer) => {
  const { device, renderer, clip, shoot } = await stage({ stencilBuffer });
  const bolts = new THREE.InstancedMesh(new THREE.BoxGeometry(), new THREE.MeshLambertMaterial(), 1).translateY(1.5);
  const textured = block(new THREE.MeshStandardMaterial({ map: checker() })).translateY(-2);
  const scene = litScene().add(block(unlit(0x00ff00)), bolts, textured);
  const clipping = await clip(scene, { planes: [plane(0, 0, -1, 5)] });
  await renderer.compileAsync(scene, frontCamera());
  await shoot(scene);

  const spies = ['createShaderModule', 'createRenderPipeline', 'createComputePipeline'].map((name) =>
    vi.spyOn(device, name),
  );
  clipping.planes[0].constant = 0;
  expect((await shoot(scene)).area(GREEN)).toBe(4);
  expect(spies.flatMap(({ mock }) => mock.calls.map(([{ label }]) => label))).toEqual([]);
});

test('what appears or changes its form within a frame is cut in that frame', async () => {
  const { renderer, clip, shoot, read } = await stage();
  const [first, late] = [block().translateY(1), block(unlit(0x00ff00)).translateY(-1)];
  const scene = sceneOf(first, late);
  const clipping = await clip(scene, { planes: planes() });
  const target = renderer.getRenderTarget();
  const outer = new THREE.RenderTarget(8, 8);
  late.visible = false;
  first.onAfterRender = () => {
    delete first.onAfterRender;
    late.visible = true;
    renderer.setRenderTarget(target);
    renderer.render(scene, frontCamera());
    renderer.setRenderTarget(outer);
  };
  renderer.setRenderTarget(outer);
  renderer.render(scene, frontCamera());
  renderer.setRenderTarget(target);
  expect([(await read()).area(GREEN), clipping.fallbacks]).toEqual([2, []]);

  clipping.caps = false;
  scene.overrideMaterial = unlit(0x00ff00, { wireframe: true });
  const wires = await shoot(scene);
  expect(wires.area(GREEN)).toBeGreaterThan(0.2);
  expect(wires.count((pixel, i) => i % 128 > 64 && pixel.some(Boolean))).toBe(0);
});
