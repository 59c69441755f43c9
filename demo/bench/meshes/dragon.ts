import { PLYLoader } from 'three/addons/loaders/PLYLoader.js';
import { normalised } from './geometry.js';
import type { BenchMesh } from './mesh.js';

/** Why the dragon cannot be had here, if it cannot. */
export const DRAGON_MISSING = import.meta.env.DEV
  ? undefined
  : 'The Stanford dragon is not ours to publish, so this site uses a generated knot of the same size. ' +
    'Run “npm start” or “npm run bench” in a checkout to measure the dragon.';

export const DRAGON_TRIANGLES = 871_414;

/** The Stanford dragon, which only the development server has. */
export async function loadDragon(): Promise<BenchMesh> {
  if (DRAGON_MISSING) throw new Error(DRAGON_MISSING);
  const geometry = await new PLYLoader().loadAsync('/bench/dragon.ply');
  return normalised('dragon', {
    positions: geometry.getAttribute('position').array as Float32Array,
    indices: geometry.index!.array as Uint32Array,
  });
}
