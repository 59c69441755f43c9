import { Vector3 } from 'three';
import { ensure, groupBy } from '../arrays.js';
import { findCavities } from './cavities.js';
import { closeRoughly, findRoughShells } from './rough.js';
import { findSeams, type Seam } from './seams.js';
import { Sets } from './sets.js';
import { boxOf, volumeOf, type Surface } from './surface.js';

export interface Patch extends Surface {
  /** What the file gives as one thing, such as a glTF mesh. Only its identity counts. */
  shape: unknown;
}

/** A surface counts as closed if what stays open is no more than this share of its seams. */
const SMALL_HOLES = 0.1;

/** Or up to this share if it faces outwards. If it does not, it may be a room, which must not become a block. */
const LARGE_HOLES = 1.5;

/** A closed surface is a two-sided sheet if it fills less than this share of a cube on the diagonal of its box. */
const FLAT = 1e-7;

/**
 * Sorts patches into the solids that they bound, in the order in which they come. Patches go together if they close
 * each other, if one is a cavity in the other, or if they stay open and are of one shape. What is closed by itself stays
 * apart from what it touches.
 */
export function findSolids<T extends Patch>(patches: T[]): T[][] {
  if (patches.length === 1) return [patches];
  const pick = (set: number[]): T[] => set.map((index) => patches[index]);
  const byShape = (set: Iterable<number>): number[][] => groupBy(set, (index) => patches[index].shape);
  const seams = findSeams(patches);
  const sewn = sew(patches, seams);
  const lengths = measureSeams(seams, sewn);

  const solids = new Sets(patches.length);
  const [loose, cracked]: number[][] = [[], []];
  for (const set of sewn.list()) {
    const { open, closed } = lengths.get(set[0]) ?? { open: 0, closed: 0 };
    if (closes(pick(set), open, closed)) solids.merge(set);
    else for (const index of set) loose.push(index);
    if (open > 0) for (const index of set) cracked.push(index);
  }
  loose.sort((a, b) => a - b);
  for (const set of findRoughShells(pick(loose))) solids.merge(set.map((place) => loose[place]));
  for (const set of byShape(cracked)) solids.merge(set);

  const shells = solids.list();
  for (const [cavity, host] of findCavities(shells.map(pick))) solids.merge([shells[cavity][0], shells[host][0]]);

  // What still faces inwards may be a cavity that was missed, so its shape stays as whole as the file gave it.
  const inward = new Set(
    solids
      .list()
      .filter((set) => volumeOf(pick(set)) < 0)
      .flat(),
  );
  for (const set of byShape(patches.keys())) if (set.some((index) => inward.has(index))) solids.merge(set);
  return solids.list().map(pick);
}

/** @param open,closed The lengths of the rims that the patches leave open, and of those that they share. */
const closes = (patches: Patch[], open: number, closed: number): boolean =>
  open <= SMALL_HOLES * closed || (open <= LARGE_HOLES * closed && volumeOf(patches) > 0) || closeRoughly(patches);

/** The sets that end at a seam: those with an odd number of their patches on it. */
const endingAt = ({ patches }: Seam, sets: Sets): number[] =>
  groupBy(patches, (patch) => sets.find(patch)).flatMap((alike) => (alike.length % 2 === 1 ? [alike[0]] : []));

/** Merges the patches that meet along seams. */
function sew(patches: Patch[], seams: Seam[]): Sets {
  const sets = new Sets(patches.length);
  for (const seam of seams) if (seam.patches.length === 2) sets.merge(seam.patches);

  // Where more meet, bodies touch. A file lists one body after another, so neighbours in the list belong together.
  const crowded = seams.filter((seam) => seam.patches.length > 2).map((seam) => endingAt(seam, sets));
  for (const ending of crowded) for (let i = 1; i < ending.length; i += 2) sets.merge([ending[i - 1], ending[i]]);

  // Unless that leaves one over, or has put the two sides of a sheet together. As one solid they are right in any case.
  const members = new Map(sets.list().map((set) => [set[0], set.map((index) => patches[index])]));
  const verdicts = new Map<number, boolean>();
  const isInSheet = (patch: number): boolean =>
    ensure(verdicts, sets.find(patch), () => isSheet(members.get(sets.find(patch))!));
  const doubtful = crowded.filter((ending) => ending.length > 2 && (ending.length % 2 === 1 || ending.some(isInSheet)));
  for (const ending of doubtful) sets.merge(ending);
  return sets;
}

const isSheet = (surfaces: Surface[]): boolean =>
  Math.abs(volumeOf(surfaces)) < FLAT * boxOf(surfaces).getSize(new Vector3()).length() ** 3;

/** For each set that has a rim, how much of it its own patches close, and how much stays open. */
function measureSeams(seams: Seam[], sets: Sets): Map<number, { open: number; closed: number }> {
  const lengths = new Map<number, { open: number; closed: number }>();
  for (const { patches, length } of seams) {
    for (const alike of groupBy(patches, (patch) => sets.find(patch))) {
      const sums = ensure(lengths, sets.find(alike[0]), () => ({ open: 0, closed: 0 }));
      sums[alike.length === 1 ? 'open' : 'closed'] += length;
    }
  }
  return lengths;
}
