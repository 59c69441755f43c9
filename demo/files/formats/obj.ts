import type { Topology } from 'webgpu-clip';
import { formatCount } from '../limits.js';
import { bodyOf, type Body, type Source } from '../source.js';
import { linearize } from './colors.js';
import { materialColors } from './mtl.js';
import { ObjGeometry } from './obj-geometry.js';
import { ObjLines } from './obj-lines.js';
import { cutBatches } from './obj-statements.js';
import { collectVertices } from './obj-vertices.js';
import { Precision } from './precision.js';
import { reportUnused } from './unused.js';

/** The share of the time that collecting the vertices takes, roughly. */
const COLLECTING = 0.25;

/** Each object, and each group within one, is a body. A file of vertices alone is a point cloud. */
export function readObj(source: Source): Body[] {
  const file = collectVertices(new ObjLines(source, 0, COLLECTING));
  const lines = new ObjLines(source, COLLECTING, 1);
  const precision = new Precision();
  const parts = new Map<string, Map<Topology, ObjGeometry>>();
  const { materials, libraries, textured, used } = cutBatches(lines, file, source, (batch) => {
    const { part: name, topology } = batch;
    const part = parts.get(name) ?? parts.set(name, new Map()).get(name)!;
    if (!part.has(topology)) part.set(topology, new ObjGeometry(topology));
    part.get(topology)!.load(batch, precision);
  });
  const palette = linearize(Float32Array.from(materialColors([...materials.keys()], [...libraries], source)));

  const unused = file.bare ? used.length : reportUnused(used, source);
  if (!lines.terminated) checkEnd(unused, used.length);
  if (file.bare && used.length > 0) {
    if (textured) throw new Error('truncated: it has vertices and texture coordinates, and no face');
    source.warn('The file has no faces, so its vertices are shown as points.');
  }
  return [...parts].map(([name, part]) =>
    bodyOf(
      name,
      [...part.values()].map((geometry) => geometry.toPiece(palette)),
    ),
  );
}

/** OBJ has no counts and no end mark. An unfinished last line, with many vertices waiting for faces, is the evidence. */
function checkEnd(unused: number, vertexCount: number): void {
  if (unused < Math.max(16, vertexCount / 100)) return;
  throw new Error(
    `truncated: it stops within a line, and no face uses ${formatCount(unused)} of its vertices. ` +
      'If it is whole, add a line end to it',
  );
}
