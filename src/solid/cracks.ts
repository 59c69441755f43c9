// Exporters leave hairline cracks between faces: corners that almost meet, and corners almost on an edge. Slivers
// close those before holes are spanned, or a span would cut across the body from one side of a crack to the far end.
import { cached } from '../base/cached.js';
import type { Primitives } from '../base/primitives.js';
import { Edges, span } from './edges.js';
import type { Shell } from './shells.js';
import { advance, ASKEW, dot, norm, pointAt, subtract, type Vector } from '../base/vector.js';

/** The widest crack, as a share of the extent of the part's open edges. */
export const CRACK = 1e-3;
/** Corners to test against edges before the rest are left as holes, so that a soup does not stall loading. */
const BUDGET = 2e7;

/** A corner of an open edge. */
interface Corner {
  readonly vertex: number;
  readonly point: Vector;
  readonly height: number;
  /** The corner that stands for all that nearly coincide with this one. */
  merged?: Corner;
  shell: Shell;
}

/** The first of the sorted corners that is not below `height`. */
function firstFrom(corners: Corner[], height: number): number {
  let [low, high] = [0, corners.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (corners[middle].height < height) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Closes the cracks among the open shells of one part. Shells that a crack parted come back as one. */
export function closeCracks(shells: Shell[], { vertices, stride }: Primitives): Shell[] {
  const hosts = new Map<Shell, Shell>();
  const hostOf = (shell: Shell): Shell => {
    let host = shell;
    while (hosts.has(host)) host = hosts.get(host)!;
    if (host !== shell) hosts.set(shell, host);
    return host;
  };
  const unite = (a: Shell, b: Shell): unknown => hostOf(a) === hostOf(b) || hosts.set(hostOf(b), hostOf(a));

  const corners = new Map<number, Corner>();
  const rims = shells.map((shell) => shell.rim!.list());
  shells.forEach((shell, i) => {
    for (const [vertex] of rims[i]) {
      const point = pointAt(vertices, vertex * stride);
      if (!corners.has(vertex)) corners.set(vertex, { vertex, point, height: dot(point, ASKEW), shell });
      unite(corners.get(vertex)!.shell, shell);
    }
  });
  const all = [...corners.values()].sort((a, b) => a.height - b.height);
  const width = CRACK * all.reduce((most, { point }) => Math.max(most, norm(subtract(point, all[0].point))), 0);

  let budget = BUDGET;
  const leaders: Corner[] = [];
  for (const corner of all) {
    for (let i = firstFrom(leaders, corner.height - width); i < leaders.length && !corner.merged && budget-- > 0; i++) {
      if (norm(subtract(leaders[i].point, corner.point)) <= width) corner.merged = leaders[i];
    }
    if (corner.merged) unite(corner.merged.shell, corner.shell);
    else leaders.push(corner);
  }

  /** The leaders along an edge, its own ends first and last. */
  const pathOf = (from: Corner, to: Corner): Corner[] => {
    const direction = subtract(to.point, from.point);
    const stops: [number, Corner][] = [];
    const top = Math.max(from.height, to.height) + width;
    let i = firstFrom(leaders, Math.min(from.height, to.height) - width);
    for (; i < leaders.length && leaders[i].height <= top && budget-- > 0; i++) {
      const offset = subtract(leaders[i].point, from.point);
      const along = dot(offset, direction) / dot(direction, direction);
      if (along > 0 && along < 1 && norm(advance(offset, direction, -along)) <= width) stops.push([along, leaders[i]]);
    }
    return [from, ...stops.sort((a, b) => a[0] - b[0]).map(([, corner]) => corner), to];
  };

  const routes = rims.map((rim, i) =>
    rim.map(([a, b]) => {
      const [from, to] = [a, b].map((vertex) => corners.get(vertex)!.merged ?? corners.get(vertex)!);
      const path = pathOf(from, to);
      for (const corner of path) unite(corner.shell, shells[i]);
      return { a, b, path: path.map(({ vertex }) => vertex) };
    }),
  );

  const united = new Map<Shell, Required<Shell>>();
  shells.forEach((shell, i) => {
    const empty = (): Required<Shell> => ({ part: shell.part, triangles: [], slivers: [], rim: new Edges() });
    const { triangles, slivers, rim } = cached(united, hostOf(shell), empty);
    for (const triangle of shell.triangles) triangles.push(triangle);
    for (const { a, b, path } of routes[i]) {
      // The slivers lie between the edge and its path, which takes its place in the rim.
      span([b, ...path.toReversed(), a], slivers);
      for (let k = 1; k < path.length; k++) rim.add(path[k - 1], path[k]);
    }
  });
  return [...united.values()];
}
