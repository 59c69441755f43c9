import { MTLLoader, type MaterialInfo } from 'three/addons/loaders/MTLLoader.js';
import type { Source } from '../source.js';
import { decodeText, quote, wordsOf } from './text.js';

const NO_COLOR = [NaN, NaN, NaN];

/**
 * The diffuse colours of the named materials, as flat sRGB with NaN for none. Whatever is missing or unreadable gets a
 * warning and no error, since the shape does not depend on it.
 * @param statements What follows each `mtllib`.
 */
export function materialColors(names: string[], statements: string[], source: Source): number[] {
  const libraries = statements.flatMap((statement) => findLibraries(statement, source));
  const materials = new Map(libraries.flatMap((bytes) => (bytes ? parse(bytes, source) : [])));
  const complete = libraries.length > 0 && !libraries.includes(undefined);

  return names.flatMap((name) => {
    const material = materials.get(name);
    if (!material && name && complete) source.warn(`The material ${quote(name)} is not defined.`);
    if (material?.map_kd) source.warn('Textures are not shown.');
    if (!material?.kd) return NO_COLOR;
    if (material.kd.every(Number.isFinite)) return material.kd;
    source.warn(`The colour of the material ${quote(name)} could not be read.`);
    return NO_COLOR;
  });
}

/** MTLLoader knows only LF, single spaces and colours of three numbers, where one number means a grey. */
function parse(bytes: Uint8Array, { warn }: Source): [string, MaterialInfo][] {
  const text = decodeText({ bytes, warn })
    .replace(/\r\n?/g, '\n')
    .replace(/[^\S\n]+/g, ' ')
    .replace(/ # .*/g, '')
    .replace(/^ ?kd (\S+) ?$/gim, 'kd $1 $1 $1');
  return Object.entries(new MTLLoader().parse(text, '').materialsInfo);
}

/** A statement names one file with spaces in its name, or several files. A missing one comes out as undefined. */
function findLibraries(statement: string, { find, warn }: Source): (Uint8Array | undefined)[] {
  const whole = find(statement.replaceAll('"', ''));
  const libraries = whole ? [whole] : wordsOf(statement).map(find);
  if (libraries.includes(undefined)) warn(`For the model's colours, open ${statement} together with it.`);
  return libraries;
}
