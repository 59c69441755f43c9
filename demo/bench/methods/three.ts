import * as THREE from 'three/webgpu';
import { clip } from 'webgpu-clip/three';
import { toGeometry } from '../meshes/geometry.js';
import { AMBIENT, BACKGROUND, LIGHT, SURFACE_COLOR } from '../scene/look.js';
import { HEIGHT, type Scene, WIDTH } from '../scene/scene.js';
import { type Method, showing, type Trial } from './method.js';

interface Setup {
  renderer: THREE.WebGPURenderer;
  world: THREE.Scene;
  /** It is in `world`. */
  mesh: THREE.Mesh;
  /** They move before each frame. */
  planes: THREE.Plane[];
}

/** Lights under which the stock Lambert material, which divides by π, shades as surface.wgsl does. */
function litWorld(): THREE.Scene {
  const sun = new THREE.DirectionalLight('white', Math.PI * (1 - AMBIENT));
  sun.position.set(...LIGHT);
  const world = new THREE.Scene().add(sun, new THREE.AmbientLight('white', Math.PI * AMBIENT));
  world.background = new THREE.Color(...BACKGROUND);
  return world;
}

async function rendering(device: GPUDevice, scene: Scene, addClipping: (setup: Setup) => unknown): Promise<Trial> {
  const renderer = await new THREE.WebGPURenderer({ device }).init();
  const target = new THREE.RenderTarget(WIDTH, HEIGHT);
  renderer.setRenderTarget(target);
  const material = new THREE.MeshLambertMaterial({ color: new THREE.Color(...SURFACE_COLOR), side: THREE.DoubleSide });
  const planes = scene.planesAt(0).map(() => new THREE.Plane());
  const mesh = new THREE.Mesh(toGeometry(scene.mesh), material);
  const world = litWorld().add(mesh);
  await addClipping({ renderer, world, mesh, planes });
  return {
    step(phase) {
      scene.planesAt(phase).forEach((plane, i) => planes[i].setComponents(...plane));
      renderer.render(world, scene.cameraAt(phase));
    },
    async picture() {
      const pixels = await renderer.readRenderTargetPixelsAsync(target, 0, 0, WIDTH, HEIGHT);
      return new ImageData(Uint8ClampedArray.from(pixels), WIDTH);
    },
    stop: () => renderer.dispose(),
  };
}

/** three.js's own clipping: clip distances for up to 8 planes where the device has them, otherwise `discard`. */
export const clippingGroup = (scene: Scene): Method => ({
  name: 'three.js ClippingGroup',
  scene,
  shows: showing(scene, 'open'),
  wants: ['clip-distances'],
  start: (device) =>
    rendering(device, scene, ({ world, mesh, planes }) => {
      const group = new THREE.ClippingGroup().add(mesh);
      group.clippingPlanes = planes;
      world.add(group);
    }),
});

/** Without caps, since `ClippingGroup` has none. */
export const threeClipper = (scene: Scene): Method => ({
  name: 'webgpu-clip/three',
  scene,
  shows: showing(scene, 'open'),
  wants: ['timestamp-query'],
  start: (device) =>
    rendering(device, scene, ({ renderer, mesh, planes }) => clip(renderer, mesh, { planes, caps: false })),
});
