// Triangulates an outline with any holes in one sweep, in n log n: the monotone method of Garey, Johnson, Preparata and
// Tarjan, with each piece filled as it is found. Ear clipping takes quadratic time on round outlines and on many holes.
import type { Edge } from '../solid/edges.js';
import { type Point2, turn } from './projection.js';
import { descends, sweep } from './sweep.js';

interface Link {
  readonly point: number;
  left?: Link;
  right?: Link;
}

/** Between two edges that the sweep line crosses, the chain of points up to which the inside has been filled. */
interface Front {
  leftmost: Link;
  rightmost: Link;
  /** The point that was added last. Any later point between the two edges can see it. */
  latest: Link;
}

const frontOf = (link: Link): Front => ({ leftmost: link, rightmost: link, latest: link });

function join(left: Link, right: Link): void {
  left.right = right;
  right.left = left;
}

/** Takes what lies to the right of the latest point off a front. Both keep that point. */
function divide(front: Front): Front {
  const { latest, rightmost } = front;
  const other = frontOf({ point: latest.point });
  if (latest !== rightmost) {
    join(other.leftmost, latest.right!);
    other.rightmost = rightmost;
  }
  latest.right = undefined;
  front.rightmost = latest;
  return other;
}

/**
 * Counter-clockwise triangles that fill an outline, whose edges have the inside on their left and meet only at their
 * ends. Each point is a corner, and no triangle is without area.
 */
export function fillOutline(edges: Edge[], flats: Point2[]): number[] {
  const corners: number[] = [];
  const addIfConvex = (a: number, b: number, c: number): boolean =>
    turn(flats[a], flats[b], flats[c]) > 0 && corners.push(a, b, c) > 0;
  const extendRight = (front: Front, point: number): void => {
    let end = front.rightmost;
    while (end.left && addIfConvex(end.left.point, end.point, point)) end = end.left;
    join(end, (front.rightmost = front.latest = { point }));
  };
  const extendLeft = (front: Front, point: number): void => {
    let end = front.leftmost;
    while (end.right && addIfConvex(point, end.point, end.right.point)) end = end.right;
    join((front.leftmost = front.latest = { point }), end);
  };

  /** For each edge that has the inside to its right, the front there. */
  const fronts = new Array<Front | undefined>(edges.length);
  sweep(edges, flats, ({ point, left, ending, starting }) => {
    const before = left === undefined ? undefined : fronts[left];
    const after = ending.length ? fronts[ending.at(-1)!] : before && divide(before);
    if (before) extendRight(before, point);
    if (after) extendLeft(after, point);
    for (const edge of ending.slice(0, -1)) if (fronts[edge]) extendRight(fronts[edge], point);

    for (const edge of starting) {
      if (descends(edges[edge], flats)) fronts[edge] = (edge === starting.at(-1) && after) || frontOf({ point });
    }
    if (before && after && !starting.length) {
      join(before.rightmost, after.leftmost.right!);
      before.rightmost = after.rightmost;
    }
  });
  return corners;
}
