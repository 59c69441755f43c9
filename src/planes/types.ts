import type { Matrix } from '../base/matrix.js';

/** `[a, b, c, d]`, which keeps `a·x + b·y + c·z + d ≥ 0`. It need not be normalised. */
export type Plane = ArrayLike<number>;

export interface EncodeOptions {
  /** 0 to 64 planes, in the space that `model` maps into. */
  planes?: readonly Plane[];
  /** Default: identity. */
  model?: Matrix;
  /** If given, geometry is also clipped to its view volume. */
  viewProjection?: Matrix;
  /** The view volume's near side. Default `'zero-to-one'`. */
  depthMode?: 'zero-to-one' | 'negative-one-to-one';
  /** `'inside'` (default) keeps what all planes keep, `'outside'` the rest. */
  keep?: 'inside' | 'outside';
  /** Records the work even if nothing changed. Pass it after dropping an encoder without submitting it. */
  force?: boolean;
  /** `false` leaves out the near and far planes of the view volume, as `DEPTH_CLAMP` does. Default `true`. */
  depthClip?: boolean;
}
