import { advance, dot, subtract, type Vec3 } from '../math/vec3.js';
import { circleOf, type Circle } from './circle.js';
import { segmentsOf, type Curve } from './curves.js';

/** How many CSS pixels from the pointer a corner or an edge attracts it. */
export const SNAP_PIXELS = 10;

/** The reach along the line of sight is this many times longer, for faces that are seen at a slant. */
const DEPTH_SLACK = 4;

/** A curve on a part. */
export interface Edge extends Curve {
  node: number;
}

/** Where the user points. */
export interface Aim {
  point: Vec3;
  /** The line of sight, of unit length. */
  direction: Vec3;
  /** The length of `SNAP_PIXELS` at the point. */
  reach: number;
}

export interface Snap {
  /** `square` is the point of an edge that is nearest to the measurement's last point. `free` is on no edge. */
  kind: 'corner' | 'centre' | 'square' | 'edge' | 'free';
  point: Vec3;
  node?: number;
  /** Of the edge, if that is round. */
  circle?: Circle;
}

export interface SnapOptions {
  /** The point that the measurement has so far. */
  last?: Vec3;
  /** Whether a point of an edge is there to be seen, and not cut away. */
  remains?(point: Vec3, node: number): boolean;
}

const circles = new WeakMap<Edge, Circle | undefined>();

function circleOfEdge(edge: Edge): Circle | undefined {
  if (!circles.has(edge)) circles.set(edge, circleOf(edge));
  return circles.get(edge);
}

/** The share of the way along a segment at which it is nearest to a point. Beyond its ends, outside 0 to 1. */
function shareNearest(point: Vec3, from: Vec3, to: Vec3): number {
  const along = subtract(to, from);
  return dot(subtract(point, from), along) / dot(along, along);
}

/** The nearest corner or centre within reach of any of the aims, or else the nearest point of an edge. */
export function snap(edges: readonly Edge[], aims: readonly Aim[], options: SnapOptions = {}): Snap | undefined {
  const { last, remains = () => true } = options;
  let best: { score: number; edge: Edge; kind: Snap['kind']; point: Vec3 } | undefined;

  for (const aim of aims) {
    /** In a space where all that is within reach lies in the unit ball. */
    const seen = (point: Vec3): Vec3 => {
      const offset = subtract(point, aim.point);
      const squashed = advance(offset, aim.direction, dot(offset, aim.direction) * (1 / DEPTH_SLACK - 1));
      return advance([0, 0, 0], squashed, 1 / aim.reach);
    };
    const consider = (kind: Snap['kind'], point: Vec3, edge: Edge): void => {
      const gap = Math.hypot(...seen(point));
      const score = gap + (kind === 'edge' ? 2 : kind === 'square' ? 1 : 0);
      if (gap <= 1 && score < (best?.score ?? Infinity) && remains(point, edge.node))
        best = { score, edge, kind, point };
    };

    for (const edge of edges) {
      const circle = circleOfEdge(edge);
      if (circle) consider('centre', circle.center, edge);
      if (!edge.closed) for (const end of [edge.points[0], edge.points.at(-1)!]) consider('corner', end, edge);
      for (const [from, to] of segmentsOf(edge)) {
        const at = (share: number): Vec3 => advance(from, subtract(to, from), share);
        consider('edge', at(Math.max(0, Math.min(1, shareNearest([0, 0, 0], seen(from), seen(to))))), edge);
        const foot = last && !circle ? shareNearest(last, from, to) : NaN;
        if (foot > 0 && foot < 1) consider('square', at(foot), edge);
      }
    }
  }
  return best && { kind: best.kind, point: best.point, node: best.edge.node, circle: circleOfEdge(best.edge) };
}

/** The places that the keyboard steps through: each corner and each centre once. */
export function landmarksOf(edges: readonly Edge[]): Snap[] {
  const landmarks = edges.flatMap((edge): Snap[] => {
    const { node, points, closed } = edge;
    const circle = circleOfEdge(edge);
    const ends = closed ? [] : [points[0], points.at(-1)!];
    const corners = ends.map((point): Snap => ({ kind: 'corner', point, node }));
    return circle ? [...corners, { kind: 'centre', point: circle.center, node, circle }] : corners;
  });
  const keyOf = ({ point, circle }: Snap): string => `${point} ${circle?.radius.toPrecision(4)}`;
  return [...new Map(landmarks.map((landmark) => [keyOf(landmark), landmark])).values()];
}

/** Like `snap`, but for round edges alone. */
export const snapToCircle = (edges: readonly Edge[], aims: readonly Aim[], options?: SnapOptions): Snap | undefined =>
  snap(edges.filter(circleOfEdge), aims, options);
