import * as THREE from 'three/webgpu';
import { clip } from 'webgpu-clip/three';
import { toGeometry } from '../meshes/geometry.js';
import { AMBIENT, BACKGROUND, LIGHT, SURFACE_COLOR } from '../scene/look.js';
import { HEIGHT, type Scene, WIDTH } from '../scene/scene.js';
import { type Method, showing, type Trial } from './method.js';

/** Without `create`, its mesh is drawn as one object. */
type ThreeScene = Scene & { create?(): THREE.Object3D };

interface Setup {
  renderer: THREE.WebGPURenderer;
  world: THREE.Scene;
  /** It is in `world`. */
  model: THREE.Object3D;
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

function oneMesh({ mesh }: Scene): THREE.Mesh {
  const material = new THREE.MeshLambertMaterial({ color: new THREE.Color(...SURFACE_COLOR), side: THREE.DoubleSide });
  return new THREE.Mesh(toGeometry(mesh), material);
}

async function rendering(
  device: GPUDevice,
  scene: ThreeScene,
  addClipping: (setup: Setup) => unknown,
  stencilBuffer = false,
): Promise<Trial> {
  const renderer = await new THREE.WebGPURenderer({ device }).init();
  const target = new THREE.RenderTarget(WIDTH, HEIGHT, { stencilBuffer });
  renderer.setRenderTarget(target);
  const planes = scene.planesAt(0).map(() => new THREE.Plane());
  const model = scene.create?.() ?? oneMesh(scene);
  const world = litWorld().add(model);
  await addClipping({ renderer, world, model, planes });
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
export const clippingGroup = (scene: ThreeScene): Method => ({
  name: 'three.js ClippingGroup',
  scene,
  shows: showing(scene, 'open'),
  wants: ['clip-distances'],
  start: (device) =>
    rendering(device, scene, ({ world, model, planes }) => {
      const group = new THREE.ClippingGroup().add(model);
      group.clippingPlanes = planes;
      world.add(group);
    }),
});

/** A pass that has no stencil gets its caps through a mask. */
export const threeClipper = (scene: ThreeScene, caps?: 'caps in a stencil' | 'caps through a mask'): Method => ({
  name: caps ? `webgpu-clip/three, ${caps}` : 'webgpu-clip/three',
  scene,
  shows: showing(scene, caps ? 'capped' : 'open'),
  wants: ['timestamp-query'],
  start(device) {
    const addClipping = ({ renderer, model, planes }: Setup): unknown =>
      clip(renderer, model, { planes, caps: !!caps });
    return rendering(device, scene, addClipping, caps === 'caps in a stencil');
  },
});
