import * as THREE from 'three/webgpu';
import { afterEach, beforeEach, expect, onTestFinished, vi } from 'vitest';
import { clip } from 'webgpu-clip/three';
import { useDevice } from '../support/gpu.ts';

export const SIZE = 128;
export const [BLACK, RED, GREEN, BLUE] = [
  [0, 0, 0],
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
];

export const plane = (a, b, c, d) => new THREE.Plane(new THREE.Vector3(a, b, c), d).normalize();
/** Keeps what lies behind z = 0, so that `frontCamera` looks at the cut. */
export const half = () => [plane(0, 0, -1, 0)];
export const unlit = (color, options = {}) => new THREE.MeshBasicMaterial({ color, ...options });
export const block = (material = unlit(0xff0000)) => new THREE.Mesh(new THREE.BoxGeometry(2, 2, 2), material);

export const sceneOf = (...objects) => new THREE.Scene().add(...objects);

/** The renderer's own device has every feature, as in an application. */
export const OWN_DEVICE = { device: undefined };

export function checker() {
  const texels = Uint8Array.from({ length: 256 }, (_, i) => (i % 4 === 3 ? 255 : (i * 97) % 256));
  return Object.assign(new THREE.DataTexture(texels, 8, 8), { needsUpdate: true });
}

/** Looks down the z axis at the square from -2 to 2. */
export function frontCamera() {
  const camera = new THREE.OrthographicCamera(-2, 2, 2, -2, 0.1, 20);
  camera.position.z = 10;
  return camera;
}

export function obliqueCamera() {
  const camera = new THREE.PerspectiveCamera(40, 1, 0.5, 30);
  camera.position.set(3, 2.5, 5);
  camera.lookAt(0, 0, 0);
  return camera;
}

export function litScene() {
  const sun = new THREE.DirectionalLight('white', 2);
  sun.position.set(1, 3, 2);
  return new THREE.Scene().add(sun, new THREE.AmbientLight('white', 0.7));
}

class Picture {
  constructor(bytes) {
    this.bytes = bytes;
  }

  pixel(i) {
    return [...this.bytes.subarray(i * 4, i * 4 + 3)];
  }

  /** The colour at a point of what `frontCamera` sees. */
  at(x, y) {
    return this.pixel(Math.floor(((2 - y) / 4) * SIZE) * SIZE + Math.floor(((x + 2) / 4) * SIZE));
  }

  count(test) {
    let count = 0;
    for (let i = 0; i < SIZE * SIZE; i++) count += Number(test(this.pixel(i), i));
    return count;
  }

  /** The area of a colour, as `frontCamera` measures it. */
  area(color) {
    return this.count((pixel) => pixel.join() === color.join()) * (4 / SIZE) ** 2;
  }

  /** How many pixels are clearly unlike those of another. */
  unlike(other) {
    return this.count((pixel, i) => other.pixel(i).some((value, k) => Math.abs(value - pixel[k]) > 12));
  }
}

/** What was said on the console since the last call. It then does not fail the test. */
export function complaints() {
  const said = [...console.warn.mock.calls, ...console.error.mock.calls].map(String);
  for (const spy of [console.warn, console.error]) spy.mockClear();
  return said;
}

/** Gives a function that makes a renderer for one test. A validation error or a complaint of three.js fails it. */
export async function useThree(descriptor = {}) {
  const device = await useDevice(descriptor);
  beforeEach(() => void ['warn', 'error'].forEach((level) => vi.spyOn(console, level)));
  afterEach(() => {
    const said = complaints();
    vi.restoreAllMocks();
    expect(said).toEqual([]);
  });

  return async function stage({ stencilBuffer = true, samples = 0, ...parameters } = {}) {
    const renderer = await new THREE.WebGPURenderer({ device, ...parameters }).init();
    const target = new THREE.RenderTarget(SIZE, SIZE, { stencilBuffer, samples });
    renderer.setSize(SIZE, SIZE);
    renderer.setRenderTarget(target);
    const clippings = [];
    onTestFinished(async () => {
      for (const clipping of clippings) clipping.dispose();
      target.dispose();
      await renderer.dispose();
    });
    const read = async () => new Picture(await renderer.readRenderTargetPixelsAsync(target, 0, 0, SIZE, SIZE));
    return {
      device,
      renderer,
      read,
      clip: async (object, options) => clippings[clippings.push(await clip(renderer, object, options)) - 1],
      async shoot(scene, camera = frontCamera()) {
        // three.js draws shadows once for each animation frame.
        await new Promise(requestAnimationFrame);
        renderer.render(scene, camera);
        return read();
      },
    };
  };
}
