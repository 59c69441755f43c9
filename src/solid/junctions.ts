// Where three or more faces meet at an edge, their winding cannot be passed on, and may be wrong: one of two blocks is
// mirrored, or every wall is two-sided. The cells that the faces enclose then say where the material is.
import { forEachOf, inSequence, inTurn, stage, type Task } from '../base/task.js';
import { type Cell, type Cells, findingCells } from './cells.js';
import { copiesOf } from './copies.js';
import { FLIPPED, JOINT, REDUNDANT } from './flags.js';
import { type Complex, flipping, type Panel, reflagging, sizeOf } from './panels.js';
import { directionOf, type Surface } from './surface.js';

/** What the panels of a complex turn out to be. The lists hold triangles, by panel. */
export interface Resolved {
  /** A closed surface, wound one way, around all the material. */
  readonly hull: Uint32Array[];
  /** Those flagged JOINT, which are wound as they were given. */
  readonly joints: Uint32Array[];
  /** Whether the hull's winding says nothing, as it is two-sided or made of blocks that are wound either way. */
  isAmbiguous: boolean;
  /** Those that enclose no cell. */
  readonly loose: Panel[];
}

interface Content {
  /** How often the faces, as they were given, wind around the cell. */
  readonly winding: number;
  readonly isSolid: boolean;
}

/** From the outside in: material lies behind every wall, unless the wall's winding says that it ends there. */
function* fillingCells({ all, frontOf, backOf }: Cells, isTwoSided: boolean): Task<Map<Cell, Content>> {
  const outside = all.reduce((least, cell) => (cell.volume < least.volume || least.isFlat ? cell : least));
  const contents = new Map<Cell, Content>([[outside, { winding: 0, isSolid: false }]]);
  const queue = [outside];
  yield* forEachOf(queue, (cell) => {
    const from = contents.get(cell)!;
    for (const panel of cell.panels) {
      const [next, step] = frontOf(panel) === cell ? [backOf(panel), panel.weight] : [frontOf(panel), -panel.weight];
      if (contents.has(next)) continue;
      const winding = from.winding + step;
      // Where all is two-sided, a wall between two shells is given by both of them.
      const endsHere = from.isSolid && (isTwoSided ? panel.copies === 2 : winding === 0);
      contents.set(next, { winding, isSolid: next.isFlat ? from.isSolid : !endsHere });
      queue.push(next);
    }
  });
  return contents;
}

/** Whether the triangles, with all their copies and wound as they were given, make a closed surface. */
function* checkingClosed(surface: Surface, { panels, borders }: Complex): Task<boolean> {
  let isClosed = panels.every(({ isUniform }) => isUniform);
  yield* forEachOf(borders, (border) => {
    isClosed &&= !border.reduce((sum, { corner, panel }) => sum + directionOf(surface, corner) * panel.weight, 0);
  });
  return isClosed;
}

/** Shells that pass through each other make cells that mean nothing. These are the signs of it. */
function overlaps(panels: Panel[], { all, frontOf, backOf }: Cells, contents: Map<Cell, Content>): boolean {
  const contradicts = (panel: Panel): boolean => {
    const cells = [frontOf(panel), backOf(panel)];
    const [front, back] = cells.map((cell) => contents.get(cell)!.winding);
    const isBuried = front !== 0 && back !== 0 && panel.copies === 1 && !cells.some(({ isFlat }) => isFlat);
    return isBuried || back - front !== panel.weight;
  };
  const rooms = all.filter(({ isFlat }) => !isFlat);
  return (
    rooms.filter(({ volume }) => volume <= 0).length > 1 ||
    rooms.some(({ isPinched }) => isPinched) ||
    panels.some(contradicts)
  );
}

/** The panel's triangles and their copies, with no flags. */
function restore(surface: Surface, { triangles }: Panel): Uint32Array {
  const restored = Uint32Array.from([...triangles].flatMap((triangle) => [triangle, ...copiesOf(surface, triangle)]));
  for (const triangle of restored) surface.flags[triangle] = surface.nextCopy[triangle] = 0;
  return restored;
}

export function* resolvingJunctions(surface: Surface, complex: Complex): Task<Resolved> {
  const { panels, borders } = complex;
  const cells = yield* stage(0, 0.6, findingCells(surface, complex));
  const isTwoSided = panels.every(({ weight }) => !weight);
  const contents = yield* stage(0.6, 0.7, fillingCells(cells, isTwoSided));
  const isClosed = !isTwoSided && (yield* stage(0.7, 0.8, checkingClosed(surface, complex)));
  const resolved: Resolved = { hull: [], joints: [], isAmbiguous: isTwoSided, loose: [] };
  if (isClosed && overlaps(panels, cells, contents)) {
    const restoring = forEachOf(panels, (panel) => resolved.hull.push(restore(surface, panel)));
    yield* stage(0.8, 1, restoring);
    return resolved;
  }

  /** 1 if the panel faces out of the material, -1 if into it, and 0 if its two sides are alike. */
  const facingOf = (panel: Panel): number =>
    Number(contents.get(cells.backOf(panel))!.isSolid) - Number(contents.get(cells.frontOf(panel))!.isSolid);
  const isFree = new Uint8Array(panels.length);
  // The hull is wound as most of it was given, since one that faces in may be a cavity.
  let vote = 0;
  let isWoundWell = isClosed;
  const tally = (panel: Panel): void => {
    const given = facingOf(panel) * panel.weight;
    resolved.isAmbiguous ||= given * vote < 0;
    if (facingOf(panel)) isWoundWell &&= Math.abs(given) === 1 && !resolved.isAmbiguous;
    vote += given * sizeOf(panel);
  };

  function* settling(panel: Panel): Task<void> {
    const { triangles, weight, index } = panel;
    const [front, back] = [cells.frontOf(panel), cells.backOf(panel)];
    const sense = vote < 0 ? -1 : 1;
    if (facingOf(panel)) {
      resolved.hull.push(triangles);
      if (facingOf(panel) !== sense) yield* flipping(surface, triangles);
    } else if (front === back && (weight || isFree[index] || isTwoSided)) {
      resolved.loose.push(panel);
    } else if (front === back || (isWoundWell && contents.get(front)!.isSolid)) {
      resolved.joints.push(triangles);
      yield* reflagging(surface, triangles, (own) => own | REDUNDANT | JOINT);
    } else {
      // One that lies on the hull faces as the hull does: away from the gap between them.
      const turn = front.isFlat && !contents.get(front)!.isSolid ? FLIPPED : 0;
      yield* reflagging(surface, triangles, (own) => (own ^ turn) | REDUNDANT);
    }
  }

  const noteFree = forEachOf(borders, (border) => (isFree[border[0].panel.index] ||= Number(border.length === 1)));
  yield* stage(0.8, 1, inSequence(noteFree, forEachOf(panels, tally), inTurn(panels, sizeOf, settling)));
  return resolved;
}
