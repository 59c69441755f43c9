import { List, sequence } from '../../arrays.js';
import { formatCount } from '../../limits.js';
import { bodyOf, type Channel, type Contents, type Piece, type Source } from '../../source.js';
import { linearize } from '../shared/colors.js';
import { readTables, type PlyColumn, type PlyTable } from './tables.js';
import { triangulate } from '../shared/polygon.js';
import { reportUnused } from '../shared/unused.js';

const WANTED = /^(n?[xyz]|normal_?[xyz]|(diffuse_)?(red|green|blue)|[rgb]|vertex[12]|vertex_ind(ex|ices))$/;
const NORMALS = ['nx ny nz', 'normal_x normal_y normal_z', 'normalx normaly normalz'];
const COLORS = ['red green blue', 'diffuse_red diffuse_green diffuse_blue', 'r g b'];

/** The corners of primitives: the vertex of each, and the row of the table that it came from. */
class Corners {
  readonly vertices = new List(Uint32Array);
  readonly rows = new List(Uint32Array);

  constructor(private readonly vertexCount: number) {}

  add(vertex: number, row: number): void {
    if (!Number.isInteger(vertex) || vertex < 0 || vertex >= this.vertexCount)
      throw new Error(`the index ${vertex} is out of range: there are ${formatCount(this.vertexCount)} vertices`);
    this.vertices.push(vertex);
    this.rows.push(row);
  }
}

/** Faces, triangle strips and edges make one body. A file with none of them is a point cloud. */
export function readPly(source: Source): Contents {
  const tables = readTables(source, WANTED);
  const vertices = tables.get('vertex');
  const positions = vertices && interleave(vertices, ['x y z'], Float64Array);
  if (!positions) throw new Error('it has no vertices with x, y and z');
  const normals = interleave(vertices, NORMALS, Float32Array);
  const vertexColors = colorsOf(vertices);

  const withVertices = (topology: Piece['topology'], indices: Uint32Array, colors?: Channel): Piece => ({
    topology,
    positions: { values: positions, indices },
    normals: normals && { values: normals, indices },
    colors: colors ?? (vertexColors && { values: vertexColors, indices }),
  });

  const pieces: Piece[] = [];
  for (const [name, table] of tables) {
    if (name === 'vertex') continue;
    const corners = new Corners(vertices.count);
    if (name === 'face') addFaces(table, positions, corners, source);
    else if (name === 'tristrips') addStrips(table, corners);
    else if (name === 'edge') addEdges(table, corners);
    else {
      source.warn(`The element "${name}" is not shown.`);
      continue;
    }
    // Where a file has both kinds of colour, one is mostly a filler, the same throughout.
    // Colours come last in a row, so undeclared values may stand in their place.
    const rowColors = table.surplus || (vertexColors && varies(vertexColors)) ? undefined : colorsOf(table);
    const colors = rowColors && { values: rowColors, indices: corners.rows.view() };
    pieces.push(withVertices(name === 'edge' ? 'line-list' : 'triangle-list', corners.vertices.view(), colors));
  }
  if (pieces.length === 0) pieces.push(withVertices('point-list', sequence(vertices.count)));
  reportUnused(pieces, vertices.count, source);
  return { bodies: [bodyOf('', pieces)] };
}

/** Calls `visit` with the vertex indices of each row. */
function forEachList({ columns, count }: PlyTable, visit: (vertices: number[], row: number) => void): void {
  const list = columns.get('vertex_indices') ?? columns.get('vertex_index');
  if (!list?.lengths) throw new Error('its faces have no list named "vertex_indices"');
  for (let row = 0, next = 0; row < count; row++) {
    const vertices: number[] = [];
    while (vertices.length < list.lengths.data[row]) vertices.push(list.values.data[next++]);
    visit(vertices, row);
  }
}

function addFaces(table: PlyTable, positions: Float64Array, corners: Corners, { leaveOut }: Source): void {
  forEachList(table, (vertices, row) => {
    if (vertices.length < 3) leaveOut('Faces with too few vertices', () => `face ${formatCount(row + 1)}`);
    else for (const corner of triangulate(positions, vertices)) corners.add(vertices[corner], row);
  });
}

/** An index of −1 begins a new strip. */
function addStrips(table: PlyTable, corners: Corners): void {
  forEachList(table, (vertices, row) => {
    for (let i = 0, start = 0; i < vertices.length; i++) {
      if (vertices[i] === -1) start = i + 1;
      if (i - start < 2) continue;
      const odd = (i - start) % 2;
      for (const corner of [i - 2 + odd, i - 1 - odd, i]) corners.add(vertices[corner], row);
    }
  });
}

function addEdges(table: PlyTable, corners: Corners): void {
  const ends = interleave(table, ['vertex1 vertex2'], Float64Array);
  if (!ends) throw new Error('its edges have no "vertex1" and "vertex2"');
  ends.forEach((vertex, i) => corners.add(vertex, i >> 1));
}

/** The columns of the first set of names that the table has in full. */
function findColumns({ columns }: PlyTable, choices: string[]): PlyColumn[] | undefined {
  return choices
    .map((names) => names.split(' ').map((name) => columns.get(name)))
    .find((found): found is PlyColumn[] => found.every((column) => column !== undefined && !column.lengths));
}

function interleave<T extends Float32Array | Float64Array>(
  table: PlyTable,
  choices: string[],
  Type: new (length: number) => T,
): T | undefined {
  const columns = findColumns(table, choices);
  if (!columns) return undefined;
  const result = new Type(columns.length * table.count);
  columns.forEach(({ values }, i) => {
    for (let row = 0; row < table.count; row++) result[columns.length * row + i] = values.data[row];
  });
  return result;
}

function colorsOf(table: PlyTable): Float32Array | undefined {
  const rgb = interleave(table, COLORS, Float32Array);
  if (!rgb) return undefined;
  const { getter } = findColumns(table, COLORS)![0].type;
  if (getter.includes('Float')) return linearize(rgb);
  return linearize(rgb, getter === 'getUint16' && rgb.some((value) => value > 255) ? 65535 : 255);
}

const varies = (rgb: Float32Array): boolean => rgb.some((value, i) => value !== rgb[i % 3]);
