import { BACKGROUND } from '../scene/look.js';

/** A channel may differ by this much: interpolating a normal in two steps, at the cut and at the pixel, rounds it. */
const CHANNEL_TOLERANCE = 8;

/** The share of pixels that may differ by more. Methods round a cut's edge apart, and break ties of depth apart. */
const SHARE_TOLERANCE = 0.005;

type Pixels = Pick<ImageData, 'data'>;

/** `differing` is a share of the pixels that either picture covers. Two empty pictures prove nothing, and differ. */
export function comparePictures(a: Pixels, b: Pixels): { differing: number; same: boolean } {
  const background = BACKGROUND.map((value) => 255 * value);
  const apart = (p: ArrayLike<number>, i: number, q: ArrayLike<number>, j: number): boolean =>
    Math.max(Math.abs(p[i] - q[j]), Math.abs(p[i + 1] - q[j + 1]), Math.abs(p[i + 2] - q[j + 2])) > CHANNEL_TOLERANCE;
  let covered = 0;
  let different = 0;
  for (let i = 0; i < a.data.length; i += 4) {
    if (!apart(a.data, i, background, 0) && !apart(b.data, i, background, 0)) continue;
    covered++;
    if (apart(a.data, i, b.data, i)) different++;
  }
  const differing = covered ? different / covered : 1;
  return { differing, same: differing <= SHARE_TOLERANCE };
}
