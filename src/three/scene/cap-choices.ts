import type { Material, Mesh } from 'three/webgpu';
import { isCapChoice, type Settings } from '../cuts/region.js';
import { describe } from '../renderer/calls.js';

/** The function that made a mesh's material, for functions that make a new one at each call. */
const makers = new WeakMap<Material, Settings['caps']>();

/** What `caps` says of a mesh now. `previous` is what it said last time. */
export function capChoiceFor(mesh: Mesh, caps: Settings['caps'], previous: boolean | Material): boolean | Material {
  if (typeof caps !== 'function') return caps;
  const choice = caps(mesh) ?? false;
  if (!isCapChoice(choice)) {
    throw new TypeError(`clip: caps gave ${String(choice)} for ${describe(mesh)}, not a boolean or a material`);
  }
  if (typeof choice === 'boolean' || choice === previous) return choice;
  // A material that is new in every frame would have its uniforms made in every frame, so the first is kept.
  if (typeof previous === 'object' && makers.get(previous) === caps) return previous;
  if (caps(mesh) !== choice) makers.set(choice, caps);
  return choice;
}
