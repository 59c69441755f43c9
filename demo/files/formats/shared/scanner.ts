import type { Source } from '../../source.js';
import { decode, narrow, peek, quote } from './text.js';

const code = (character: string): number => character.charCodeAt(0);
const [TAB, LF, CR, SPACE, HASH, PLUS, COMMA, MINUS, POINT] = [...'\t\n\r #+,-.'].map(code);
const [SLASH, ZERO, NINE, BACKSLASH, LOWER_D, LOWER_E] = [...'/09\\de'].map(code);

/** Setting this bit makes a letter lower case. */
const LOWER_CASE = 0x20;

const POWERS_OF_TEN = Float64Array.from({ length: 309 }, (_, exponent) => Number(`1e${exponent}`));

/** How programs print a value that they do not have. */
const UNKNOWN_VALUE = /^[+-]?(nan|inf|1\.#)/i;

const LINES_PER_REPORT = 2 ** 12;

/** Past the end of the text a byte is undefined, and every comparison with it is false. */
const isDigit = (byte: number): boolean => byte >= ZERO && byte <= NINE;
const isLineEnd = (byte: number): boolean => byte === LF || byte === CR;
const isInWord = (byte: number): boolean => byte > SPACE && byte !== HASH && byte !== BACKSLASH;

/**
 * Reads lines of words and numbers straight from bytes: a file may be longer than a string can be, and making a
 * string of each word would take most of the time. "#" and "//" begin a comment, and a backslash continues a line.
 */
export class Scanner {
  /** The number of the current line, from 1. */
  line = 0;
  private readonly bytes: Uint8Array;
  private at = 0;
  private wordStart = 0;

  constructor(private readonly source: Pick<Source, 'bytes' | 'warn' | 'progress'>) {
    this.bytes = narrow(source.bytes);
  }

  /** Whether the current line has a line end. The last line of a file that was cut short seldom has one. */
  get terminated(): boolean {
    return this.endOfLine() < this.bytes.length || isLineEnd(this.bytes[this.bytes.length - 1]);
  }

  /** Moves to the next line that is not blank, and tells whether there is one. It may be a comment. */
  nextLine(): boolean {
    do {
      if (this.line === 0) this.line = 1;
      else if (!this.passLineEnd()) return false;
      this.passSpace();
    } while (isLineEnd(this.bytes[this.at]));
    return this.at < this.bytes.length;
  }

  /** Moves to the line's next word, and tells whether there is one. */
  more(): boolean {
    const { bytes } = this;
    for (this.passSpace(); bytes[this.at] === BACKSLASH; this.passSpace()) {
      this.at++;
      this.passSpace();
      if (bytes[this.at] > SPACE) throw this.error('unexpected backslash');
      if (!this.passLineEnd() || this.at === bytes.length) throw this.error('truncated: the last line is continued');
    }
    return isInWord(bytes[this.at]) && !(bytes[this.at] === SLASH && bytes[this.at + 1] === SLASH);
  }

  /** Passes the next word if it is `keyword`, which is given in lower case and may come in any. */
  accept(keyword: string): boolean {
    const { bytes, at } = this;
    for (let i = 0; i < keyword.length; i++) if ((bytes[at + i] | LOWER_CASE) !== keyword.charCodeAt(i)) return false;
    if (isInWord(bytes[at + keyword.length])) return false;
    this.at += keyword.length;
    return true;
  }

  acceptSlash(): boolean {
    if (this.bytes[this.at] !== SLASH) return false;
    this.at++;
    return true;
  }

  /** The line's next word as it stands, or nothing at its end. */
  word(): string {
    this.passSpace();
    this.wordStart = this.at;
    return this.finishWord();
  }

  passWord(): void {
    while (this.bytes[this.at] > SPACE) this.at++;
  }

  /** The rest of the line as it stands, since a name or a path may hold "#" or a backslash. It does not move on. */
  rest(): string {
    return decode(this.bytes.subarray(this.at, this.endOfLine()), this.source.warn).trim();
  }

  /** For a message: the current line's number, and what remains of it. */
  place(): string {
    return `line ${this.line} (${quote(peek(this.bytes.subarray(this.at, this.endOfLine()), 200))})`;
  }

  /** Whether the next word is meant as a number. */
  atNumber(): boolean {
    const byte = this.bytes[this.at];
    if (isDigit(byte)) return true;
    if (byte === MINUS && isDigit(this.bytes[this.at + 1])) return true;
    return /^[+-]?([.,]?\d|(nan|inf|infinity)\b)/i.test(peek(this.bytes.subarray(this.at), 12));
  }

  /** Gives what `look` finds further along the line, and stays where it is. */
  lookAhead<T>(look: () => T): T {
    const { at, line } = this;
    const found = look();
    [this.at, this.line] = [at, line];
    return found;
  }

  /** The whole number that begins right here, or NaN. It may end at a slash. */
  integer(): number {
    const { bytes } = this;
    const sign = bytes[this.at] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[this.at] === PLUS) this.at++;
    let value = isDigit(bytes[this.at]) ? 0 : NaN;
    while (isDigit(bytes[this.at])) value = 10 * value + (bytes[this.at++] - ZERO);
    return sign * value;
  }

  /** Like `integer`, but 0 if there is none before the next slash or space. Throws on anything else. */
  index(): number {
    this.wordStart = this.at;
    const value = this.integer();
    if (isInWord(this.bytes[this.at]) && this.bytes[this.at] !== SLASH)
      throw this.error(`the index ${quote(this.finishWord())} is invalid`);
    return value || 0;
  }

  /** The next word as a finite number. Call `more` first. */
  finite(): number {
    const value = this.parseNumber();
    if (!Number.isFinite(value)) throw this.notANumber();
    return value;
  }

  /** Like `finite`, but NaN for the words that stand for an unknown value. */
  number(): number {
    const value = this.parseNumber();
    if (!Number.isFinite(value) && !UNKNOWN_VALUE.test(this.finishWord())) throw this.notANumber();
    return value;
  }

  error(cause: string): Error {
    return new Error(`line ${this.line}: ${cause}${this.terminated ? '' : '; the file may be truncated'}`);
  }

  /** Exact up to 15 digits, and good to 15 beyond. It takes decimal commas, and Fortran's exponents with a D. */
  private parseNumber(): number {
    const { bytes } = this;
    let at = (this.wordStart = this.at);
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[at] === PLUS) at++;
    let [digits, digitCount, exponent] = [0, 0, 0];
    for (; isDigit(bytes[at]); digitCount++) digits = 10 * digits + (bytes[at++] - ZERO);
    const comma = bytes[at] === COMMA && isDigit(bytes[at + 1]);
    if (comma) this.source.warn('Commas in numbers were read as decimal points.');
    if (comma || bytes[at] === POINT)
      for (at++; isDigit(bytes[at]); digitCount++, exponent--) digits = 10 * digits + (bytes[at++] - ZERO);
    this.at = at;
    if ((bytes[at] | LOWER_CASE) === LOWER_E || (bytes[at] | LOWER_CASE) === LOWER_D) {
      this.at++;
      exponent += this.integer();
    }
    const isMarkedUnknown = bytes[this.at] === HASH && bytes[this.at - 1] === POINT;
    if (digitCount === 0 || isInWord(bytes[this.at]) || isMarkedUnknown) return NaN;
    return sign * (exponent < 0 ? digits / (POWERS_OF_TEN[-exponent] ?? Infinity) : digits * POWERS_OF_TEN[exponent]);
  }

  private notANumber(): Error {
    return this.error(`${quote(this.finishWord())} is not a finite number`);
  }

  private finishWord(): string {
    this.passWord();
    return peek(this.bytes.subarray(this.wordStart, this.at), 200);
  }

  private passSpace(): void {
    const { bytes } = this;
    let { at } = this;
    for (; bytes[at] <= SPACE && !isLineEnd(bytes[at]); at++)
      if (bytes[at] < TAB) throw this.error('binary data where text should be');
    this.at = at;
  }

  private endOfLine(): number {
    let { at } = this;
    while (at < this.bytes.length && !isLineEnd(this.bytes[at])) at++;
    return at;
  }

  private passLineEnd(): boolean {
    const { bytes } = this;
    this.at = this.endOfLine();
    if (this.at === bytes.length) return false;
    this.at += bytes[this.at] === CR && bytes[this.at + 1] === LF ? 2 : 1;
    if (++this.line % LINES_PER_REPORT === 0) this.source.progress(this.at / bytes.length);
    return true;
  }
}
