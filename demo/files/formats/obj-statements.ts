import type { Topology } from 'webgpu-clip';
import { List } from '../arrays.js';
import { CORNERS, NONE, type Source } from '../source.js';
import { Lines, quote, wordsOf } from './text.js';

/** The `f`, `l` or `p` statements of a group. */
export class ObjElement {
  /** For each statement: how many corners it has, and its material or `NONE`. */
  readonly sizes = new List(Uint32Array);
  readonly materials = new List(Uint32Array);
  /** For each corner, counted from 0. A normal may be `NONE`. */
  readonly vertices = new List(Uint32Array);
  readonly normals = new List(Uint32Array);
}

export interface ObjFile {
  positions: Float64Array;
  normals: Float32Array;
  /** sRGB, up to the last vertex that has a colour; NaN for those without. */
  colors: Float32Array;
  groups: Map<string, Map<Topology, ObjElement>>;
  /** The number of each material that is used. */
  materials: Map<string, number>;
  libraries: Set<string>;
  textured: boolean;
  /** Whether the last line has a line end. */
  terminated: boolean;
}

const TOPOLOGIES = new Map<string, Topology>([
  ['f', 'triangle-list'],
  ['l', 'line-list'],
  ['p', 'point-list'],
]);
const FREE_FORM = /^(cstype|deg|bmat|step|curv2?|surf|parm|trim|hole|scrv|sp|end|con|vp|ctech|stech)$/;
const DISPLAY = /^(s|mg|bevel|[cd]_interp|lod|maplib|usemap|shadow_obj|trace_obj)$/;
/** What exporters call the absence of a group. */
const NO_GROUP = /^(default|off|\(null\))$/i;

/**
 * Parses an OBJ file, with every index checked. OBJLoader is not used: it rounds to 32 bits, splits concave faces as
 * fans and reads a bad index as NaN, and none of that can be undone afterwards.
 */
export function readStatements(source: Source): ObjFile {
  const lines = new Lines(source);
  const positions = new List(Float64Array);
  const normals = new List(Float32Array);
  const colors = new List(Float32Array);
  const groups: ObjFile['groups'] = new Map();
  const materials = new Map<string, number>();
  const libraries = new Set<string>();
  let object = '';
  let name = '';
  let material = NONE;
  let textured = false;
  /** An index may point at a vertex further down, so the highest is checked at the end. */
  let ahead: { index: number; error: Error } | undefined;

  function addVertex(words: string[]): void {
    if (words.length < 4) throw lines.error('a vertex needs three coordinates');
    if (words.length > 5 && words.length !== 7 && words.length !== 8)
      throw lines.error(`a vertex has ${words.length - 1} numbers`);
    if (words.length >= 7) {
      while (colors.length < positions.length) colors.push(NaN);
      for (let i = 4; i < 7; i++) colors.push(lines.number(words[i]));
    } else if (words.length === 5) {
      lines.number(words[4]);
    }
    for (let i = 1; i < 4; i++) positions.push(lines.number(words[i]));
  }

  function resolve(word: string, count: number): number {
    const index = Number(word);
    if (!Number.isInteger(index) || index === 0 || index < -count)
      throw lines.error(`the index ${quote(word)} is invalid`);
    return index < 0 ? count + index : index - 1;
  }

  function addElement(topology: Topology, words: string[]): void {
    const size = words.length - 1;
    if (size < CORNERS[topology]) throw lines.error(`"${words[0]}" needs at least ${CORNERS[topology]} vertices`);
    const elements = groups.get(name) ?? groups.set(name, new Map()).get(name)!;
    const element = elements.get(topology) ?? elements.set(topology, new ObjElement()).get(topology)!;
    element.sizes.push(size);
    element.materials.push(material);
    for (let i = 1; i <= size; i++) {
      const fields = words[i].split('/');
      if (!lines.terminated && fields.length < words[1].split('/').length) throw lines.error('a corner is unfinished');
      const index = resolve(fields[0], positions.length / 3);
      if (3 * index >= positions.length && index > (ahead?.index ?? -1))
        ahead = { index, error: lines.error(`the index ${fields[0]} is out of range: there is no such vertex`) };
      element.vertices.push(index);
      element.normals.push(fields[2] && fields[2] !== '0' ? resolve(fields[2], normals.length / 3) : NONE);
    }
  }

  for (let line = nextStatement(lines); line; line = nextStatement(lines)) {
    const words = wordsOf(line);
    const keyword = words[0].toLowerCase();
    const topology = TOPOLOGIES.get(keyword);
    if (topology) addElement(topology, words);
    else if (keyword === 'v') addVertex(words);
    else if (keyword === 'vn') for (let i = 1; i < 4; i++) normals.push(lines.numberOrNaN(words[i] ?? 'nan'));
    else if (keyword === 'vt') textured = true;
    else if (keyword === 'mtllib') libraries.add(line.slice(keyword.length).trim());
    else if (keyword === 'usemtl') {
      const text = words.slice(1).join(' ');
      material = materials.get(text) ?? materials.set(text, materials.size).get(text)!;
    } else if (keyword === 'o' || keyword === 'g') {
      const text = words.slice(1).join(' ');
      if (keyword === 'o') object = text;
      const group = keyword === 'o' || NO_GROUP.test(text) ? '' : text;
      name = object && group && object !== group ? `${object} / ${group}` : object || group;
    } else passOver(keyword, lines, source);
  }
  if (ahead && 3 * ahead.index >= positions.length) throw ahead.error;

  const { terminated } = lines;
  const vertices = { positions: positions.view(), normals: normals.view(), colors: colors.view() };
  return { ...vertices, groups, materials, libraries, textured, terminated };
}

/** Programs add statements of their own, so an unknown word is a warning. Anything else is damage. */
function passOver(keyword: string, lines: Lines, { warn }: Source): void {
  if (DISPLAY.test(keyword)) return;
  if (FREE_FORM.test(keyword)) warn('Free-form curves and surfaces are not shown.');
  else if (/^[a-z_]+$/.test(keyword) && lines.terminated) warn(`The statement ${quote(keyword)} was ignored.`);
  else throw lines.error(`${quote(keyword)} is not an OBJ statement`);
}

/** The next statement, with continued lines joined and comments removed. */
function nextStatement(lines: Lines): string | undefined {
  let line = lines.next();
  while (line?.startsWith('#')) line = lines.next();
  // A name or a path may end in a backslash or hold a "#"; a number may not.
  if (!line || /^(o|g|usemtl|mtllib)\s/i.test(line)) return line?.replace(/\s+#\s.*/, '');
  while (line.endsWith('\\')) {
    const rest = lines.next();
    if (!rest) throw lines.error('truncated: the last line is continued');
    line = `${line.slice(0, -1)} ${rest}`;
  }
  return line.includes('#') ? line.replace(/(\s+#.*|#(?!ind|inf|qnan).*)/i, '') : line;
}
