import { spellingCheck } from '../base/spelling.js';
import { pointAt, type Vector } from '../base/vector.js';
import type { ExportOptions, GeometryExportOptions, SectionExportOptions } from './types.js';

/** One object of options may serve all formats. */
export const spellExport = spellingCheck<GeometryExportOptions & SectionExportOptions>({
  model: true,
  name: true,
  parts: true,
  topology: true,
  unit: true,
  up: true,
});
const spellLabel = spellingCheck<NonNullable<NonNullable<ExportOptions['parts']>[number]>>(
  { name: true, color: true, layer: true },
  { isData: true },
);

export interface Label {
  name: string;
  /** Linear rgb. */
  color: Vector;
  layer?: string;
}

const GREY: Vector = [0.6, 0.6, 0.6];

export function checkName(caller: string, argument: string, name: unknown): void {
  if (name !== undefined && typeof name !== 'string') throw new TypeError(`${caller}: ${argument} must be a string`);
}

/** Checks the names and colours in the options, and gives the label of a part or an instance by its index. */
export function labelsOf(caller: string, options: ExportOptions): (part: number) => Label {
  spellExport(caller, options);
  const { name, parts = [] } = options;
  checkName(caller, 'name', name);
  if (!Array.isArray(parts)) throw new TypeError(`${caller}: parts must be an array`);
  const labels = parts.map((part: NonNullable<ExportOptions['parts']>[number], index) => {
    spellLabel(`${caller}: a part`, part);
    const { name = '', color = GREY, layer } = part ?? {};
    checkName(caller, `parts[${index}].name`, name);
    checkName(caller, `parts[${index}].layer`, layer);
    if (color?.length !== 3 || !Array.from(color).every((value) => value >= 0 && value <= 1))
      throw new RangeError(`${caller}: parts[${index}].color must be three numbers from 0 to 1`);
    return { name, color: pointAt(color, 0), layer: layer || undefined };
  });
  return (part) => ({ ...(labels[part] ?? { color: GREY }), name: labels[part]?.name || `Part ${part + 1}` });
}

/** From linear light to sRGB, both from 0 to 1. */
export const toSrgb = (value: number): number =>
  value <= 0.0031308 ? 12.92 * value : 1.055 * value ** (1 / 2.4) - 0.055;
