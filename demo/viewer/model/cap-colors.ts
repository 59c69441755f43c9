import { boundsOf, union, widen, type Box } from '../math/bounds.js';
import { fromHex, isGrey, lighten, type Color } from '../math/color.js';
import { distance } from '../math/vec3.js';
import type { Steps } from '../ui/steps.js';
import { Neighbours } from './neighbours.js';

/** How far a cap's colour is mixed with white, so that it stands out from the surface around it. */
const CAP_TINT = 0.22;

/** The distance in sRGB at which two hatched areas side by side are plainly of different colours. */
export const CLEAR_CONTRAST = 0.2;

/** Parts touch if their boxes come nearer than this share of the model's radius. */
const GAP = 1e-3;

const PALETTE = [0xf5a083, 0x8cc2ee, 0xf5d27a, 0x93d4b2, 0xc3aeee, 0xf2a9c6, 0x86d3da, 0xc6d585].map(fromHex);

export interface Capped {
  box: Box;
  /** Those with the same node are one part to the user, and may look alike. */
  node: number;
  /** Of its surface, in sRGB. */
  color: Color;
  /** Parts of one class, such as the walls of a building, start from one colour of the palette. */
  class?: string;
}

const shadesOf = (color: Color): Color[] => [
  color,
  color.map((value) => value * 0.78) as Color,
  lighten(color, 0.55),
  color.map((value) => value * 0.58) as Color,
];

/** A tint of each part's own colour, or one from the palette if it is grey or all parts are alike. */
function preferredColors(parts: readonly Capped[]): Color[] {
  const areAlike = parts.every(({ color }) => distance(color, parts[0].color) < 0.01);
  const classes = [...new Set(parts.map((part) => part.class))];
  return parts.map((part, index) => {
    if (!areAlike && !isGrey(part.color)) return lighten(part.color, CAP_TINT);
    return PALETTE[(part.class ? classes.indexOf(part.class) : index) % PALETTE.length];
  });
}

/** Each part gets the colour that it prefers, unless a part that it touches has one like it: then a shade, or another. */
export function* capColorsOf(parts: readonly Capped[]): Steps<Color[]> {
  yield;
  const around = boundsOf(union(parts.map(({ box }) => box)));
  const boxes = parts.map(({ box }) => widen(box, (GAP / 2) * around.radius));
  yield;
  const neighbours = new Neighbours(boxes, around);
  const spares = [...PALETTE, ...PALETTE.flatMap(shadesOf)];
  const colors = new Array<Color>(parts.length);
  const preferred = preferredColors(parts);
  yield;
  // The large ones choose first, since they make the picture.
  const sizes = boxes.map(({ min, max }) => distance(min, max));
  for (const index of [...parts.keys()].sort((a, b) => sizes[b] - sizes[a])) {
    const others = neighbours.enter(index).filter((other) => parts[other].node !== parts[index].node);
    const taken = others.map((other) => colors[other]);
    const contrast = (color: Color): number =>
      taken.reduce((least, other) => Math.min(least, distance(color, other)), CLEAR_CONTRAST);
    const choices = [...shadesOf(preferred[index]), ...spares];
    colors[index] =
      choices.find((color) => contrast(color) === CLEAR_CONTRAST) ??
      choices.reduce((best, color) => (contrast(color) > contrast(best) ? color : best));
    yield;
  }
  return colors;
}
