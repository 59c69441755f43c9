import type { FlatSections, Point } from './flatten.js';
import { layOut, type Paper } from './paper.js';

export interface SheetStyle {
  paper: Paper;
  /** For each outline: its CSS colour, or none if it has no area, and whether its hatching leans the other way. */
  fills: { color?: string; leansBack: boolean }[];
  hatching: boolean;
  /** The texts for the width and the height. */
  dimensions: string[];
}

const DIMENSION_OFFSET = 10;
const HATCH_SPACING = 5;

const INK = '#171c26';
const HATCH_INK = '#171c2648';
const GAP_INK = '#d9650b';
const DIMENSION_INK = '#5d6879';

function trace(curves: Point[][], scale: number, { closed }: { closed: boolean }): Path2D {
  const path = new Path2D();
  for (const [first, ...rest] of curves) {
    path.moveTo(first[0] * scale, first[1] * scale);
    for (const [x, y] of rest) path.lineTo(x * scale, y * scale);
    if (closed) path.closePath();
  }
  return path;
}

/** Lines at 45°, which lean the other way for a `lean` of −1. */
function hatch(context: CanvasRenderingContext2D, density: number, lean: number): CanvasPattern {
  const tile = new OffscreenCanvas(1, HATCH_SPACING * density);
  const tileContext = tile.getContext('2d', { willReadFrequently: true })!;
  tileContext.fillStyle = HATCH_INK;
  tileContext.fillRect(0, 0, 1, 0.7 * density);
  const pattern = context.createPattern(tile, 'repeat')!;
  pattern.setTransform(new DOMMatrix().rotate(45 * lean).scale(1 / density));
  return pattern;
}

/** A dimension line from the origin to the right, with its text below. */
function dimension(context: CanvasRenderingContext2D, length: number, text: string): void {
  context.stroke(new Path2D(`M0-4v8m0-4H${length}m0-4v8`));
  context.fillText(text, length / 2, 14);
}

/** Paints a section as a dimensioned drawing. */
export function paintSheet(canvas: HTMLCanvasElement, section: FlatSections, style: SheetStyle): void {
  const { paper, fills, hatching, dimensions } = style;
  const density = Math.max(2, Math.ceil(devicePixelRatio));
  Object.assign(canvas, { width: paper.width * density, height: paper.height * density });
  // The hint keeps the painting on the CPU. Paths are dear on a weak GPU, and it has the 3D view to draw.
  const context = canvas.getContext('2d', { willReadFrequently: true })!;

  const { scale, corner } = layOut(section, paper);
  const [width, height] = [section.width * scale, section.height * scale];
  context.scale(density, density);
  context.translate(...corner);
  context.lineWidth = 0.7;
  context.lineJoin = 'round';

  const hatches = [1, -1].map((lean) => hatch(context, density, lean));
  for (const [index, { loops, chains, bridged }] of section.outlines.entries()) {
    const { color, leansBack } = fills[index];
    const area = trace([...loops, ...bridged], scale, { closed: true });
    for (const fill of color ? [color, ...(hatching ? [hatches[Number(leansBack)]] : [])] : []) {
      context.fillStyle = fill;
      context.fill(area);
    }
    // This stays in sight only where no chain is drawn over it.
    context.strokeStyle = GAP_INK;
    context.stroke(trace(bridged, scale, { closed: true }));
    context.strokeStyle = INK;
    context.stroke(trace(loops, scale, { closed: true }));
    context.stroke(trace(chains, scale, { closed: false }));
  }

  context.strokeStyle = context.fillStyle = DIMENSION_INK;
  context.font = '10.5px Inter, system-ui, sans-serif';
  context.textAlign = 'center';
  context.translate(0, height + DIMENSION_OFFSET);
  dimension(context, width, dimensions[0]);
  context.translate(width + DIMENSION_OFFSET, -DIMENSION_OFFSET);
  context.rotate(-Math.PI / 2);
  dimension(context, height, dimensions[1]);
}
