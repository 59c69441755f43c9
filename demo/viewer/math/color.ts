/** Red, green and blue from 0 to 1. */
export type Color = [number, number, number];

/** As in surface.wgsl. */
const GAMMA = 2.2;

export const fromHex = (hex: number): Color => [16, 8, 0].map((shift) => ((hex >> shift) & 255) / 255) as Color;

export const toLinear = (color: Color): Color => color.map((value) => value ** GAMMA) as Color;

export const toDisplay = (linear: Color): Color => linear.map((value) => value ** (1 / GAMMA)) as Color;

export const isGrey = (color: Color): boolean => Math.max(...color) - Math.min(...color) < 0.02;

export const mix = (color: Color, other: Color, share: number): Color =>
  color.map((value, channel) => value + (other[channel] - value) * share) as Color;

export const lighten = (color: Color, share: number): Color => mix(color, [1, 1, 1], share);

export const toCss = (color: Color): string => `rgb(${color.map((value) => Math.round(value * 255)).join(' ')})`;
