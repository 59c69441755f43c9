// Runs in a page for loaded.models.test.ts.
import { MeshoptDecoder } from 'three/addons/libs/meshopt_decoder.module.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import * as THREE from 'three/webgpu';
import { clip } from 'webgpu-clip/three';

const SIZE = 512;

/** Cuts a glTF, as it is some way into its first animation, through its middle, and counts the pixels in which the pictures differ. */
export async function compare(base64) {
  const { buffer } = Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));
  const { scene: model, animations } = await new GLTFLoader().setMeshoptDecoder(MeshoptDecoder).parseAsync(buffer, '');
  const mixer = new THREE.AnimationMixer(model);
  for (const animation of animations.slice(0, 1)) mixer.clipAction(animation).play();
  mixer.setTime(0.4);
  model.traverse((object) => object.morphTargetInfluences?.fill(0.5));
  model.updateMatrixWorld(true);
  const { center, radius } = new THREE.Box3().setFromObject(model).getBoundingSphere(new THREE.Sphere());
  const camera = new THREE.PerspectiveCamera(35, 1, radius, radius * 6);
  camera.position.set(1, 1.2, 2.5).multiplyScalar(radius).add(center);
  camera.lookAt(center);
  const sun = new THREE.DirectionalLight('white', 2);
  sun.position.set(1, 3, 2);
  const planes = [
    new THREE.Plane().setFromNormalAndCoplanarPoint(new THREE.Vector3(-0.02, -0.03, -1).normalize(), center),
  ];
  const group = Object.assign(new THREE.ClippingGroup(), { clippingPlanes: planes }).add(model);
  const scene = new THREE.Scene().add(group, sun, new THREE.AmbientLight('white', 1));

  const renderer = await new THREE.WebGPURenderer().init();
  const target = new THREE.RenderTarget(SIZE, SIZE, { stencilBuffer: true });
  renderer.setRenderTarget(target);
  const shoot = () => {
    renderer.render(scene, camera);
    return renderer.readRenderTargetPixelsAsync(target, 0, 0, SIZE, SIZE);
  };
  const unlike = (a, b) => new Set([...a.keys()].filter((i) => Math.abs(a[i] - b[i]) > 12).map((i) => i >> 2)).size;

  const expected = await shoot();
  group.enabled = false;
  const whole = await shoot();
  const clipping = await clip(renderer, model, { planes, caps: false });
  const open = await shoot();
  clipping.caps = new THREE.MeshBasicMaterial({ color: 'magenta' });
  const capped = await shoot();
  const fallbacks = clipping.fallbacks.map(({ reason }) => reason);
  clipping.dispose();
  await renderer.dispose();
  return { cut: unlike(whole, expected), wrong: unlike(open, expected), caps: unlike(capped, open), fallbacks };
}
