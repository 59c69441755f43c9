import type { Source } from '../source.js';

type TextSource = Pick<Source, 'bytes' | 'warn' | 'progress'>;

/** Text is decoded in chunks, since a file may be longer than a string can be. */
const CHUNK_BYTES = 2 ** 20;

function* decode(bytes: Uint8Array, decoder: TextDecoder): Generator<[text: string, fraction: number]> {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    const end = Math.min(start + CHUNK_BYTES, bytes.length);
    yield [decoder.decode(bytes.subarray(start, end), { stream: end < bytes.length }), end / bytes.length];
  }
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    const chunks = decode(bytes, new TextDecoder('utf-8', { fatal: true }));
    while (!chunks.next().done);
    return true;
  } catch {
    return false;
  }
}

/** UTF-16 shows by its byte-order mark, or by the zeros in every other byte, since all the formats begin in ASCII. */
function utf16Of([a, b, c, d]: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be';
  return undefined;
}

/** Assumed for text that is not Unicode. Which code page it really is in cannot be told, and affects only names. */
export const LEGACY = 'windows-1252';

export const encodingOf = (bytes: Uint8Array): string => utf16Of(bytes) ?? (isUtf8(bytes) ? 'utf-8' : LEGACY);

function decoderFor({ bytes, warn }: Omit<TextSource, 'progress'>): TextDecoder {
  const encoding = encodingOf(bytes);
  if (encoding === LEGACY) warn('The text is not Unicode, so names were read as Western European.');
  return new TextDecoder(encoding);
}

export const decodeText = (source: Omit<TextSource, 'progress'>): string => decoderFor(source).decode(source.bytes);

/** The first `length` bytes as text, without a byte-order mark: enough to tell what a file is. */
export const peek = (bytes: Uint8Array, length: number): string =>
  new TextDecoder(utf16Of(bytes)).decode(bytes.subarray(0, length));

/** A user's text in a message, kept short. */
export const quote = (text: string): string => JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);

/** Its exponent is too small to make it infinite. */
const PLAIN_NUMBER = /^[+-]?\d{1,99}(\.\d*)?(e[+-]?0?\d\d?)?$/i;

/** Reads text line by line, whatever its encoding and line ends, and makes errors that name the line. */
export class Lines {
  /** Whether the line last read has a line end. A file that was cut short seldom has one. */
  terminated = true;
  private readonly chunks: ReturnType<typeof decode>;
  private lines: string[] = [];
  private cursor = 0;
  private rest = '';
  private lineNumber = 0;

  constructor(private readonly source: TextSource) {
    this.chunks = decode(source.bytes, decoderFor(source));
  }

  /** The next line that is not blank, trimmed, or undefined at the end. */
  next(): string | undefined {
    while (this.cursor < this.lines.length || this.refill()) {
      this.lineNumber++;
      const line = this.lines[this.cursor++].trim();
      if (line.includes('\0')) throw this.error('binary data where text should be');
      if (line) return line;
    }
    return undefined;
  }

  error(cause: string): Error {
    return new Error(`line ${this.lineNumber}: ${cause}${this.terminated ? '' : '; the file may be truncated'}`);
  }

  /** Like `numeral`, but throws unless the word is a finite number. */
  finite(word: string): string {
    if (PLAIN_NUMBER.test(word)) return word;
    const numeral = this.numeral(word);
    if (!Number.isFinite(Number(numeral))) throw this.error(`${quote(word)} is not a finite number`);
    return numeral;
  }

  /**
   * A number in a spelling that the loaders read right, or "NaN". Left to themselves they stop at a decimal comma, a
   * Fortran exponent or a unit, and take `-1.#IND` for −1.
   */
  numeral(word: string): string {
    if (PLAIN_NUMBER.test(word)) return word;
    if (!/^[+-]?(\d+\.?|\d*[.,]\d+)([de][+-]?\d+)?$/i.test(word)) return 'NaN';
    if (word.includes(',')) this.source.warn('Commas in numbers were read as decimal points.');
    return String(Number(word.replace(',', '.').replace(/d/i, 'e')));
  }

  private refill(): boolean {
    this.cursor = 0;
    this.lines = [];
    while (this.lines.length === 0) {
      const chunk = this.chunks.next();
      if (chunk.done) {
        // DOS ends a file with Ctrl-Z.
        const last = this.rest.replace('\x1a', '');
        this.rest = '';
        if (!last) return false;
        this.terminated = last.endsWith('\r');
        this.lines = [last];
      } else {
        const [text, fraction] = chunk.value;
        // A CR at the very end waits for the LF that may begin the next chunk.
        this.lines = (this.rest + text).split(/\r?\n|\r(?!$)/);
        this.rest = this.lines.pop()!;
        this.source.progress(fraction);
      }
    }
    return true;
  }
}

export const wordsOf = (line: string): string[] => line.split(/\s+/);
