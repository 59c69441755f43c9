import type { Topology } from 'webgpu-clip';
import { List, sequence } from '../arrays.js';
import { formatCount } from '../limits.js';
import { NONE, type Body, type Piece, type Source } from '../source.js';
import { linearize } from './colors.js';
import { materialColors } from './mtl.js';
import { readStatements, type ObjElement, type ObjFile } from './obj-statements.js';
import { triangulate } from './polygon.js';
import { reportUnused } from './unused.js';

/** Each object, and each group within one, is a body. A file of vertices alone is a point cloud. */
export function readObj(source: Source): Body[] {
  const file = readStatements(source);
  const vertexCount = file.positions.length / 3;
  const colors = colorTable(file, source);
  const bodies = [...file.groups].map(([name, elements]) => ({
    name,
    pieces: [...elements].map(([topology, element]) => toPiece(topology, element, file, colors)),
  }));
  checkEnd(file, bodies.length > 0 ? reportUnused(bodies, vertexCount, source) : vertexCount);
  if (bodies.length > 0 || vertexCount === 0) return bodies;

  if (file.textured) throw new Error('truncated: it has vertices and texture coordinates, and no face');
  source.warn('The file has no faces, so its vertices are shown as points.');
  const indices = sequence(vertexCount);
  const positions = { values: file.positions, indices };
  return [{ name: '', pieces: [{ topology: 'point-list', positions, colors: { values: colors, indices } }] }];
}

/** OBJ has no counts and no end mark. An unfinished last line, with many vertices waiting for faces, is the evidence. */
function checkEnd({ positions, terminated }: ObjFile, unused: number): void {
  if (terminated || unused < Math.max(16, positions.length / 3 / 100)) return;
  throw new Error(
    `truncated: it stops within a line, and no face uses ${formatCount(unused)} of its vertices. ` +
      'If it is whole, add a line end to it',
  );
}

/** Linear rgb of the vertices and then of the materials. NaN where there is none. */
function colorTable(file: ObjFile, source: Source): Float32Array {
  const materials = materialColors([...file.materials.keys()], [...file.libraries], source);
  const table = new Float32Array(file.positions.length + materials.length).fill(NaN);
  table.set(linearize(file.colors));
  table.set(linearize(Float32Array.from(materials)), file.positions.length);
  return table;
}

function toPiece(topology: Topology, element: ObjElement, file: ObjFile, colorValues: Float32Array): Piece {
  const vertexCount = file.positions.length / 3;
  const [positions, normals, colors] = [0, 1, 2].map(() => new List(Uint32Array));
  let first = 0;
  element.sizes.view().forEach((size, i) => {
    const vertices: number[] = [];
    for (let corner = 0; corner < size; corner++) vertices.push(element.vertices.data[first + corner]);
    const material = element.materials.data[i];
    for (const corner of SPLIT[topology](file.positions, vertices)) {
      const vertex = vertices[corner];
      const painted = !Number.isNaN(colorValues[3 * vertex]);
      positions.push(vertex);
      normals.push(element.normals.data[first + corner]);
      colors.push(painted ? vertex : material === NONE ? NONE : vertexCount + material);
    }
    first += size;
  });
  return {
    topology,
    positions: { values: file.positions, indices: positions.view() },
    normals: file.normals.length > 0 ? { values: file.normals, indices: normals.view() } : undefined,
    colors: { values: colorValues, indices: colors.view() },
  };
}

/** Which of a statement's corners make up its primitives. */
const SPLIT: Record<Topology, typeof triangulate> = {
  'triangle-list': triangulate,
  'line-list': (_, vertices) => vertices.slice(1).flatMap((_, i) => [i, i + 1]),
  'point-list': (_, vertices) => vertices.map((_, i) => i),
};
