import { Matrix4 } from 'three';
import { assemble } from '../../files/mesh/assemble.js';
import type { Model } from '../../files/model.js';
import type { Body, Piece } from '../../files/source.js';
import { fromHex, toLinear } from '../math/color.js';
import type { Vec3 } from '../math/vec3.js';
import { gearmotor, type SamplePart } from './gearmotor.js';

/** The lathe's axis becomes x, so that the machine lies on its side. */
const laidDown = ([x, y, z]: Vec3): Vec3 => [z, x, y];

/** The copies of a part share its shape, and have a group of their own. */
function bodiesOf({ name, color, solid, centers }: SamplePart, parent: Body): Body[] {
  const positions = { values: solid.flatMap(laidDown), indices: Uint32Array.from(solid.keys()) };
  const shape: Piece[] = [{ topology: 'triangle-list', positions, tint: toLinear(fromHex(color)) }];
  if (!centers) return [{ name, parent, placements: [{ shape }] }];
  const group = { name: `${name}s`, parent, placements: [] };
  const copies = centers.map(([x, y], index) => ({
    name: `${name} ${index + 1}`,
    parent: group,
    placements: [{ shape, matrix: new Matrix4().makeTranslation(...laidDown([x, y, 0])) }],
  }));
  return [group, ...copies];
}

/** The model that the page starts with. */
export function sampleModel(): Model {
  const bodies = Object.entries(gearmotor()).flatMap(([name, parts]) => {
    const group = { name, placements: [] };
    return [group, ...parts.flatMap((part) => bodiesOf(part, group))];
  });
  return assemble(bodies, { name: 'Planetary gearmotor', up: 'y', unit: 'mm' });
}
