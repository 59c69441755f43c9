import { fullBrightness } from './colors.js';
import type { ObjLines } from './obj-lines.js';
import { wordsOf } from './text.js';

/** The `v` and `vn` statements of a file, as text that OBJLoader reads right. */
export interface ObjVertices {
  vertices: string[];
  normals: string[];
  /** Whether the file has no face, line or point. */
  bare: boolean;
}

/** A pass of its own, since a face may refer to any vertex of the file, further down too. */
export function collectVertices(lines: ObjLines): ObjVertices {
  const vertices: string[] = [];
  const normals: string[] = [];
  let bare = true;
  let painted = 0;
  let brightest = 0;

  for (let line = lines.next(); line; line = lines.next()) {
    if (bare && /^[flp]\s/i.test(line)) bare = false;
    if (!/^vn?(\s|$)/i.test(line)) continue;
    const [keyword, ...words] = wordsOf(line);
    if (keyword.length === 2) {
      normals.push(['vn', ...[0, 1, 2].map((i) => lines.numeral(words[i] ?? 'nan'))].join(' '));
      continue;
    }
    if (words.length < 3) throw lines.error('a vertex needs three coordinates');
    if (words.length === 5 || words.length > 7) throw lines.error(`a vertex has ${words.length} numbers`);
    const numbers = words.slice(0, 6).map((word) => lines.finite(word));
    if (numbers.length === 6) {
      painted++;
      brightest = Math.max(brightest, ...numbers.slice(3).map(Number));
    }
    vertices.push(['v', ...numbers].join(' '));
  }

  const full = fullBrightness(brightest);
  if (painted > 0 && (painted < vertices.length || full !== 1))
    vertices.forEach((vertex, i) => (vertices[i] = withColor(vertex, full)));
  return { vertices, normals, bare };
}

/** The loader takes colours to be up to 1, and misplaces them unless every vertex has one. NaN stands for none. */
function withColor(vertex: string, full: number): string {
  const words = vertex.split(' ');
  const rgb = words.length === 7 ? words.slice(4).map((word) => Number(word) / full) : [NaN, NaN, NaN];
  return [...words.slice(0, 4), ...rgb].join(' ');
}
