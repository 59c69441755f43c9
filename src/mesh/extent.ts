import { HIGH, longestSide } from '../base/boxes.js';

/** What the CPU knows of where some geometry lies. */
export interface Extent {
  /** Null when positions come from a GPU buffer. */
  readonly box: Float32Array | null;
  /** Subtracted from positions before use. It is not zero only for small geometry far away, where that is exact. */
  readonly origin: readonly number[];
  /** The least and greatest w of any position. */
  readonly wRange: readonly number[];
}

/** How many times its size a box must lie from zero to count as far. */
const FAR = 16;

export function originOf(box: Float32Array): number[] {
  return [0, 1, 2].map((k) => {
    const centre = Math.fround((box[k] + box[k + HIGH]) / 2);
    return longestSide(box) * FAR < Math.abs(centre) ? centre : 0;
  });
}
