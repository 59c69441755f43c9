import type { Topology } from 'webgpu-clip';
import { CORNERS, NONE, type Source } from '../source.js';
import { Batch, type Corner } from './obj-batch.js';
import type { ObjLines } from './obj-lines.js';
import type { ObjVertices } from './obj-vertices.js';
import { quote, wordsOf } from './text.js';

/** The loader keeps its numbers in plain arrays and reports no progress, so it gets this many statements at a time. */
const BATCH_STATEMENTS = 2 ** 12;

const TOPOLOGIES = new Map<string, Topology>([
  ['f', 'triangle-list'],
  ['l', 'line-list'],
  ['p', 'point-list'],
]);
const FREE_FORM = /^(cstype|deg|bmat|step|curv2?|surf|parm|trim|hole|scrv|sp|end|con|vp|ctech|stech)$/;
const DISPLAY = /^(s|mg|bevel|[cd]_interp|lod|maplib|usemap|shadow_obj|trace_obj)$/;
/** What exporters call the absence of a group. */
const NO_GROUP = /^(default|off|\(null\))$/i;

export interface ObjSummary {
  /** The number of each material that is used. */
  materials: Map<string, number>;
  libraries: Set<string>;
  textured: boolean;
  /** For each vertex, 1 if a statement of the file refers to it. */
  used: Uint8Array;
}

/** Hands the faces, lines and points to `load` in batches. Indices are checked: the loader reads a bad one as NaN. */
export function cutBatches(
  lines: ObjLines,
  file: ObjVertices,
  source: Source,
  load: (batch: Batch) => void,
): ObjSummary {
  const materials = new Map<string, number>();
  const libraries = new Set<string>();
  const used = new Uint8Array(file.vertices.length);
  const seen = { v: 0, vn: 0 };
  let batch: Batch | undefined;
  let object = '';
  let part = '';
  let material = NONE;
  let textured = false;

  function resolve(word: string, count: number): number {
    const index = Number(word);
    if (!Number.isInteger(index) || index === 0 || index < -count)
      throw lines.error(`the index ${quote(word)} is invalid`);
    return index < 0 ? count + index : index - 1;
  }

  function cornerOf(word: string, _: number, [first]: string[]): Corner {
    const fields = word.split('/');
    if (!lines.terminated && fields.length < first.split('/').length) throw lines.error('a corner is unfinished');
    const vertex = resolve(fields[0], seen.v);
    if (vertex >= used.length) throw lines.error(`the index ${fields[0]} is out of range: there is no such vertex`);
    used[vertex] = 1;
    return { vertex, normal: fields[2] && fields[2] !== '0' ? resolve(fields[2], seen.vn) : NONE };
  }

  function add(topology: Topology, corners: Corner[]): void {
    const name = file.bare ? '' : part;
    if (batch?.part !== name || batch.topology !== topology || batch.sizes.length === BATCH_STATEMENTS) {
      if (batch) load(batch);
      batch = new Batch(name, topology, file);
    }
    batch.add(corners, file.bare ? NONE : material);
  }

  for (let line = lines.next(); line; line = lines.next()) {
    const words = wordsOf(line);
    const keyword = words.shift()!.toLowerCase();
    const topology = TOPOLOGIES.get(keyword);
    if (topology) {
      if (words.length < CORNERS[topology])
        throw lines.error(`"${keyword}" needs at least ${CORNERS[topology]} vertices`);
      add(topology, words.map(cornerOf));
    } else if (keyword === 'v' || keyword === 'vn') {
      if (keyword === 'v' && file.bare) add('point-list', [{ vertex: seen.v, normal: NONE }]);
      seen[keyword]++;
    } else if (keyword === 'vt') textured = true;
    else if (keyword === 'mtllib') libraries.add(line.slice(keyword.length).trim());
    else if (keyword === 'usemtl') {
      const name = words.join(' ');
      material = materials.get(name) ?? materials.set(name, materials.size).get(name)!;
    } else if (keyword === 'o' || keyword === 'g') {
      // The loader makes no difference between an object and a group within one.
      const name = words.join(' ');
      if (keyword === 'o') object = name;
      const group = keyword === 'o' || NO_GROUP.test(name) ? '' : name;
      part = object && group && object !== group ? `${object} / ${group}` : object || group;
    } else passOver(keyword, lines, source);
  }
  if (batch) load(batch);
  return { materials, libraries, textured, used };
}

/** Programs add statements of their own, so an unknown word is a warning. Anything else is damage. */
function passOver(keyword: string, lines: ObjLines, { warn }: Source): void {
  if (DISPLAY.test(keyword)) return;
  if (FREE_FORM.test(keyword)) warn('Free-form curves and surfaces are not shown.');
  else if (/^[a-z_]+$/.test(keyword) && lines.terminated) warn(`The statement ${quote(keyword)} was ignored.`);
  else throw lines.error(`${quote(keyword)} is not an OBJ statement`);
}
