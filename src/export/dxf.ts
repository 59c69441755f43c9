import { layOut, type Shape } from './drawing.js';
import { toSrgb } from './labels.js';
import type { SectionExportOptions, SectionInput } from './types.js';

const MAX_NAME_LENGTH = 31;

interface Layer {
  name: string;
  color: number;
}

/** Writes pairs of a group code and its value, each on a line of its own. */
const tags = (...pairs: (string | number)[]): string => `${pairs.join('\n')}\n`;

const section = (name: string, content: string[]): string =>
  tags(0, 'SECTION', 2, name) + content.join('') + tags(0, 'ENDSEC');

const table = (name: string, records: string[]): string =>
  tags(0, 'TABLE', 2, name, 70, records.length) + records.join('') + tags(0, 'ENDTAB');

/**
 * Draws sections as a DXF in `unit`, with a closed polyline for each loop and an open one for each chain. A part that
 * names no layer has its own. It is release 12, in ASCII, which is what CAD and CAM programs read most widely.
 */
export function toDxf(sections: readonly SectionInput[], options: SectionExportOptions = {}): string {
  const { views, min, max, unit, format } = layOut('toDxf', sections, options);
  const shapes = views.flatMap((view) => view.shapes);
  const layers = layersOf(shapes);
  const point = (x: number, y: number): string => tags(10, format(x), 20, format(y), 30, 0);

  function polyline(line: Float64Array, shape: Shape, closed: boolean): string {
    const layer = tags(8, layers.get(layerKey(shape))!.name);
    let text = tags(0, 'POLYLINE') + layer + tags(66, 1) + point(0, 0) + tags(70, closed ? 1 : 0);
    for (let i = 0; i < line.length; i += 2) text += tags(0, 'VERTEX') + layer + point(line[i], line[i + 1]);
    return text + tags(0, 'SEQEND') + layer;
  }

  const header = [
    tags(9, '$ACADVER', 1, 'AC1009'),
    tags(9, '$INSUNITS', 70, unit.dxf),
    tags(9, '$EXTMIN') + point(min[0], min[1]),
    tags(9, '$EXTMAX') + point(max[0], max[1]),
  ];
  const lineTypes = [tags(0, 'LTYPE', 2, 'CONTINUOUS', 70, 0, 3, 'Solid line', 72, 65, 73, 0, 40, 0)];
  const layerRecords = [...layers.values()].map(({ name, color }) =>
    tags(0, 'LAYER', 2, name, 70, 0, 62, color, 6, 'CONTINUOUS'),
  );
  const entities = shapes.flatMap((shape) => [
    ...shape.loops.map((loop) => polyline(loop, shape, true)),
    ...shape.chains.map((chain) => polyline(chain, shape, false)),
  ]);
  return (
    section('HEADER', header) +
    section('TABLES', [table('LTYPE', lineTypes), table('LAYER', layerRecords)]) +
    section('ENTITIES', entities) +
    tags(0, 'EOF')
  );
}

const layerKey = ({ layer, part }: Shape): string | number => layer ?? part;

/** A layer takes its first shape's colour. Names may have only letters, digits, "-" and "_", and must differ in more than case. */
function layersOf(shapes: Shape[]): Map<string | number, Layer> {
  const layers = new Map<string | number, Layer>();
  const taken = new Set(['0', 'DEFPOINTS']);
  for (const shape of shapes) {
    if (layers.has(layerKey(shape))) continue;
    const { part, color, layer: wanted = shape.name } = shape;
    const legal = wanted.normalize().replace(/[^\p{L}\p{N}_-]|[\u{10000}-\u{10ffff}]/gu, '_');
    let name = legal.slice(0, MAX_NAME_LENGTH);
    for (let number = part + 1; taken.has(name.toUpperCase()); number++)
      name = `${legal.slice(0, MAX_NAME_LENGTH - `-${number}`.length)}-${number}`;
    taken.add(name.toUpperCase());
    layers.set(layerKey(shape), { name: name.replace(/[^ -~]/g, escape), color: colorIndex(color) });
  }
  return layers;
}

const escape = (character: string): string =>
  `\\U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;

/** In AutoCAD's palette 10, 20, … 240 are hues 15° apart from red, and 7 is black or white against the background. */
function colorIndex(color: number[]): number {
  const [r, g, b] = color.map(toSrgb);
  if (Math.max(r, g, b) - Math.min(r, g, b) < 0.1) return 7;
  const turns = Math.atan2(Math.sqrt(3) * (g - b), 2 * r - g - b) / (2 * Math.PI);
  return 10 + 10 * ((Math.round(24 * turns) + 24) % 24);
}
