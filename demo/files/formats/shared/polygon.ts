import earcut from 'earcut';

const TRIANGLE = [0, 1, 2];
const QUAD = [0, 1, 2, 0, 2, 3];

/**
 * Splits a polygon of n ≥ 3 corners, concave or not, into n − 2 triangles of the same winding. Every side stays an edge,
 * so a closed surface stays closed.
 * @param vertices Indices into `positions`.
 * @returns Indices into `vertices`.
 */
export function triangulate(positions: ArrayLike<number>, vertices: readonly number[]): readonly number[] {
  if (vertices.length === 3) return TRIANGLE;
  const flat = flatten(positions, vertices);
  // Other programs split a quad from its first corner, and for one that is not planar the choice changes the shape.
  if (vertices.length === 4 && turn(flat, 0, 1, 2) * turn(flat, 0, 2, 3) > 0) return QUAD;
  return complete(earcut(flat), vertices.length);
}

function turn(flat: number[], a: number, b: number, c: number): number {
  const [x, y] = [flat[2 * a], flat[2 * a + 1]];
  return (flat[2 * b] - x) * (flat[2 * c + 1] - y) - (flat[2 * b + 1] - y) * (flat[2 * c] - x);
}

/** Projects onto the coordinate plane where the polygon has the most area, relative to its first corner. */
function flatten(positions: ArrayLike<number>, vertices: readonly number[]): number[] {
  const at = (corner: number, axis: number): number =>
    positions[3 * vertices[corner] + (axis % 3)] - positions[3 * vertices[0] + (axis % 3)];
  const areas = [0, 1, 2].map((u) => {
    let area = 0;
    for (let i = 2; i < vertices.length; i++) area += at(i - 1, u) * at(i, u + 1) - at(i - 1, u + 1) * at(i, u);
    return Math.abs(area);
  });
  const u = areas.indexOf(Math.max(...areas));
  const flat: number[] = [];
  for (let i = 0; i < vertices.length; i++) flat.push(at(i, u), at(i, u + 1));
  return flat;
}

/**
 * Earcut may skip corners that lie in line, which would leave cracks, and it picks its own winding. This keeps its
 * diagonals and fills in the rest: on the side or diagonal from a to c stands the triangle to a's last neighbour b < c.
 */
function complete(partial: ArrayLike<number>, count: number): number[] {
  const neighbours = Array.from({ length: count }, (_, corner) => [corner + 1]);
  for (let i = 0; i < partial.length; i += 3) {
    const [a, b, c] = [partial[i], partial[i + 1], partial[i + 2]].sort((p, q) => p - q);
    neighbours[a].push(b, c);
    neighbours[b].push(c);
  }
  for (const list of neighbours) list.sort((p, q) => p - q);

  const triangles: number[] = [];
  const spans = [[0, count - 1]];
  for (const [a, c] of spans) {
    if (c - a < 2) continue;
    while (neighbours[a].at(-1)! >= c) neighbours[a].pop();
    const b = neighbours[a].at(-1)!;
    triangles.push(a, b, c);
    spans.push([a, b], [b, c]);
  }
  return triangles;
}
