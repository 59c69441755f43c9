import { MTLLoader } from 'three/addons/loaders/MTLLoader.js';
import type { Source } from '../source.js';
import { decodeText, quote, wordsOf } from './text.js';

/**
 * The diffuse colours, in sRGB, of the materials in the files that `mtllib` statements name.
 * Whatever is missing or unreadable gets a warning, since the shape does not depend on it.
 */
export function readMaterials(statements: Iterable<string>, source: Source): Map<string, number[]> {
  const colors = new Map<string, number[]>();
  for (const bytes of [...statements].flatMap((statement) => findLibraries(statement, source))) {
    // MTLLoader knows only LF and single spaces, and throws on a property that comes before any material.
    const text = decodeText({ bytes, warn: source.warn })
      .replace(/\r\n?/g, '\n')
      .replace(/\s#\s.*/g, '')
      .replace(/[^\S\n]+/g, ' ');
    for (const [name, { kd, map_kd }] of Object.entries(new MTLLoader().parse(text, '').materialsInfo)) {
      if (map_kd) source.warn('Textures are not shown.');
      if (!kd) continue;
      const [r, g = r, b = r] = kd.map((value, i) => (i > 0 && Number.isNaN(value) ? undefined : value));
      if (Number.isFinite(r)) colors.set(name, [r!, g!, b!]);
      else source.warn(`The colour of the material ${quote(name)} could not be read.`);
    }
  }
  return colors;
}

/** A statement names one file with spaces in its name, or several files. */
function findLibraries(statement: string, { find, warn }: Source): Uint8Array[] {
  const whole = find(statement.replaceAll('"', ''));
  if (whole) return [whole];
  const each = wordsOf(statement).map(find);
  if (each.includes(undefined)) warn(`For the model's colours, open ${statement} together with it.`);
  return each.filter((bytes) => bytes !== undefined);
}
