import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import type { Source } from '../source.js';
import { joinPositions, Precision, type Positions } from './precision.js';
import { Lines, quote, wordsOf } from './text.js';

/** The loader keeps its numbers in plain arrays and reports no progress, so it gets this many facets at a time. */
const BATCH_FACETS = 2 ** 10;

/** As bytes, because the loader would copy a string to bytes, slowly, to see whether it is binary. */
const parse = (text: string): Float32Array =>
  new STLLoader().parse(new TextEncoder().encode(text).buffer).attributes.position.array as Float32Array;

/** The corners of each solid of a text STL. Names are kept from the loader, which would find keywords in them. */
export function readSolids(source: Source): { name: string; positions: Positions }[] {
  const lines = new Lines(source);
  const precision = new Precision();
  const solids = [];
  for (let line = lines.next(); line; line = lines.next()) {
    if (!/^solid/i.test(line)) throw lines.error(`expected "solid" and found ${quote(line)}`);
    const batches = Array.from(cleanFacets(lines, source), (facets) => {
      const text = `solid batch\n${facets.join('')}endsolid batch\n`;
      return precision.restore(parse(text), text, parse);
    });
    solids.push({ name: line.slice('solid'.length).trim(), positions: joinPositions(batches) });
  }
  return solids;
}

/**
 * The facets up to "endsolid", in batches, and in the one spelling that the loader knows. It passes over whatever it
 * cannot match, so anything else is refused here.
 */
function* cleanFacets(lines: Lines, { warn }: Source): Generator<string[]> {
  let facets: string[] = [];
  let vertices: string[] = [];
  for (let line = lines.next(); line; line = lines.next()) {
    const words = wordsOf(line);
    for (let i = 0; i < words.length; i++) {
      const keyword = words[i].toLowerCase();
      if (keyword === 'vertex') {
        if (i + 3 >= words.length) throw lines.error('a vertex needs three coordinates');
        vertices.push(`vertex ${lines.finite(words[++i])} ${lines.finite(words[++i])} ${lines.finite(words[++i])}\n`);
      } else if (keyword === 'normal') {
        i += 3;
      } else if (keyword === 'endfacet') {
        if (vertices.length !== 3) throw lines.error(`a facet has ${vertices.length} vertices instead of 3`);
        facets.push(`facet normal 0 0 0\n${vertices.join('')}endfacet\n`);
        vertices = [];
        if (facets.length < BATCH_FACETS) continue;
        yield facets;
        facets = [];
      } else if (keyword.startsWith('endsolid') || /^end\s+solid/i.test(line)) {
        if (vertices.length > 0) throw lines.error('the solid ends inside a facet');
        if (facets.length > 0) yield facets;
        return;
      } else if (keyword === 'color') {
        warn('Colours in a text STL are not read.');
        break;
      } else if (!['facet', 'outer', 'loop', 'endloop'].includes(keyword)) {
        throw lines.error(`unexpected ${quote(words[i])}`);
      }
    }
  }
  throw new Error('truncated: the file ends before "endsolid"');
}
