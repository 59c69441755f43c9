// The cells into which panels divide space. Around each edge where they meet, the faces are sorted by angle: the two
// sides that look at each other across a wedge belong to one cell. So a cell's sides always make a closed surface.
import { forEachOf, inBatches, inSequence, inTurn, type Task } from '../base/task.js';
import { ASKEW, cornersAt, cross, dot, norm, normalOf, pointAt, subtract, unit, type Vector } from '../base/vector.js';
import { DisjointSets } from './disjoint-sets.js';
import { FLIPPED } from './flags.js';
import { type Border, type Complex, type Panel, sizeOf } from './panels.js';
import { directionOf, nextCorner, previousCorner, SAME_ANGLE, type Surface } from './surface.js';
import { volumeAt } from './volume.js';

export interface Cell {
  readonly panels: Panel[];
  /** Negative for the cell outside. */
  volume: number;
  area: number;
  /** Whether it lies between two faces that leave an edge together. */
  isPinched: boolean;
  /** Whether it is only the gap between faces that lie on each other. */
  isFlat: boolean;
}

export interface Cells {
  readonly all: Cell[];
  /** The cell that a panel faces, and the one behind it. They are the same where it encloses nothing. */
  readonly frontOf: (panel: Panel) => Cell;
  readonly backOf: (panel: Panel) => Cell;
}

/** A gap has less volume than this share of a cube of its area: what rounding leaves between faces. */
const THIN = 2 ** -16;

const front = ({ index }: Panel): number => index * 2;
const back = ({ index }: Panel): number => index * 2 + 1;

/** A face at an edge, with its sides that look towards smaller and greater angles. */
interface Spoke {
  readonly angle: number;
  readonly before: number;
  readonly after: number;
  /** Orders faces that lie on each other alike at all their edges: as if each panel had moved forward by its index. */
  readonly shift: number;
}

function spokesOf(surface: Surface, border: Border): Spoke[] {
  const { vertices, stride, indices } = surface;
  const ends = [indices[border[0].corner], indices[nextCorner(border[0].corner)]];
  const origin = pointAt(vertices, Math.min(...ends) * stride);
  const offsetOf = (vertex: number): Vector => subtract(pointAt(vertices, vertex * stride), origin);
  const axis = unit(offsetOf(Math.max(...ends)));
  const u = cross(axis, ASKEW);
  const v = cross(axis, u);
  return border
    .map(({ corner, panel }): Spoke => {
      const offset = offsetOf(indices[previousCorner(corner)]);
      const direction = directionOf(surface, corner);
      const [before, after] = direction > 0 ? [back(panel), front(panel)] : [front(panel), back(panel)];
      return { angle: Math.atan2(dot(offset, v), dot(offset, u)), before, after, shift: direction * (panel.index + 1) };
    })
    .sort((a, b) => (Math.abs(a.angle - b.angle) < SAME_ANGLE ? a.shift - b.shift : a.angle - b.angle));
}

export function* findingCells(surface: Surface, { panels, borders }: Complex): Task<Cells> {
  const sides = new DisjointSets(panels.length * 2);
  const all: Cell[] = [];
  const byRoot = new Array<Cell | undefined>(panels.length * 2);
  const cellOf = (side: number): Cell =>
    (byRoot[sides.find(side)] ??=
      all[all.push({ panels: [], volume: 0, area: 0, isPinched: false, isFlat: true }) - 1]);

  const [hasRoom, hasNone] = [new Uint8Array(panels.length * 2), new Uint8Array(panels.length * 2)];
  const joinSides = (border: Border): void =>
    spokesOf(surface, border).forEach(({ angle, after }, i, spokes) => {
      const next = spokes[(i + 1) % spokes.length];
      sides.unite(after, next.before);
      if (i === spokes.length - 1 || next.angle - angle >= SAME_ANGLE) hasRoom[after] = 1;
      else hasNone[after] = 1;
    });

  const apex = pointAt(surface.vertices, surface.indices[borders[0][0].corner] * surface.stride);
  function* addingToCells(panel: Panel): Task<void> {
    let [volume, area] = [0, 0];
    yield* inBatches(sizeOf(panel), (start, end) => {
      for (const triangle of panel.triangles.subarray(start, end)) {
        volume += volumeAt(surface, triangle * 3, apex) * (surface.flags[triangle] & FLIPPED ? -1 : 1);
        area += norm(normalOf(...cornersAt(surface, triangle * 3))) / 2;
      }
    });
    for (const side of [front(panel), back(panel)]) {
      const cell = cellOf(side);
      cell.panels.push(panel);
      cell.volume += side === back(panel) ? volume : -volume;
      cell.area += area;
      cell.isPinched ||= !!hasNone[side];
      cell.isFlat &&= !hasRoom[side];
    }
  }

  const checkFlat = (cell: Cell): unknown => (cell.isFlat &&= Math.abs(cell.volume) < THIN * cell.area ** 1.5);
  yield* inSequence(forEachOf(borders, joinSides), inTurn(panels, sizeOf, addingToCells), forEachOf(all, checkFlat));
  return { all, frontOf: (panel) => cellOf(front(panel)), backOf: (panel) => cellOf(back(panel)) };
}
