// For the methods that hand the cut back as arrays. All get positions alone, and prepare them before the clock starts.
import { faceted } from '../meshes/geometry.js';
import type { Triangles } from '../meshes/mesh.js';
import type { Scene } from '../scene/scene.js';
import type { Trial } from './method.js';
import { drawing } from './raster.js';

/** Times `cut`. Its last result is converted and drawn only for the picture. */
export function cutting<Result>(
  device: GPUDevice,
  scene: Scene,
  cut: (phase: number) => Result | Promise<Result>,
  toTriangles: (result: Result) => Triangles,
): Trial {
  let result: Result;
  return {
    step: async (phase) => void (result = await cut(phase)),
    picture() {
      const { step, picture } = drawing(device, scene, faceted(toTriangles(result)));
      step(0);
      return picture();
    },
  };
}
