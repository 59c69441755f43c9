import type { Pixel, Size } from '../camera/view.js';
import type { FlatSections } from './flatten.js';

/** The room around the section, which holds its dimensions below and to the right. */
const MARGIN = { start: 12, end: 32 };

const MOST_MAGNIFICATION = 200;

/** In CSS pixels. It shows the drawing that would just fill it, magnified about its top left and then shifted. */
export interface Paper extends Size {
  magnification: number;
  shift: Pixel;
}

export const paperOf = (size: Size): Paper => ({ ...size, magnification: 1, shift: [0, 0] });

/** Moves the drawing, but never so far that the paper shows what is beyond it. */
export function panPaper(paper: Paper, by: Pixel): Paper {
  const shift = [paper.width, paper.height].map((side, axis) =>
    Math.max(side * (1 - paper.magnification), Math.min(0, paper.shift[axis] + by[axis])),
  );
  return { ...paper, shift: shift as Pixel };
}

/** Magnifies about a pixel, which keeps its place. */
export function zoomPaper(paper: Paper, factor: number, about: Pixel): Paper {
  const magnification = Math.max(1, Math.min(MOST_MAGNIFICATION, paper.magnification * factor));
  const by = about.map((place, axis) => (place - paper.shift[axis]) * (1 - magnification / paper.magnification));
  return panPaper({ ...paper, magnification }, by as Pixel);
}

/** Where a section lies on the paper: the pixels for a length of 1, and the pixel of its (0, 0). */
export function layOut(section: FlatSections, paper: Paper): { scale: number; corner: Pixel } {
  const room = [paper.width, paper.height].map((side) => side - MARGIN.start - MARGIN.end);
  const fitted = 1 / (Math.max(section.width / room[0], section.height / room[1]) || 1);
  const corner = [section.width, section.height].map(
    (side, axis) => (MARGIN.start + (room[axis] - side * fitted) / 2) * paper.magnification + paper.shift[axis],
  );
  return { scale: fitted * paper.magnification, corner: corner as Pixel };
}
