import { checkFinite } from '../base/check.js';

/** Muted hues a golden angle apart, so that neighbouring parts differ. */
function paletteColor(part: number): number[] {
  return [0, 1, 2].map((k) => 0.6 + 0.3 * Math.cos(0.4 + part * 2.39996 - (k * 2 * Math.PI) / 3));
}

/** RGBA for each part, padded to `length` texels. */
export function texelsOf(
  what: string,
  colors: ArrayLike<number> | undefined,
  parts: number,
  length: number,
): Float32Array<ArrayBuffer> {
  if (colors !== undefined) {
    if (colors?.length !== 3 && colors?.length !== parts * 3) {
      throw new RangeError(`${what} has ${colors?.length} numbers, but ${parts} parts need ${parts * 3}, or 3 for all`);
    }
    checkFinite(what, colors);
  }
  const texels = new Float32Array(length * 4);
  for (let part = 0; part < parts; part++) {
    texels.set(colors ? [0, 1, 2].map((k) => colors[(part * 3 + k) % colors.length]) : paletteColor(part), part * 4);
  }
  return texels;
}
