import { ensure } from '../../arrays.js';
import type { Texture, Vec3 } from '../../model.js';
import { baseName } from '../../select.js';
import type { Source } from '../../source.js';
import { fromSrgb } from '../shared/colors.js';
import { Scanner } from '../shared/scanner.js';
import { quote } from '../shared/text.js';
import { imageOf, REPEATING } from '../shared/textures.js';
import { nameOn } from './statements.js';

export interface Material {
  /** Linear rgb. */
  color?: Vec3;
  texture?: Texture;
}

/** What follows `Kd` and `map_Kd`. */
type Definition = Partial<Record<'kd' | 'map_kd', string>>;

/** The options that may come before the name of a texture's file. */
const MAP_OPTIONS = /^(-\w+( (on|off|[-+.\d]+))+ )+/;

/**
 * Gives a function that finds a material by its name. Whatever is missing or unreadable gets a warning and no error,
 * since the shape does not depend on it.
 * @param statements What follows each `mtllib`.
 */
export function readMaterials(statements: Iterable<string>, source: Source): (name: string) => Material {
  const libraries = [...statements].flatMap((statement) => findLibraries(statement, source));
  const definitions = new Map(libraries.flatMap((bytes) => (bytes ? parse(bytes, source) : [])));
  const complete = libraries.length > 0 && !libraries.includes(undefined);
  const textures = new Map<string, Texture | undefined>();

  const textureAt = (path: string): Texture | undefined =>
    ensure(textures, path, () => {
      const image = imageOf(baseName(path), source.find(path), source.warn);
      return image && { image, sampler: REPEATING };
    });

  return (name) => {
    if (name && complete && !definitions.has(name)) source.warn(`The material ${quote(name)} is not defined.`);
    const { kd, map_kd: map } = definitions.get(name) ?? {};
    const texture = map ? textureAt(map.replace(MAP_OPTIONS, '').replaceAll('"', '')) : undefined;
    if (!kd) return { texture };
    // One number means a grey.
    const [red, green = red, blue = red] = kd.replaceAll(',', '.').split(' ').map(Number);
    if (!Number.isFinite(red + green + blue))
      source.warn(`The colour of the material ${quote(name)} could not be read.`);
    // Exporters write black where the texture alone is meant.
    else if (!texture || red + green + blue > 0) return { color: fromSrgb(red, green, blue), texture };
    return { texture };
  };
}

function parse(bytes: Uint8Array, { warn }: Source): [string, Definition][] {
  const text = new Scanner({ bytes, warn, progress() {} });
  const entries: [string, Definition][] = [];
  try {
    while (text.nextLine()) {
      const keyword = text.word().toLowerCase();
      if (keyword === 'newmtl') entries.push([nameOn(text), {}]);
      else if ((keyword === 'kd' || keyword === 'map_kd') && entries.length > 0)
        entries.at(-1)![1][keyword] = nameOn(text);
    }
  } catch (error) {
    warn(`A material library is damaged (${(error as Error).message}).`);
  }
  return entries;
}

/** A statement names one file with spaces in its name, or several files. A missing one comes out as undefined. */
function findLibraries(statement: string, { find, warn }: Source): (Uint8Array | undefined)[] {
  const whole = find(statement.replaceAll('"', ''));
  const libraries = whole ? [whole] : statement.split(' ').map(find);
  if (libraries.includes(undefined)) warn(`For the model's colours, open ${statement} together with it.`);
  return libraries;
}
