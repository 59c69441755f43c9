// Gathers the triangles of one body into shells, each wound one way.
import { forEachOf, inTurn, stage, type Task } from '../base/task.js';
import type { Edge } from './edges.js';
import { resolvingJunctions } from './junctions.js';
import { type Complex, findingPanels, type Panel, separating } from './panels.js';
import { directionOf, nextCorner, type Surface } from './surface.js';

/** Triangles that hang together by their edges. */
export interface Shell {
  /** In lists of any length. */
  readonly triangles: Uint32Array[];
  /** Those flagged JOINT, which enclose nothing but turn with the shell. */
  readonly joints: Uint32Array[];
  /** Whether its winding says nothing, as it is two-sided or made of blocks that are wound either way. */
  isAmbiguous: boolean;
  /** The edges that a surface closing its holes must have. */
  readonly rim: Edge[];
}

const shellOf = (panels: Panel[], rim: Edge[]): Shell => ({
  triangles: panels.map(({ triangles }) => triangles),
  joints: [],
  isAmbiguous: !panels[0].weight,
  rim,
});

function* makingShell(surface: Surface, { panels, borders }: Complex): Task<Shell> {
  const rim: Edge[] = [];
  yield* forEachOf(borders, (border) => {
    const ends = [border[0].corner, nextCorner(border[0].corner)].map((corner) => surface.indices[corner]);
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    const excess = border.reduce((sum, { corner }) => sum + directionOf(surface, corner), 0);
    for (let i = 0; i < Math.abs(excess); i++) rim.push(excess > 0 ? [high, low] : [low, high]);
  });
  return shellOf(panels, rim);
}

/** Also sets FLIPPED, and flags the walls within a shell as REDUNDANT. */
export function* findingShells(surface: Surface): Task<Shell[]> {
  const shells: Shell[] = [];
  const sizeOf = ({ panels }: Complex): number => panels.length;
  function* adding(complex: Complex): Task<void> {
    shells.push(yield* makingShell(surface, complex));
  }
  function* addingEach(complex: Complex): Task<void> {
    yield* stage(0.5, 1, inTurn(yield* stage(0, 0.5, separating(complex)), sizeOf, adding));
  }
  function* resolving(complex: Complex): Task<void> {
    if (complex.panels.length === 1) return yield* adding(complex);
    const { hull, joints, isAmbiguous, loose } = yield* stage(0, 0.8, resolvingJunctions(surface, complex));
    // A two-sided fin is no piece of the one-sided surface that it stands on.
    const [oneSided, twoSided] = [true, false].map((kind) => loose.filter(({ weight }) => weight > 0 === kind));
    if (hull.length) shells.push({ triangles: hull, joints, isAmbiguous, rim: [] });
    yield* stage(0.8, 0.9, addingEach({ ...complex, panels: oneSided }));
    yield* stage(0.9, 1, addingEach({ ...complex, panels: twoSided }));
  }

  const whole = yield* stage(0, 0.8, findingPanels(surface));
  // As a rule each panel is closed by itself.
  const complexes = whole.borders.length ? yield* stage(0.8, 0.85, separating(whole)) : undefined;
  const addClosed = (panel: Panel): number => shells.push(shellOf([panel], []));
  yield* stage(0.85, 1, complexes ? inTurn(complexes, sizeOf, resolving) : forEachOf(whole.panels, addClosed));
  return shells;
}
