import { List } from '../../arrays.js';
import type { Source } from '../../source.js';
import { Scanner } from '../shared/scanner.js';
import { quote } from '../shared/text.js';
import { binaryStart, readHeader, type PlyElement, type PlyType } from './header.js';
import { BinaryRows, TextRows, type Rows } from './rows.js';

export interface PlyColumn {
  type: PlyType;
  /** For a list, the items of all rows end to end. */
  values: List<Float64Array>;
  /** For a list, how many items each row has. */
  lengths?: List<Uint32Array>;
}

export interface PlyTable {
  count: number;
  columns: Map<string, PlyColumn>;
  /** Whether rows have more values than the header declares, as MeshLab's do where it keeps colours for corners. */
  surplus: boolean;
}

const EXTRA_ROWS = 'Rows beyond those that the header declares';

/** Reads each element as a table. It keeps the columns whose names match `wanted`. */
export function readTables(source: Source, wanted: RegExp): Map<string, PlyTable> {
  const start = binaryStart(source.bytes);
  const text = new Scanner(start ? { ...source, bytes: source.bytes.subarray(0, start), progress() {} } : source);
  const header = readHeader(text, source);
  if (header.format !== 'ascii' && !start) throw new Error('damaged: a binary file was saved as text, or is truncated');
  const rows = start ? new BinaryRows(source, start, header.format.includes('little')) : new TextRows(text, source);
  const elements = header.elements.filter(({ count, properties }) => count > 0 && properties.length > 0);

  const tables = new Map<string, PlyTable>();
  elements.forEach((element, index) => {
    const columns = columnsOf(element, wanted);
    const table: PlyTable = { count: 0, columns, surplus: false };
    const kept = element.properties.map(({ name }) => columns.get(name));
    const readNext = (into: typeof kept): boolean => readRow(rows, element, table.count, into);
    for (; table.count < element.count; table.count++) if (readNext(kept)) table.surplus = true;

    const next = elements.at(index + 1);
    while (rows.hasExtra(element, next)) {
      if (element.name === 'vertex' && next) {
        // Faces may refer to them.
        source.warn('There are more vertices than the header declares.');
        readNext(kept);
        table.count++;
      } else {
        source.leaveOut(EXTRA_ROWS, () => rows.place());
        readNext([]);
      }
    }
    if (table.surplus)
      source.warn(`Rows of "${element.name}" have more values than the header declares; the rest were ignored.`);
    tables.set(element.name, table);
  });
  return tables;
}

function columnsOf(element: PlyElement, wanted: RegExp): Map<string, PlyColumn> {
  const columns = new Map<string, PlyColumn>();
  for (const { name, type, lengthType } of element.properties.filter(({ name }) => wanted.test(name))) {
    if (columns.has(name)) throw new Error(`damaged: the property ${quote(name)} of "${element.name}" comes twice`);
    columns.set(name, { type, values: new List(Float64Array), lengths: lengthType && new List(Uint32Array) });
  }
  return columns;
}

/** Adds a row to the columns that are kept, and tells whether it had values to spare. */
function readRow(rows: Rows, element: PlyElement, row: number, kept: (PlyColumn | undefined)[]): boolean {
  rows.begin(element, row);
  for (let i = 0; i < element.properties.length; i++) {
    const { type, lengthType } = element.properties[i];
    const length = lengthType ? rows.length(lengthType) : 1;
    if (length !== length >>> 0) throw new Error(`damaged: ${rows.place()} has a list of ${length} values`);
    const column = kept[i];
    column?.lengths?.push(length);
    for (let item = 0; item < length; item++) {
      const value = rows.value(type);
      column?.values.push(value);
    }
  }
  return rows.end();
}
