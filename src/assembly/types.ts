import type { Matrix } from '../base/matrix.js';

/** What `assembly.update` can change of an instance. What is left out stays. */
export interface InstanceChanges {
  /** Affine, into the assembly's space. It may scale unevenly, shear or mirror. Default: identity. */
  matrix?: Matrix;
  /** `false`: not drawn, capped, measured, read or picked. Default `true`. */
  visible?: boolean;
  /** `false`: the planes leave it whole. The view volume still cuts it. Default `true`. */
  clipped?: boolean;
}

export interface Instance extends InstanceChanges {
  /** The part of the mesh that it places. The other parts of the same `solid` come with it. */
  part: number;
}
