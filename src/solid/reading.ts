// Reads any triangles as the most sensible solid: each face counts once, holes are patched, and everything faces out.
import { cached } from '../base/cached.js';
import type { Primitives } from '../base/primitives.js';
import { finish, forEachOf, inBatches, inSequence, inTurn, stage, type Task } from '../base/task.js';
import type { Run } from '../mesh/input.js';
import { findingQuadCopies, findingTriangleCopies, flaggingCopies } from './copies.js';
import { closingCracks, type MendedShell } from './cracks.js';
import { checkingSheet, countOf, type Enclosure, enclosing } from './enclosure.js';
import { FLIPPED, JOINT, REDUNDANT, SHEET } from './flags.js';
import { judgingShells } from './nesting.js';
import { reflagging } from './panels.js';
import { findingShells, type Shell } from './shells.js';
import { linking, type Surface, VertexMap } from './surface.js';
import { welding } from './weld.js';

export interface SolidReading {
  /** For each triangle, those of flags.ts. */
  readonly flags: Uint8Array;
  /** Whether any triangle has a flag. */
  readonly flagged: boolean;
  readonly hasJoints: boolean;
  /** The bodies that have holes or cracks, each as its first part. */
  readonly openParts: Set<number>;
  /** Outward triangles that close the holes and cracks, and their bodies. */
  readonly patches: Uint32Array;
  readonly patchRuns: Run[];
  /** For each of those, whether it only closes a crack. */
  readonly isSliver: boolean[];
}

/** The triangles that are added to a mesh, as vertices. */
interface Patches {
  readonly indices: number[];
  readonly isSliver: boolean[];
}

const sizeOf = ({ count }: Run): number => count;
const totalOf = (runs: Run[]): number => runs.reduce((sum, { count }) => sum + count, 0);

/** Calls `visit` with batches of a body's triangles: the first in the mesh and in the body, and how many. */
function forEachBatch(runs: Run[], visit: (inMesh: number, inBody: number, count: number) => void): Task<void> {
  let done = 0;
  return inTurn(runs, sizeOf, ({ first, count }) =>
    inBatches(count, (start, end) => {
      visit(first + start, done, end - start);
      done += end - start;
    }),
  );
}

function* gathering(mesh: Primitives, welded: Uint32Array, runs: Run[]): Task<Surface> {
  const total = totalOf(runs);
  const indices = new Uint32Array(total * 3);
  yield* forEachBatch(runs, (inMesh, inBody, count) => {
    for (let i = 0; i < count * 3; i++) indices[inBody * 3 + i] = welded[mesh.indices[inMesh * 3 + i]];
  });
  const links = { around: new Int32Array(total * 3), nextCopy: new Uint32Array(total) };
  return { vertices: mesh.vertices, stride: mesh.stride, arity: 3, indices, flags: new Uint8Array(total), ...links };
}

/** Links the triangles, less those that are copies of others. */
function* linkingOriginals(surface: Surface, scratch: VertexMap[]): Task<void> {
  const relinking = (): Task<void> => linking(surface, scratch);
  yield* stage(0, 0.5, relinking());
  if (yield* stage(0.5, 0.7, findingTriangleCopies(surface, scratch[1]))) yield* stage(0.7, 0.8, relinking());
  if (yield* stage(0.8, 0.95, findingQuadCopies(surface))) yield* stage(0.95, 1, relinking());
}

