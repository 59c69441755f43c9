import { List } from '../../arrays.js';
import type { Source } from '../../source.js';
import { Scanner } from '../shared/scanner.js';
import { quote } from '../shared/text.js';

interface TextSolid {
  name: string;
  /** xyz of each corner. */
  positions: Float64Array;
}

const STRAY_LINES = 'Comments and other lines that are not STL';

export function readSolids(source: Source): TextSolid[] {
  const text = new Scanner(source);
  const solids: TextSolid[] = [];
  while (text.nextLine()) {
    if (/^solid/i.test(text.lookAhead(() => text.word())))
      solids.push({ name: text.rest().slice('solid'.length).trim(), positions: readFacets(text, source) });
    else if (text.accept('facet') || text.accept('vertex')) throw text.error('a facet outside any "solid"');
    else source.leaveOut(STRAY_LINES, () => text.place());
  }
  if (solids.length === 0) throw new Error('not an STL file: it is text, and has no "solid"');
  return solids;
}

/** Reads up to "endsolid". A line that begins with no keyword is passed over: if it was data, a facet will be short. */
function readFacets(text: Scanner, source: Source): Float64Array {
  const positions = new List(Float64Array);
  let corners = 0;

  function acceptStatement(): boolean {
    if (text.accept('vertex')) {
      for (let axis = 0; axis < 3; axis++) {
        if (!text.more()) throw text.error('a vertex needs three coordinates');
        positions.push(text.finite());
      }
      corners++;
    } else if (text.accept('endfacet')) {
      if (corners !== 3) throw text.error(`a facet has ${corners} vertices instead of 3`);
      corners = 0;
    } else if (text.accept('normal')) {
      for (let axis = 0; axis < 3 && text.more() && text.atNumber(); axis++) text.passWord();
    } else return text.accept('facet') || text.accept('outer') || text.accept('loop') || text.accept('endloop');
    return true;
  }

  while (text.nextLine()) {
    if (acceptStatement()) {
      while (text.more()) if (!acceptStatement()) throw text.error(`unexpected ${quote(text.word())}`);
    } else if (/^end\s*solid/i.test(text.lookAhead(() => text.word() + text.word()))) {
      if (corners > 0) throw text.error('the solid ends inside a facet');
      return positions.view();
    } else source.leaveOut(STRAY_LINES, () => text.place());
  }
  throw new Error('truncated: the file ends before "endsolid"');
}
