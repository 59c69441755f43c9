import { Color, SRGBColorSpace } from 'three';
import type { Vec3 } from '../../model.js';

/** The value of full brightness in a file: 1, or 255 if its values go well past 1, as some exporters' do. */
const fullBrightness = (brightest: number): number => (brightest > 2 ? 255 : 1);

const highest = (values: Float32Array): number => values.reduce((most, value) => (value > most ? value : most), 0);

/** Turns sRGB triples into linear ones, in place. NaN stays. */
export function linearize(rgb: Float32Array, full = fullBrightness(highest(rgb))): Float32Array {
  const color = new Color();
  for (let i = 0; i < rgb.length; i += 3)
    color
      .fromArray(rgb, i)
      .multiplyScalar(1 / full)
      .convertSRGBToLinear()
      .toArray(rgb, i);
  return rgb;
}

export const fromSrgb = (red: number, green: number, blue: number): Vec3 =>
  new Color().setRGB(red, green, blue, SRGBColorSpace).toArray() as Vec3;
