import { Vector3 } from 'three';
import { ensure } from '../arrays.js';
import { DistinctRows } from '../mesh/rows.js';
import { boxOf, rimOf, type Surface } from './surface.js';

/** All the stretches of rim along which the same patches end. */
export interface Seam {
  /** In rising order. A seam of one patch is an open border. */
  patches: number[];
  /** A rough measure, good for comparing seams. */
  length: number;
}

/** Places count as one within this share of the largest coordinate: some steps of a 32-bit float. */
const RESOLUTION = 2 ** -20;

/** Directions count as one within about a radian over this. */
const DIRECTION_STEPS = 32;

/** Of a line's two directions, the one towards this is taken. No edge of a usual model is square to it. */
const SKEW = new Vector3(1, Math.E, Math.PI);

/**
 * Finds where patches end, and with which others, in time proportional to the number of triangles.
 *
 * An edge is known by its two tips, each a place and a direction. Where a patch's rim runs straight on, two of its tips
 * are equal and cancel. So rims meet even if they are divided differently, as at a T-junction.
 */
export function findSeams(patches: Surface[]): Seam[] {
  const { min, max } = boxOf(patches);
  const reach = Math.max(...max, ...min.negate()) || 1;
  const step = 2 ** Math.ceil(Math.log2(reach)) * RESOLUTION;
  const rims = patches.map((patch) => rimOf(patch, step));
  const capacity = rims.reduce((sum, rim) => sum + rim.length / 3, 0);

  // A tip moves from seam to seam as the patches that have it turn up. Seams form a tree, whose root has no patch.
  const tree = [{ parent: 0, patch: -1, length: 0 }];
  const tips = new DistinctRows(6, capacity);
  const seamOf = new Uint32Array(capacity);
  const lengthOf = new Float32Array(capacity);
  const [ends, direction] = [[new Vector3(), new Vector3()], new Vector3()];
  rims.forEach((rim, patch) => {
    const branches = new Map<number, number>();
    const branch = (parent: number): number =>
      ensure(branches, parent, () => tree.push({ parent, patch, length: 0 }) - 1);
    for (let i = 0; i < rim.length; i += 6) {
      const length = direction.subVectors(ends[0].fromArray(rim, i), ends[1].fromArray(rim, i + 3)).length();
      direction
        .setLength(direction.dot(SKEW) < 0 ? -DIRECTION_STEPS : DIRECTION_STEPS)
        .round()
        .toArray(tips.row, 3);
      for (const end of ends) {
        end.toArray(tips.row);
        const tip = tips.add();
        const seam = tree[seamOf[tip]];
        seamOf[tip] = seam.patch === patch ? seam.parent : branch(seamOf[tip]);
        lengthOf[tip] = Math.max(lengthOf[tip], length / 2);
      }
    }
  });
  for (let tip = 0; tip < tips.count; tip++) tree[seamOf[tip]].length += lengthOf[tip];

  return tree
    .filter(({ patch, length }) => patch >= 0 && length > 0)
    .map((leaf) => {
      const patches = [];
      for (let node = leaf; node !== tree[0]; node = tree[node.parent]) patches.push(node.patch);
      return { patches: patches.reverse(), length: leaf.length };
    });
}
