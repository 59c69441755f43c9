// Exporters leave hairline cracks between faces: corners that almost meet, and corners almost on an edge. Slivers
// close those before holes are patched, or a patch would cut across the body from one side of a crack to the far end.
import { type Bounds, type BoxSearch, indexingBoxes } from '../base/box-search.js';
import { cached } from '../base/cached.js';
import type { Primitives } from '../base/primitives.js';
import { forEachOf, inSequence, inTurn, stage, type Task } from '../base/task.js';
import { advance, dot, norm, pointAt, subtract, type Vector } from '../base/vector.js';
import { DisjointSets } from './disjoint-sets.js';
import { Edges, fillLoop } from './edges.js';
import type { Shell } from './shells.js';

/** The widest crack, as a share of the extent of the body's open edges. */
export const CRACK = 1e-3;
/** Corners to test against edges before the rest are left as holes, so that a soup does not stall loading. */
const BUDGET = 2e7;

/** Shells that only cracks parted. */
export interface MendedShell extends Omit<Shell, 'rim'> {
  /** Triangles, as vertices, that close the cracks. */
  readonly slivers: number[];
  /** The edges that a surface closing its holes must have. */
  readonly rim?: Edges;
}

/** A corner of an open edge. */
interface Corner {
  readonly vertex: number;
  readonly point: Vector;
  /** The index of a shell that it belongs to. */
  readonly shell: number;
  /** The corner that stands for all that nearly coincide with this one. */
  leader?: Corner;
}

/** An open edge, and the vertices of the leaders along it. */
interface Route {
  readonly shell: number;
  readonly from: Corner;
  readonly to: Corner;
  path: number[];
}

function boundsOf(a: Vector, b: Vector, margin = 0): Bounds {
  return [
    ...a.map((value, k) => Math.min(value, b[k]) - margin),
    ...a.map((value, k) => Math.max(value, b[k]) + margin),
  ];
}

function* indexingCorners(corners: Corner[]): Task<BoxSearch> {
  const boxes: Bounds[] = [];
  const listing = forEachOf(corners, ({ point }) => boxes.push(boundsOf(point, point)));
  yield* stage(0, 0.2, listing);
  return yield* stage(0.2, 1, indexingBoxes(boxes));
}

/** Gives each corner a leader within `width` of it, and returns those. */
function* choosingLeaders(corners: Corner[], width: number, joined: DisjointSets): Task<Corner[]> {
  const search = yield* stage(0, 0.6, indexingCorners(corners));
  const leaders: Corner[] = [];
  const lead = (corner: Corner): void => {
    if (corner.leader) return;
    leaders.push(corner);
    search(boundsOf(corner.point, corner.point, width), (index) => {
      const near = corners[index];
      if (near.leader || norm(subtract(near.point, corner.point)) > width) return;
      near.leader = corner;
      joined.unite(corner.shell, near.shell);
    });
  };
  yield* stage(0.6, 1, forEachOf(corners, lead));
  return leaders;
}

/** Leads each edge through the leaders that lie within `width` of it. */
function* routing(routes: Route[], leaders: Corner[], width: number, joined: DisjointSets): Task<void> {
  const search = yield* stage(0, 0.3, indexingCorners(leaders));
  let budget = BUDGET;
  for (const [i, route] of routes.entries()) {
    const [from, to] = [route.from.leader!, route.to.leader!];
    const direction = subtract(to.point, from.point);
    const stops: [along: number, vertex: number][] = [];
    const consider = (index: number): void => {
      const { point, vertex, shell } = leaders[index];
      const offset = subtract(point, from.point);
      const along = dot(offset, direction) / dot(direction, direction);
      budget--;
      if (!(along > 0 && along < 1 && norm(advance(offset, direction, -along)) <= width)) return;
      stops.push([along, vertex]);
      joined.unite(shell, route.shell);
    };
    if (from !== to && budget > 0) search(boundsOf(from.point, to.point, width), consider);
    route.path = [from.vertex, ...stops.sort((a, b) => a[0] - b[0]).map(([, vertex]) => vertex), to.vertex];
    yield 0.3 + (0.7 * i) / routes.length;
  }
}

/** Closes the cracks among the open shells of one body. */
export function* closingCracks(shells: Shell[], { vertices, stride }: Primitives): Task<MendedShell[]> {
  const joined = new DisjointSets(shells.length);
  const corners: Corner[] = [];
  const byVertex = new Map<number, Corner>();
  const routes: Route[] = [];
  let extent = 0;
  const cornerAt = (vertex: number, shell: number): Corner => {
    const create = (): Corner =>
      corners[corners.push({ vertex, point: pointAt(vertices, vertex * stride), shell }) - 1];
    const corner = cached(byVertex, vertex, create);
    extent = Math.max(extent, norm(subtract(corner.point, corners[0].point)));
    joined.unite(corner.shell, shell);
    return corner;
  };
  const listingRoutes = ({ rim }: Shell, shell: number): Task<void> =>
    forEachOf(rim, ([a, b]) => routes.push({ shell, from: cornerAt(a, shell), to: cornerAt(b, shell), path: [] }));
  const listing = inTurn(shells, ({ rim }) => rim.length, listingRoutes);
  yield* stage(0, 0.1, listing);
  const leaders = yield* stage(0.1, 0.4, choosingLeaders(corners, CRACK * extent, joined));
  yield* stage(0.4, 0.8, routing(routes, leaders, CRACK * extent, joined));

  const mended: Required<MendedShell>[] = [];
  const byRoot = new Array<Required<MendedShell> | undefined>(shells.length);
  const create = (): Required<MendedShell> =>
    mended[mended.push({ triangles: [], joints: [], isAmbiguous: true, slivers: [], rim: new Edges() }) - 1];
  const mendedOf = (shell: number): Required<MendedShell> => (byRoot[joined.find(shell)] ??= create());
  const addShell = ({ triangles, isAmbiguous }: Shell, shell: number): void => {
    const whole = mendedOf(shell);
    for (const list of triangles) whole.triangles.push(list);
    whole.isAmbiguous &&= isAmbiguous;
  };
  // The slivers lie between an edge and its path, which takes its place in the rim.
  const addRoute = ({ shell, from, to, path }: Route): void => {
    const { slivers, rim } = mendedOf(shell);
    fillLoop([to.vertex, ...path.toReversed(), from.vertex], slivers);
    for (let k = 1; k < path.length; k++) rim.add(path[k - 1], path[k]);
  };
  yield* stage(0.8, 1, inSequence(forEachOf(shells, addShell), forEachOf(routes, addRoute)));
  return mended;
}
