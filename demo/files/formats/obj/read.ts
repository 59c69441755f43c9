import type { Topology } from 'webgpu-clip';
import { ensure, List, sequence } from '../../arrays.js';
import { formatCount } from '../../limits.js';
import { bodyOf, type Body, type Contents, type Piece, type Source } from '../../source.js';
import { linearize } from '../shared/colors.js';
import { triangulate } from '../shared/polygon.js';
import { reportUnused } from '../shared/unused.js';
import { readMaterials, type Material } from './materials.js';
import { Statements, type Run } from './statements.js';

/** Which of a statement's corners make up its primitives. */
const SPLIT: Record<Topology, typeof triangulate> = {
  'triangle-list': triangulate,
  'line-list': (_, corners) => corners.slice(1).flatMap((_, i) => [i, i + 1]),
  'point-list': (_, corners) => corners.map((_, i) => i),
};

/** Each object is a body, and each group within one is its child. A file of vertices alone is a point cloud. */
export function readObj(source: Source): Contents {
  const file = new Statements(source);
  linearize(file.colors.view());
  const runs = [...file.runs.values()].filter(({ sizes }) => sizes.length > 0);
  if (runs.length === 0) return { bodies: readCloud(file, source) };

  const materialOf = readMaterials(file.libraries, source);
  const bodies = new Map<string, Body>();
  function bodyNamed(object: string, group = ''): Body {
    if (!object && group) return bodyNamed(group);
    const key = group && group !== object ? `${object}\n${group}` : object;
    const parent = key === object ? undefined : bodyNamed(object);
    return ensure(bodies, key, () => ({ ...bodyOf(group || object, []), parent }));
  }
  const pieces = runs.map((run) => toPiece(run, file, materialOf(run.material)));
  runs.forEach(({ object, group }, i) => bodyNamed(object, group).placements[0].shape.push(pieces[i]));
  checkEnd(file, reportUnused(pieces, file.positions.length / 3, source));
  return { bodies: [...bodies.values()] };
}

function toPiece(run: Run, file: Statements, { color, texture }: Material): Piece {
  const corners = splitStatements(run, file.positions.data);
  const pick = ({ data }: List<Uint32Array>): Uint32Array => corners.map((corner) => data[corner]);
  const indices = pick(run.vertices);
  return {
    topology: run.topology,
    positions: { values: file.positions.view(), indices },
    ...(file.normals.length > 0 && { normals: { values: file.normals.view(), indices: pick(run.normals) } }),
    ...(file.colors.length > 0 && { colors: { values: file.colors.view(), indices } }),
    ...(texture && file.uvs.length > 0 && { texture, uvs: { values: file.uvs.view(), indices: pick(run.uvs) } }),
    fallback: color,
  };
}

/** For each corner of each primitive, its place among the run's corners. */
function splitStatements({ sizes, vertices, topology }: Run, positions: Float64Array): Uint32Array {
  const corners = new List(Uint32Array);
  let first = 0;
  for (const size of sizes.view()) {
    const outline: number[] = [];
    for (let i = 0; i < size; i++) outline.push(vertices.data[first + i]);
    for (const corner of SPLIT[topology](positions, outline)) corners.push(first + corner);
    first += size;
  }
  return corners.view();
}

function readCloud(file: Statements, source: Source): Body[] {
  const indices = sequence(file.positions.length / 3);
  if (indices.length === 0) return [];
  checkEnd(file, indices.length);
  if (file.uvs.length > 0) throw new Error('truncated: it has vertices and texture coordinates, and no face');
  source.warn('The file has no faces, so its vertices are shown as points.');
  const [positions, colors] = [file.positions, file.colors].map((list) => ({ values: list.view(), indices }));
  return [bodyOf('', [{ topology: 'point-list', positions, colors }])];
}

/** OBJ has no counts and no end mark. An unfinished last line, with many vertices waiting for faces, is the evidence. */
function checkEnd({ text, positions }: Statements, unused: number): void {
  if (text.terminated || unused < Math.max(16, positions.length / 3 / 100)) return;
  throw new Error(
    `truncated: it stops within a line, and no face uses ${formatCount(unused)} of its vertices. ` +
      'If it is whole, add a line end to it',
  );
}
