import { advance, cross, dot, pointAt, type Vector } from '../base/vector.js';
import { checkFinite } from './geometry.js';
import { labelsOf, type Label } from './labels.js';
import { boundsOf, normalize, placementOf, type Placement } from './space.js';
import type { SectionExportOptions, SectionInput } from './types.js';

/** The length of each unit, and its number in DXF's `$INSUNITS`. */
const UNITS = {
  mm: { millimetres: 1, dxf: 4 },
  cm: { millimetres: 10, dxf: 5 },
  m: { millimetres: 1000, dxf: 6 },
  in: { millimetres: 25.4, dxf: 1 },
  ft: { millimetres: 304.8, dxf: 2 },
};

/** The space between two planes' views, as a share of the largest view. */
const GAP = 0.1;

/** One part in one plane. Loops and chains are flat xy, with y up. */
export interface Shape extends Label {
  /** The index of the part, or in an assembly of the instance. */
  part: number;
  loops: Float64Array[];
  chains: Float64Array[];
}

export interface View {
  plane: number;
  shapes: Shape[];
}

export interface Drawing {
  views: View[];
  /** Of all views. An empty drawing has the unit square. */
  min: number[];
  max: number[];
  unit: { millimetres: number; dxf: number };
  /** Writes a coordinate without an exponent, and with all the digits that 32-bit input has. */
  format(value: number): string;
}

/**
 * Lays sections flat at true scale, each plane seen from the side that was cut away. The first plane keeps its own
 * coordinates, so that a plan lines up with a survey. The others follow to its right, on the same baseline.
 */
export function layOut(caller: string, sections: readonly SectionInput[], options: SectionExportOptions): Drawing {
  const { unit = 'mm', up = 'y' } = options;
  if (!Object.hasOwn(UNITS, unit))
    throw new RangeError(`${caller}: unit must be one of ${Object.keys(UNITS).join(', ')}`);
  if (up !== 'y' && up !== 'z') throw new RangeError(`${caller}: up must be y or z`);
  checkSections(caller, sections);
  const placement = placementOf(caller, options.model);
  const labelOf = labelsOf(caller, options);

  const byPlane = new Map<number, View>();
  for (const section of sections) {
    const { plane, normal, loops, chains } = section;
    const part = section.instance ?? section.part;
    if (loops.length + chains.length === 0) continue;
    const project = projector(placement, normal, up === 'y' ? [0, 1, 0] : [0, 0, 1]);
    if (!byPlane.has(plane)) byPlane.set(plane, { plane, shapes: [] });
    byPlane.get(plane)!.shapes.push({ part, ...labelOf(part), loops: loops.map(project), chains: chains.map(project) });
  }
  const views = [...byPlane.values()].sort((a, b) => a.plane - b.plane);
  arrange(views);

  const bounds = views.length > 0 ? boundsOf(views.flatMap(linesOf), 2) : { min: [0, 0], max: [1, 1] };
  const digits = Math.min(Math.max(8 - Math.floor(Math.log10(sizeOf(bounds))), 1), 30);
  const format = (value: number): string =>
    value
      .toFixed(digits)
      .replace(/\.?0+$/, '')
      .replace(/^-0$/, '0');
  return { views, ...bounds, unit: UNITS[unit], format };
}

/** The longer side of a box, or 1 if it is a point. */
export const sizeOf = ({ min, max }: Pick<Drawing, 'min' | 'max'>): number =>
  Math.max(max[0] - min[0], max[1] - min[1]) || 1;

const linesOf = (view: View): Float64Array[] => view.shapes.flatMap(({ loops, chains }) => [...loops, ...chains]);

/** Gives the function that takes flat xyz in the mesh's space to flat xy on a page that faces along `normal`. */
function projector(placement: Placement, normal: Vector, up: Vector): (points: Float32Array) => Float64Array {
  const out = placement.normal(normal)!;
  const side = cross(up, out);
  // Within a twentieth of a degree of level, the tilt is rounding, and must not turn the page.
  const right = normalize(dot(side, side) > 1e-6 ? side : advance([1, 0, 0], out, -out[0]))!;
  const top = cross(out, right);
  return (points) => {
    const flat = new Float64Array((2 * points.length) / 3);
    for (let i = 0; 3 * i < points.length; i++) {
      // Going backwards under a mirror keeps outer loops counter-clockwise.
      const start = placement.mirrored ? points.length - 3 * (i + 1) : 3 * i;
      const point = advance(placement.linear(pointAt(points, start)), placement.translation, 1);
      flat[2 * i] = dot(point, right);
      flat[2 * i + 1] = dot(point, top);
    }
    return flat;
  };
}

function arrange(views: View[]): void {
  const boxes = views.map((view) => boundsOf(linesOf(view), 2));
  const gap = GAP * Math.max(...boxes.map(sizeOf));
  let left = boxes[0]?.min[0];
  boxes.forEach(({ min, max }, index) => {
    const shift = [left - min[0], boxes[0].min[1] - min[1]];
    for (const line of linesOf(views[index])) for (let i = 0; i < line.length; i++) line[i] += shift[i % 2];
    left += max[0] - min[0] + gap;
  });
}

function checkSections(caller: string, sections: readonly SectionInput[]): void {
  if (!Array.isArray(sections)) throw new TypeError(`${caller}: sections must be the awaited result of cut.sections()`);
  sections.forEach((section: SectionInput, index) => {
    const fault = (cause: string): Error => new RangeError(`${caller}: sections[${index}]${cause}`);
    if (![section?.plane, section?.part].every(Number.isInteger)) throw fault(' must have a plane and a part');
    if (!Number.isInteger(section.instance ?? 0)) throw fault('.instance must be an index');
    if (section.normal?.length !== 3 || !normalize(section.normal)) throw fault('.normal must be a direction');
    for (const key of ['loops', 'chains'] as const) {
      if (!Array.isArray(section[key])) throw fault(`.${key} must be an array`);
      section[key].forEach((line, i) => {
        if (!line?.length || line.length % 3 !== 0) throw fault(`.${key}[${i}] must be xyz for one point or more`);
        checkFinite(caller, `sections[${index}].${key}[${i}]`, line);
      });
    }
  });
}
