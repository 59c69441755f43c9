import type { Part } from '../mesh/types.js';

/** What remains of a mesh, in the cut's space, with no unused vertex. */
export interface Geometry<Integers = unknown> {
  /** xyz, or xyzw for `space: 'clip'`. */
  positions: Float32Array;
  indices: Uint32Array;
  /** Packed. An integer attribute is a `Uint32Array` or an `Int32Array`, which `Integers` can declare. */
  attributes: Integers & Record<string, Float32Array>;
  /** Where each of the mesh's parts, or of the assembly's instances, lies in `indices`. */
  parts: Part[];
}
