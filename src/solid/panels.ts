// Divides a surface at its free edges and where three or more faces meet. Within a panel, winding can be made to agree.
import { cached } from '../base/cached.js';
import { forEachOf, inBatches, inSequence, inTurn, stage, type Task } from '../base/task.js';
import { copiesOf, opposedEdges } from './copies.js';
import { DisjointSets } from './disjoint-sets.js';
import { FLIPPED } from './flags.js';
import { closesRing, directionOf, NONE, type Surface, triangleOf } from './surface.js';

/** Triangles that hang together by edges which only two of them share. FLIPPED makes them face as most were given. */
export interface Panel {
  /** Its place in the complex that it was last put into. */
  index: number;
  readonly triangles: Uint32Array;
  /** How often it is given, less how often in reverse: 1 as a rule, 2 if it is doubled, 0 if it is two-sided. */
  readonly weight: number;
  /** How often it is given in all. */
  readonly copies: number;
  /** Whether its weight holds for each of its triangles. */
  readonly isUniform: boolean;
}

/** An edge at which panels end: for each face there, its corner and panel. With one face it is a free edge. */
export type Border = { readonly corner: number; readonly panel: Panel }[];

/** Some panels, and the edges at which they end. */
export interface Complex {
  readonly panels: Panel[];
  readonly borders: Border[];
}

export const sizeOf = ({ triangles }: Panel): number => triangles.length;

/** Sets each triangle's flags to what `change` makes of them. */
export const reflagging = ({ flags }: Surface, triangles: Uint32Array, change: (own: number) => number): Task<void> =>
  inBatches(triangles.length, (start, end) => {
    for (let i = start; i < end; i++) flags[triangles[i]] = change(flags[triangles[i]]);
  });

export const flipping = (surface: Surface, triangles: Uint32Array): Task<void> =>
  reflagging(surface, triangles, (own) => own ^ FLIPPED);

function weightOf(surface: Surface, triangle: number): number {
  const { flags, nextCopy } = surface;
  let weight = 1;
  for (let copy = nextCopy[triangle]; copy; copy = nextCopy[copy]) {
    weight += opposedEdges(surface, triangle, copy) ? -1 : 1;
  }
  return flags[triangle] & FLIPPED ? -weight : weight;
}

/** Floods each panel from its first triangle. `numbers` gets each triangle's panel + 1. */
function* flooding(surface: Surface, numbers: Uint32Array): Task<Panel[]> {
  const { indices, flags, around } = surface;
  const panels: Panel[] = [];
  const backwards: Panel[] = [];
  const queue = new Uint32Array(flags.length);
  let [seed, start, head, tail] = [0, 0, 0, 0];
  let [total, isUniform] = [0, true];

  const reach = (triangle: number): void => {
    numbers[triangle] = panels.length + 1;
    queue[tail++] = triangle;
  };
  const visit = (triangle: number): void => {
    const weight = weightOf(surface, triangle);
    isUniform &&= total === weight * (head - start);
    total += weight;
    for (let corner = triangle * 3; corner < triangle * 3 + 3; corner++) {
      const mate = around[corner];
      const neighbour = triangleOf(mate);
      if (numbers[neighbour] || around[mate] !== corner) continue;
      // Neighbours that agree run along their edge in opposite directions.
      flags[neighbour] = indices[corner] === indices[mate] ? flags[triangle] ^ FLIPPED : flags[triangle];
      reach(neighbour);
    }
  };
  const endPanel = (): void => {
    const triangles = queue.subarray(start, tail);
    const mean = Math.abs(total) / triangles.length;
    // Mixed winding lowers the mean too, but only copies make a panel two-sided.
    const copies = 1 + copiesOf(surface, triangles[0]).length;
    const weight = Math.max(Math.round(mean), copies > 1 ? 0 : 1);
    panels.push({ index: panels.length, triangles, weight, copies, isUniform });
    if (total < 0) backwards.push(panels.at(-1)!);
    [start, total, isUniform] = [tail, 0, true];
  };
  const flood = (from: number, to: number): void => {
    for (let step = from; step < to; step++) {
      if (head === tail) {
        while (seed < flags.length && (numbers[seed] || around[seed * 3] === NONE)) seed++;
        if (seed === flags.length) return;
        reach(seed);
      }
      visit(queue[head]);
      if (++head === tail) endPanel();
    }
  };
  yield* stage(0, 0.95, inBatches(flags.length, flood));
  yield* stage(
    0.95,
    1,
    inTurn(backwards, sizeOf, ({ triangles }) => flipping(surface, triangles)),
  );
  return panels;
}

/** The faces in a ring, less those of panels that only touch the edge: they run along it both ways equally. */
function borderAt(surface: Surface, last: number, panelAt: (corner: number) => Panel): Border {
  const faces: Border = [];
  const balances = new Map<Panel, { value: number }>();
  let corner = last;
  do {
    corner = surface.around[corner];
    const panel = panelAt(corner);
    faces.push({ corner, panel });
    cached(balances, panel, () => ({ value: 0 })).value += directionOf(surface, corner);
  } while (corner !== last);
  return faces.filter(({ panel }) => balances.get(panel)!.value);
}

export function* findingPanels(surface: Surface): Task<Complex> {
  const { around, flags } = surface;
  const numbers = new Uint32Array(flags.length);
  const panels = yield* stage(0, 0.6, flooding(surface, numbers));
  const panelAt = (corner: number): Panel => panels[numbers[triangleOf(corner)] - 1];

  const borders: Border[] = [];
  const listBorders = (start: number, end: number): void => {
    for (let corner = start; corner < end; corner++) {
      if (!closesRing(around, corner)) continue;
      const mate = around[corner];
      if (around[mate] === corner && directionOf(surface, mate) !== directionOf(surface, corner)) continue;
      const border = borderAt(surface, corner, panelAt);
      if (border.length) borders.push(border);
    }
  };
  yield* stage(0.6, 1, inBatches(around.length, listBorders));
  return { panels, borders };
}

/** Divides a complex into those that hang together. Borders lose the faces of panels that are not in it. */
export function* separating({ panels, borders }: Complex): Task<Complex[]> {
  const sets = new DisjointSets(panels.length);
  const complexes: Complex[] = [];
  const byRoot = new Array<Complex | undefined>(panels.length);
  const complexOf = ({ index }: Panel): Complex =>
    (byRoot[sets.find(index)] ??= complexes[complexes.push({ panels: [], borders: [] }) - 1]);
  const own: Border[] = [];
  const join = (border: Border): void => {
    const faces = border.filter(({ panel }) => panels[panel.index] === panel);
    for (const { panel } of faces) sets.unite(faces[0].panel.index, panel.index);
    if (faces.length) own.push(faces);
  };
  yield* inSequence(
    forEachOf(panels, (panel, index) => (panel.index = index)),
    forEachOf(borders, join),
    forEachOf(own, (border) => complexOf(border[0].panel).borders.push(border)),
    forEachOf(panels, (panel) => (panel.index = complexOf(panel).panels.push(panel) - 1)),
  );
  return complexes;
}
