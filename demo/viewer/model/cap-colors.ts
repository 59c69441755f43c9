import { computed } from '@preact/signals-core';
import { fromHex, isGrey, lighten, toCss, toDisplay, type Color } from '../math/color.js';
import { parts } from './state.js';

/** How far a cap's colour is mixed with white, so that it stands out from the surface around it. */
const CAP_TINT = 0.22;

const PALETTE = [0xf5a083, 0x8cc2ee, 0xf5d27a, 0x93d4b2, 0xc3aeee, 0xf2a9c6, 0x86d3da, 0xc6d585].map(fromHex);

/** For each part a tint of its own colour, or one from a palette if it is grey or all parts are alike. */
export const capColors = computed((): Color[] => {
  const colors = parts.value.map(({ color }) => toDisplay(color));
  const areAlike = new Set(colors.map(toCss)).size === 1;
  return colors.map((color, part) =>
    areAlike || isGrey(color) ? PALETTE[part % PALETTE.length] : lighten(color, CAP_TINT),
  );
});
