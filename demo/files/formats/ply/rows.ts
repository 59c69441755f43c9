import { viewOf } from '../../arrays.js';
import { formatCount } from '../../limits.js';
import type { Source } from '../../source.js';
import type { Scanner } from '../shared/scanner.js';
import { peek } from '../shared/text.js';
import type { PlyElement, PlyType } from './header.js';

/** The data after the header, value by value. */
export interface Rows {
  begin(element: PlyElement, row: number): void;
  /** The length of a list. */
  length(type: PlyType): number;
  value(type: PlyType): number;
  /** Tells whether the row has values left. */
  end(): boolean;
  /** Whether another row of `element` follows those that the header declares, before the rows of `next`. */
  hasExtra(element: PlyElement, next: PlyElement | undefined): boolean;
  /** For a message. */
  place(): string;
}

const ROWS_PER_REPORT = 2 ** 12;

const truncated = ({ name, count }: PlyElement, row: number): Error =>
  row < count
    ? new Error(`truncated: the file ends at ${name} ${formatCount(row + 1)} of ${formatCount(count)}`)
    : new Error('damaged: it holds more data than its header announces');

export class BinaryRows implements Rows {
  private readonly view: DataView;
  private element!: PlyElement;
  private row = 0;

  constructor(
    private readonly source: Source,
    private offset: number,
    private readonly littleEndian: boolean,
  ) {
    this.view = viewOf(source.bytes);
  }

  begin(element: PlyElement, row: number): void {
    [this.element, this.row] = [element, row];
    if (row % ROWS_PER_REPORT === 0) this.source.progress(this.offset / this.view.byteLength);
  }

  length(type: PlyType): number {
    return this.value(type);
  }

  value({ bytes, getter }: PlyType): number {
    this.offset += bytes;
    if (this.offset > this.view.byteLength) throw truncated(this.element, this.row);
    return this.view[getter](this.offset - bytes, this.littleEndian);
  }

  end(): boolean {
    return false;
  }

  /** Only the end of the file shows where rows end. A transfer may have added a line end to it. */
  hasExtra(_: PlyElement, next: PlyElement | undefined): boolean {
    return !next && !/^(\r?\n)?$/.test(peek(this.source.bytes.subarray(this.offset), 3));
  }

  place(): string {
    return `byte ${formatCount(this.offset)}`;
  }
}

/** A row is a line. */
export class TextRows implements Rows {
  /** Whether the scanner stands at the start of a row that has not been begun. */
  private isWaiting = false;

  constructor(
    private readonly text: Scanner,
    private readonly source: Source,
  ) {}

  begin(element: PlyElement, row: number): void {
    if (!this.findRow()) throw truncated(element, row);
    this.isWaiting = false;
  }

  /** Some exporters write nothing for an empty list at the end of a row. */
  length(): number {
    return this.text.more() || !this.text.terminated ? this.value() : 0;
  }

  /** Scanners write NaN for unknown normals and measurements. In a position it is refused later. */
  value(): number {
    if (!this.text.more()) throw this.text.error('it has fewer values than the header declares');
    return this.text.number();
  }

  end(): boolean {
    return this.text.more();
  }

  hasExtra(element: PlyElement, next: PlyElement | undefined): boolean {
    if (!this.findRow()) return false;
    if (!next) return true;
    const { text } = this;
    const values: number[] = [];
    text.lookAhead(() => {
      while (text.more()) values.push(text.number());
    });
    return fits(values, element) && !fits(values, next);
  }

  place(): string {
    return this.text.place();
  }

  private findRow(): boolean {
    while (!this.isWaiting && this.text.nextLine()) {
      this.isWaiting = this.text.atNumber();
      if (!this.isWaiting) this.source.leaveOut('Comments and other text among the rows', () => this.place());
    }
    return this.isWaiting;
  }
}

/** Whether the values are exactly one row of the element. */
function fits(values: number[], { properties }: PlyElement): boolean {
  const length = properties.reduce((at, { lengthType }) => at + 1 + (lengthType ? values[at] : 0), 0);
  // No face has fewer than three vertices, whereas "2 0 0" is a likely vertex.
  return length === values.length && !(properties[0].lengthType && values[0] < 3);
}
