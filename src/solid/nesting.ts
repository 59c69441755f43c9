// Tells shells that are inside out from those that face in because they are cavities.
import { indexingBoxes } from '../base/box-search.js';
import { cached } from '../base/cached.js';
import { inTurn, stage, type Task } from '../base/task.js';
import { advance, ASKEW, cornersAt, dot, intersect, norm, normalOf, subtract, type Vector } from '../base/vector.js';
import { type Enclosure, forEachTriangle } from './enclosure.js';

/** What to do with a shell: leave it, reverse it, or count it for nothing. */
export type Verdict = 'keep' | 'turn' | 'ignore';

/** Triangles to test for nested shells before boxes alone must do, so that a foam does not stall loading. */
const BUDGET = 2e7;
/** How far within a shell its probe lies, as a share of the least side of its box. */
const PROBE_DEPTH = 2 ** -10;

const countOf = ({ closed }: Enclosure): number => closed.indices.length / 3;

/** A point just within the shell, since its surface may touch another's. Uneven weights avoid lines of symmetry. */
function probeOf({ closed, bounds, volume }: Enclosure): Vector {
  const [a, b, c] = cornersAt(closed, 0);
  const normal = normalOf(a, b, c);
  const depth = PROBE_DEPTH * Math.min(...subtract(bounds.slice(3), bounds));
  const onSurface = advance(advance(a, subtract(b, a), 0.31), subtract(c, a), 0.37);
  return advance(onSurface, normal, (-Math.sign(volume) * depth) / (norm(normal) || 1));
}

function* windingAround(enclosure: Enclosure, point: Vector): Task<number> {
  let winding = 0;
  yield* forEachTriangle(enclosure.closed, [0, countOf(enclosure)], (a, b, c) => {
    if (intersect(point, ASKEW, a, b, c) > 0) winding += Math.sign(dot(normalOf(a, b, c), ASKEW));
  });
  return winding;
}

const holds = (outer: Enclosure, inner: Enclosure): boolean =>
  Math.abs(outer.volume) > Math.abs(inner.volume) &&
  outer.bounds.every((bound, k) => (k < 3 ? bound <= inner.bounds[k] : bound >= inner.bounds[k]));

/** For the shells of one body, what makes each face out of the material. */
export function* judgingShells(shells: Enclosure[]): Task<(shell: Enclosure) => Verdict> {
  if (shells.every(({ volume, isAmbiguous }) => volume >= 0 && !isAmbiguous)) return () => 'keep';
  const search = yield* stage(0, 0.1, indexingBoxes(shells.map(({ bounds }) => bounds)));
  const hosts = new Map<Enclosure, Enclosure>();
  let budget = BUDGET;
  function* findingHost(shell: Enclosure): Task<void> {
    const probe = probeOf(shell);
    const candidates: Enclosure[] = [];
    search([...probe, ...probe], (index) => holds(shells[index], shell) && candidates.push(shells[index]));
    candidates.sort((a, b) => Math.abs(a.volume) - Math.abs(b.volume));
    yield* inTurn(candidates, countOf, function* (candidate) {
      if (hosts.has(shell)) return;
      budget -= countOf(candidate);
      if (budget < 0 || (yield* windingAround(candidate, probe))) hosts.set(shell, candidate);
    });
  }
  yield* stage(0.1, 1, inTurn(shells, countOf, findingHost));

  const verdicts = new Map<Enclosure, Verdict>();
  const verdictOf = (shell: Enclosure): Verdict => cached(verdicts, shell, () => judge(shell));
  const isCavity = (shell: Enclosure): boolean => shell.volume < 0 !== (verdictOf(shell) === 'turn');
  const judge = (shell: Enclosure): Verdict => {
    const host = hosts.get(shell);
    if (!host || isCavity(host)) return shell.volume < 0 ? 'turn' : 'keep';
    // Within material, winding tells a cavity from a second body. Where it says nothing, a cavity is likelier.
    if (host.isAmbiguous) return shell.volume < 0 ? 'keep' : 'turn';
    // Two-sided within one-sided is a cavity, and a body that fills it.
    if (shell.isAmbiguous) return 'ignore';
    return verdictOf(host) === 'turn' ? 'turn' : 'keep';
  };
  return verdictOf;
}
