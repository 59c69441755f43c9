import { Color } from 'three';

/**
 * Turns sRGB triples into linear ones, in place. NaN stays.
 * @param full The value of full brightness. Default: 1, or 255 if values go well past 1, as some exporters' do.
 */
export function linearize(rgb: Float32Array, full = rgb.some((value) => value > 2) ? 255 : 1): Float32Array {
  const color = new Color();
  for (let i = 0; i < rgb.length; i += 3)
    color
      .fromArray(rgb, i)
      .multiplyScalar(1 / full)
      .convertSRGBToLinear()
      .toArray(rgb, i);
  return rgb;
}