/** Sets the flags of one body's triangles, and adds its patches. Returns whether it is open. */
function* readingBody(surface: Surface, patches: Patches): Task<boolean> {
  const flagging = (lists: Uint32Array[], change: (own: number) => number): Task<void> =>
    inTurn(
      lists,
      ({ length }) => length,
      (triangles) => reflagging(surface, triangles, change),
    );
  const adding = (added: number[], isSliver: boolean): Task<void> =>
    forEachOf(added, (vertex) => patches.indices.push(vertex) % 3 || patches.isSliver.push(isSliver));

  const enclosures: Enclosure[] = [];
  function* closing(shell: MendedShell): Task<void> {
    const enclosure = yield* stage(0, 0.6, enclosing(surface, shell));
    const isSheet = enclosure.patch.length > 0 && (yield* stage(0.6, 0.9, checkingSheet(enclosure)));
    if (!isSheet) enclosures.push(enclosure);
    else
      yield* stage(
        0.9,
        1,
        flagging(shell.triangles, (own) => own | SHEET),
      );
  }

  const shells = yield* stage(0, 0.6, findingShells(surface));
  const open: Shell[] = [];
  const whole: MendedShell[] = [];
  const sort = ({ triangles, joints, isAmbiguous, rim }: Shell): number =>
    rim.length
      ? open.push({ triangles, joints, isAmbiguous, rim })
      : whole.push({ triangles, joints, isAmbiguous, slivers: [] });
  yield* stage(0.6, 0.61, forEachOf(shells, sort));
  const mended = open.length ? yield* stage(0.61, 0.65, closingCracks(open, surface)) : [];
  yield* stage(0.65, 0.9, inTurn(whole.concat(mended), countOf, closing));
  const verdictOf = yield* stage(0.9, 0.95, judgingShells(enclosures));

  function* settling(enclosure: Enclosure): Task<void> {
    const { triangles, joints, slivers, patch } = enclosure;
    const verdict = verdictOf(enclosure);
    if (verdict === 'ignore') return yield* flagging(triangles, (own) => own | REDUNDANT);
    if (verdict === 'turn') {
      for (const added of [slivers, patch]) added.reverse();
      const turning = flagging([...triangles, ...joints], (own) => own ^ FLIPPED);
      yield* stage(0, 0.5, turning);
    }
    if (enclosure.rim) yield* stage(0.5, 1, inSequence(adding(slivers, true), adding(patch, false)));
  }
  yield* stage(0.95, 0.98, inTurn(enclosures, countOf, settling));
  yield* stage(0.98, 1, flaggingCopies(surface));
  return open.length > 0;
}

/** The runs of one body bound one solid together. Triangles join by exact position, and only within a body. */
export function* readingSolid(mesh: Primitives, runs: readonly Run[]): Task<SolidReading> {
  const welded = yield* stage(0, 0.15, welding(mesh.vertices, mesh.stride));
  const scratch = [new VertexMap(welded.length), new VertexMap(welded.length)];
  const flags = new Uint8Array(mesh.indices.length / 3);
  let allFlags = 0;
  const openParts = new Set<number>();
  const patches: Patches = { indices: [], isSliver: [] };
  const patchRuns: Run[] = [];

  function* reading(own: Run[]): Task<void> {
    const [{ body }] = own;
    const first = patches.isSliver.length;
    const surface = yield* stage(0, 0.05, gathering(mesh, welded, own));
    yield* stage(0.05, 0.45, linkingOriginals(surface, scratch));
    if (yield* stage(0.45, 0.98, readingBody(surface, patches))) openParts.add(body);
    patchRuns.push({ part: body, body, first, count: patches.isSliver.length - first });
    const copyFlags = (inMesh: number, inBody: number, count: number): void => {
      for (let i = 0; i < count; i++) allFlags |= flags[inMesh + i] = surface.flags[inBody + i];
    };
    yield* stage(0.98, 1, forEachBatch(own, copyFlags));
  }

  const bodies = new Map<number, Run[]>();
  const grouping = forEachOf(runs, (run) => run.count && cached(bodies, run.body, () => []).push(run));
  yield* stage(0.15, 0.16, grouping);
  yield* stage(0.16, 1, inTurn([...bodies.values()], totalOf, reading));
  const { indices, isSliver } = patches;
  const [flagged, hasJoints] = [allFlags !== 0, (allFlags & JOINT) !== 0];
  return { flags, flagged, hasJoints, openParts, patches: new Uint32Array(indices), patchRuns, isSliver };
}

export const readSolid = (mesh: Primitives, runs: readonly Run[]): SolidReading => finish(readingSolid(mesh, runs));

/** The reading for a mesh whose vertices have moved since, so that shells which lay face to face may have come apart. */
export const withJointsOpen = (reading: SolidReading): SolidReading => ({
  ...reading,
  flags: reading.flags.map((own) => (own & JOINT ? own & FLIPPED : own)),
  hasJoints: false,
});
