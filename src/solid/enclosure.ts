// Patches the holes of a shell, and finds what it then encloses, if anything.
import { BOX, emptyBoxes, fitBox, HIGH, mergeBox } from '../base/boxes.js';
import type { Primitives } from '../base/primitives.js';
import { forEachOf, inBatches, inSequence, inTurn, stage, type Task } from '../base/task.js';
import { advance, cornersAt, dot, norm, normalOf, pointAt, unit, type Vector } from '../base/vector.js';
import type { MendedShell } from './cracks.js';
import { fillLoop } from './edges.js';
import { FLIPPED } from './flags.js';
import type { Surface } from './surface.js';
import { volumeAt } from './volume.js';

/** A shell that has been closed. */
export interface Enclosure extends MendedShell {
  /** Triangles, as vertices, across its holes. */
  readonly patch: number[];
  /** Its own triangles, the slivers and the patch, in that order and wound one way. */
  readonly closed: Primitives;
  /** The least xyz, then the greatest. */
  readonly bounds: number[];
  /** Negative if it faces in. */
  readonly volume: number;
}

/** A shell mostly faces one way if its holes, seen from there, are this share of its area. */
const ONE_WAY = 0.6;
/** A rim is about as uneven as its shell if it has this share of its depth. */
const UNEVEN = 0.25;

export const countOf = ({ triangles }: Pick<MendedShell, 'triangles'>): number =>
  triangles.reduce((sum, { length }) => sum + length, 0);

export function* enclosing(surface: Surface, shell: MendedShell): Task<Enclosure> {
  const patch: number[] = [];
  if (shell.rim) {
    const { loops } = yield* stage(0, 0.1, shell.rim.walking());
    const patching = forEachOf(loops, (loop) => fillLoop(loop, patch));
    yield* stage(0.1, 0.2, patching);
  }

  const indices = new Uint32Array(countOf(shell) * 3 + shell.slivers.length + patch.length);
  let filled = 0;
  const copyingOwn = (triangles: Uint32Array): Task<void> =>
    inBatches(triangles.length, (start, end) => {
      for (let i = start; i < end; i++) {
        const at = triangles[i] * 3;
        const isFlipped = surface.flags[triangles[i]] & FLIPPED;
        for (let k = 0; k < 3; k++) indices[filled++] = surface.indices[at + (isFlipped ? 2 - k : k)];
      }
    });
  const copyingAdded = (added: number[]): Task<void> => forEachOf(added, (vertex) => (indices[filled++] = vertex));
  const own = inTurn(shell.triangles, ({ length }) => length, copyingOwn);
  yield* stage(0.2, 0.55, own);
  if (shell.rim) yield* stage(0.55, 0.6, inSequence(copyingAdded(shell.slivers), copyingAdded(patch)));

  const closed = { vertices: surface.vertices, stride: surface.stride, indices, arity: 3 };
  const apex = pointAt(closed.vertices, indices[0] * closed.stride);
  // The box of all, then that of one batch.
  const boxes = emptyBoxes(2);
  let volume = 0;
  const measure = (start: number, end: number): void => {
    fitBox(closed, start, end - start, boxes, BOX);
    mergeBox(boxes, 0, boxes, BOX);
    for (let triangle = start; triangle < end; triangle++) volume += volumeAt(closed, triangle * 3, apex);
  };
  yield* stage(0.6, 1, inBatches(indices.length / 3, measure));
  const { triangles, joints, isAmbiguous, slivers, rim } = shell;
  return {
    triangles,
    joints,
    isAmbiguous,
    slivers,
    rim,
    patch,
    closed,
    bounds: [...pointAt(boxes, 0), ...pointAt(boxes, HIGH)],
    volume,
  };
}

/** Calls `visit` with the corners of each triangle from `first` to `end`. */
export const forEachTriangle = (
  triangles: Primitives,
  [first, end]: [number, number],
  visit: (a: Vector, b: Vector, c: Vector) => void,
): Task<void> =>
  inBatches(end - first, (from, to) => {
    for (let triangle = first + from; triangle < first + to; triangle++) visit(...cornersAt(triangles, triangle * 3));
  });

/** How far some of the triangles reach along a direction. */
function* measuringDepth(triangles: Primitives, range: [number, number], direction: Vector): Task<number> {
  let [low, high] = [Infinity, -Infinity];
  yield* forEachTriangle(triangles, range, (a, b, c) => {
    low = Math.min(low, dot(a, direction), dot(b, direction), dot(c, direction));
    high = Math.max(high, dot(a, direction), dot(b, direction), dot(c, direction));
  });
  return high - low;
}

/**
 * Whether a shell with holes encloses nothing, like a wall of one face or a terrain: it mostly faces one way, and its rim is
 * about as uneven as itself. A flat box without a lid faces one way too, but its rim lies in a plane.
 */
export function* checkingSheet(enclosure: Enclosure): Task<boolean> {
  const { closed, patch } = enclosure;
  const count = closed.indices.length / 3;
  const patched: [number, number] = [count - patch.length / 3, count];
  let opening: Vector = [0, 0, 0];
  let area = 0;
  const measuring = inSequence(
    forEachTriangle(closed, patched, (a, b, c) => (opening = advance(opening, normalOf(a, b, c), 1))),
    forEachTriangle(closed, [0, countOf(enclosure)], (a, b, c) => (area += norm(normalOf(a, b, c)))),
  );
  yield* stage(0, 0.5, measuring);
  if (norm(opening) < ONE_WAY * area) return false;

  const rimDepth = yield* stage(0.5, 0.6, measuringDepth(closed, patched, unit(opening)));
  return rimDepth >= UNEVEN * (yield* stage(0.6, 1, measuringDepth(closed, [0, count], unit(opening))));
}
