import type { Contents, Source } from '../../source.js';
import { unitNamed } from '../shared/exchange.js';
import { narrow } from '../shared/text.js';
import { tessellate, toBodies } from './occt.js';

/** A line has 72 columns of data, then the letter of its section and its number. */
const GLOBAL_LINES = /^.{72}(?=G[ \d]{7})/gm;
const LAST_LINE = /S[ \d]{7}G[ \d]{7}D[ \d]{7}P[ \d]{7} *T/;

/** The unit's number, and its name as a Hollerith string. */
const UNIT = /, *\d* *, *\d+H(INCH|IN|MM|FT|M|CM) *,/i;

/** The parameters of an external reference, which is entity 416, begin with the name of a file. */
const EXTERNAL = /^ *416, *\d+H([^,;]+).*P[ \d]{7}/gm;

export async function readIges(source: Source): Promise<Contents> {
  const bytes = narrow(source.bytes);
  const text = new TextDecoder('latin1').decode(bytes);
  const global = text.match(GLOBAL_LINES)?.join('');
  if (!global) throw new Error('truncated or not an IGES file: it has no global section in lines of 80 columns');
  if (!LAST_LINE.test(text)) throw new Error('truncated: the file ends before its terminate section');

  const external = [...new Set(Array.from(text.matchAll(EXTERNAL), ([, name]) => name))];
  const { root, meshes } = await tessellate('ReadIgesFile', external, { ...source, bytes });
  const unit = unitNamed(UNIT.exec(global)?.[1] ?? '') ?? 'mm';
  return { bodies: toBodies(root, meshes, unit, source), unit };
}
