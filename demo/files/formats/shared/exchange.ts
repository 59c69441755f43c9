import type { Unit } from '../../model.js';
import { narrow, peek } from './text.js';
import { isZip, unzip } from './zip.js';

/** How far from its ends the marks of a file may stand, behind comments or before a signature. */
const MARGIN = 2 ** 14;

/**
 * Checks that a STEP or IFC file is whole, since the libraries read what there is and say nothing. Both are exchange
 * files of ISO 10303-21, and may be zipped. Gives its text with one byte for each ASCII character.
 */
export function checkExchangeFile(given: Uint8Array, format: string): Uint8Array {
  const bytes = narrow(isZip(given) ? unpack(given) : given);
  if (!/ISO-10303-21\s*;/i.test(peek(bytes, MARGIN)))
    throw new Error(`truncated or not ${format} file: it does not begin with "ISO-10303-21;"`);
  if (!/END-ISO-10303-21/i.test(new TextDecoder().decode(bytes.subarray(-MARGIN))))
    throw new Error('truncated: the file ends before "END-ISO-10303-21;"');
  return bytes;
}

/** macOS adds a file of attributes for each file, under its name with "._" in front. */
function unpack(archive: Uint8Array): Uint8Array {
  const files = unzip(archive, (path) => /\.(ifc|ste?p)$/i.test(path) && !/(^|\/)\._/.test(path));
  if (files.length !== 1) throw new Error(`its archive holds ${files.length} models instead of one`);
  return files[0][1];
}

const UNIT_NAMES: [RegExp, Unit][] = [
  [/^(millimet(re|er)s?|mm)$/i, 'mm'],
  [/^(centimet(re|er)s?|cm)$/i, 'cm'],
  [/^(met(re|er)s?|m)$/i, 'm'],
  [/^(inch(es)?|in)$/i, 'in'],
  [/(foot|feet|^ft)$/i, 'ft'],
];

export const unitNamed = (name: string): Unit | undefined => UNIT_NAMES.find(([pattern]) => pattern.test(name))?.[1];
