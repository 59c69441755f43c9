import { layOut, sizeOf, type Shape } from './drawing.js';
import { toSrgb } from './labels.js';
import type { SectionExportOptions, SectionInput } from './types.js';

/** As shares of the drawing's longer side. */
const MARGIN = 0.02;
const LINE_WIDTH = 0.001;

/** SVG has no layers of its own. Drawing programs know them by Inkscape's attributes. */
const INKSCAPE = 'http://www.inkscape.org/namespaces/inkscape';

/**
 * Draws sections as an SVG that prints at true scale: a group for each plane, and in it one for each part, with its
 * loops filled and its chains as lines. Parts that name a layer are grouped by it. Coordinates are in `unit`, from the
 * corner of the page.
 */
export function toSvg(sections: readonly SectionInput[], options: SectionExportOptions = {}): string {
  const drawing = layOut('toSvg', sections, options);
  const { views, min, max, unit, format } = drawing;
  const margin = MARGIN * sizeOf(drawing);
  const [width, height] = [0, 1].map((axis) => max[axis] - min[axis] + 2 * margin);

  function trace(line: Float64Array): string {
    const points: string[] = [];
    for (let i = 0; i < line.length; i += 2)
      points.push(`${format(line[i] - min[0] + margin)} ${format(max[1] - line[i + 1] + margin)}`);
    return `M${points.join('L')}`;
  }

  function draw({ name, color, loops, chains }: Shape): string[] {
    const lines = [`<title>${escape(name)}</title>`];
    // Holes run against their outer loops, so the default rule, nonzero, leaves them open and fills overlaps.
    if (loops.length > 0)
      lines.push(`<path fill="${hex(color)}" d="${loops.map((loop) => `${trace(loop)}Z`).join('')}"/>`);
    if (chains.length > 0) lines.push(`<path fill="none" d="${chains.map(trace).join('')}"/>`);
    return element('g', {}, lines);
  }

  function drawLayers(shapes: Shape[]): string[] {
    const layers = new Map<string | undefined, Shape[]>(shapes.map(({ layer }) => [layer, []]));
    for (const shape of shapes) layers.get(shape.layer)!.push(shape);
    return [...layers].flatMap(([layer, members]) => {
      const lines = members.flatMap(draw);
      return layer ? element('g', { 'inkscape:groupmode': 'layer', 'inkscape:label': layer }, lines) : lines;
    });
  }

  const hasLayers = views.some(({ shapes }) => shapes.some(({ layer }) => layer));
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    ...(hasLayers && { 'xmlns:inkscape': INKSCAPE }),
    width: `${format(width * unit.millimetres)}mm`,
    height: `${format(height * unit.millimetres)}mm`,
    viewBox: `0 0 ${format(width)} ${format(height)}`,
    stroke: '#000',
    'stroke-width': format(LINE_WIDTH * sizeOf(drawing)),
    'stroke-linejoin': 'round',
  };
  const title = options.name ? [`<title>${escape(options.name)}</title>`] : [];
  const groups = views.flatMap(({ plane, shapes }) => element('g', { id: `plane-${plane}` }, drawLayers(shapes)));
  return `${element('svg', attributes, [...title, ...groups]).join('\n')}\n`;
}

function element(tag: string, attributes: Record<string, string>, lines: string[]): string[] {
  const pairs = Object.entries(attributes).map(([name, value]) => ` ${name}="${escape(value)}"`);
  return [`<${tag}${pairs.join('')}>`, ...lines.map((line) => `  ${line}`), `</${tag}>`];
}

/** XML cannot hold most control characters, or half a surrogate pair, even as references. */
const escape = (text: string): string =>
  text
    .replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

function hex(color: number[]): string {
  const bytes = color.map((value) => Math.round(255 * toSrgb(value)));
  return `#${bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('')}`;
}
