import { computed } from '@preact/signals-core';
import { fromHex, lighten, toDisplay, type Color } from '../color.js';
import { parts } from './model.js';

/** How far a cap's colour is mixed with white, so that it stands out from the surface around it. */
const CAP_TINT = 0.22;

const PALETTE = [0xf08c6c, 0x6fb3e8, 0xf2c65c, 0x7cc9a2, 0xb79ce8, 0xee94b8, 0x62c6cf, 0xb9cb6a].map(fromHex);

/** For each part a tint of its own colour, or one from a palette where colours do not tell the parts apart. */
export const capColors = computed((): Color[] => {
  const differ = new Set(parts.value.map(({ color }) => color.map((value) => value.toFixed(3)).join())).size > 1;
  return parts.value.map(({ color }, part) =>
    differ ? lighten(toDisplay(color), CAP_TINT) : PALETTE[part % PALETTE.length],
  );
});
