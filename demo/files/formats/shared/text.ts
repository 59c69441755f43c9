import type { Source } from '../../source.js';

/** UTF-16 shows by its byte-order mark, or by the zeros in every other byte, since all the formats begin in ASCII. */
function utf16Of([a, b, c, d]: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be';
  return undefined;
}

const UTF8_MARK = [0xef, 0xbb, 0xbf];

/** DOS ends a file with Ctrl-Z. */
const END_OF_FILE = 0x1a;

/** Text whose ASCII characters are one byte each, without marks at its ends. Only UTF-16 is copied. */
export function narrow(bytes: Uint8Array): Uint8Array {
  const wide = utf16Of(bytes);
  const text = wide ? new TextEncoder().encode(new TextDecoder(wide).decode(bytes)) : bytes;
  const start = UTF8_MARK.every((byte, i) => text[i] === byte) ? UTF8_MARK.length : 0;
  return text.subarray(start, text.at(-1) === END_OF_FILE ? -1 : undefined);
}

const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** Decodes narrow text. If it is not UTF-8, its code page cannot be told, which affects only names. */
export function decode(bytes: Uint8Array, warn: Source['warn']): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    warn('The text is not Unicode, so names were read as Western European.');
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** The first `length` bytes as text, without a byte-order mark: enough to tell what a file is. */
export const peek = (bytes: Uint8Array, length: number): string =>
  new TextDecoder(utf16Of(bytes)).decode(bytes.subarray(0, length));

/** A user's text in a message, kept short. */
export const quote = (text: string): string => JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
