import { assemble } from '../../files/mesh/assemble.js';
import type { Model } from '../../files/model.js';
import { bodyOf, type Body } from '../../files/source.js';
import { fromHex, toLinear } from '../math/color.js';
import { gearmotor, type SamplePart } from './gearmotor.js';

function toBody({ name, color, solid }: SamplePart): Body {
  // The lathe's axis becomes x, so that the machine lies on its side.
  const values = solid.flatMap(([x, y, z]) => [z, x, y]);
  const indices = Uint32Array.from(solid.keys());
  return bodyOf(name, [{ topology: 'triangle-list', positions: { values, indices }, tint: toLinear(fromHex(color)) }]);
}

/** The model that the page starts with. */
export function sampleModel(): Model {
  return assemble(gearmotor().map(toBody), { name: 'Planetary gearmotor', up: 'y', unit: 'mm' });
}
