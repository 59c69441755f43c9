// Reads any triangles as the most sensible solid: holes are spanned, and everything faces out.
import type { Run } from '../mesh/input.js';
import { emptyBoxes, fitBox } from '../base/boxes.js';
import type { Primitives } from '../base/primitives.js';
import { closeCracks } from './cracks.js';
import { span } from './edges.js';
import { FLIPPED, SHEET } from './flags.js';
import { findShells, type Shell } from './shells.js';
import {
  advance,
  ASKEW,
  cornersAt,
  dot,
  intersect,
  norm,
  normalOf,
  pointAt,
  subtract,
  unit,
  type Vector,
} from '../base/vector.js';

export interface SolidReading {
  /** FLIPPED and SHEET, for each triangle. */
  readonly flags: Uint8Array;
  /** Whether any triangle has a flag. */
  readonly flagged: boolean;
  readonly openParts: Set<number>;
  /** Outward triangles that span the holes, and their parts. */
  readonly patches: Uint32Array;
  readonly patchRuns: Run[];
  /** For each of those, whether it only closes a crack. */
  readonly isSliver: boolean[];
}

/** A shell with its slivers and its patch, as triangles that are wound one way. */
interface Body extends Shell {
  readonly patch: number[];
  readonly surface: Primitives;
  readonly box: Float32Array;
  readonly volume: number;
  turned?: boolean;
}

/** Triangles to test for nested shells before boxes alone must do, so that a foam does not stall loading. */
const NESTING_BUDGET = 2e7;

/** The signed volume between triangles and `apex`. */
export function volumeOf({ vertices, stride, indices }: Primitives, [x, y, z]: Vector): number {
  let sum = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const a = indices[i] * stride;
    const b = indices[i + 1] * stride;
    const c = indices[i + 2] * stride;
    const bx = vertices[b] - x;
    const by = vertices[b + 1] - y;
    const bz = vertices[b + 2] - z;
    const cx = vertices[c] - x;
    const cy = vertices[c + 1] - y;
    const cz = vertices[c + 2] - z;
    sum += (vertices[a] - x) * (by * cz - bz * cy);
    sum += (vertices[a + 1] - y) * (bz * cx - bx * cz);
    sum += (vertices[a + 2] - z) * (bx * cy - by * cx);
  }
  return sum / 6;
}

function bodyOf(shell: Shell, mesh: Primitives, flags: Uint8Array): Body {
  const patch: number[] = [];
  for (const loop of shell.rim?.walk().loops ?? []) span(loop, patch);
  const added = (shell.slivers ?? []).concat(patch);
  const indices = new Uint32Array(shell.triangles.length * 3 + added.length);
  shell.triangles.forEach((triangle, i) => {
    for (let k = 0; k < 3; k++) indices[i * 3 + k] = mesh.indices[triangle * 3 + (flags[triangle] ? 2 - k : k)];
  });
  indices.set(added, shell.triangles.length * 3);
  const surface = { ...mesh, indices };
  const box = emptyBoxes(1);
  fitBox(surface, 0, indices.length / 3, box, 0);
  return { ...shell, patch, surface, box, volume: volumeOf(surface, pointAt(box, 0)) };
}

/**
 * Whether the shell encloses nothing, like a wall of one face or a terrain: it mostly faces one way, and its rim is
 * about as uneven as itself. A flat box without a lid faces one way too, but its rim lies in a plane.
 */
function isSheet({ surface, patch, triangles }: Body): boolean {
  if (!patch.length) return false;
  let opening: Vector = [0, 0, 0];
  for (let at = surface.indices.length - patch.length; at < surface.indices.length; at += 3) {
    opening = advance(opening, normalOf(...cornersAt(surface, at)), 1);
  }
  const facing = 0.6;
  let area = 0;
  for (let at = 0; at < triangles.length * 3 && area * facing <= norm(opening); at += 3) {
    area += norm(normalOf(...cornersAt(surface, at)));
  }
  if (area * facing > norm(opening)) return false;

  const normal = unit(opening);
  const thickness = (vertices: Iterable<number>): number => {
    let [low, high] = [Infinity, -Infinity];
    for (const vertex of vertices) {
      const height = dot(normal, pointAt(surface.vertices, vertex * surface.stride));
      [low, high] = [Math.min(low, height), Math.max(high, height)];
    }
    return high - low;
  };
  return thickness(patch) >= 0.25 * thickness(surface.indices);
}

function windsAround({ surface }: Body, point: Vector): boolean {
  let winding = 0;
  for (let at = 0; at < surface.indices.length; at += 3) {
    const corners = cornersAt(surface, at);
    if (intersect(point, ASKEW, ...corners) > 0) winding += Math.sign(dot(normalOf(...corners), ASKEW));
  }
  return winding !== 0;
}

/** Sets `turned` on the bodies of one part that are inside out. One that faces in within a solid is its cavity. */
function turnOutward(bodies: Body[]): void {
  if (bodies.every(({ volume }) => volume >= 0)) return;
  let budget = NESTING_BUDGET;
  bodies.sort((a, b) => Math.abs(b.volume) - Math.abs(a.volume));
  const facesIn = (body: Body): boolean => body.volume < 0 !== !!body.turned;
  bodies.forEach((body, i) => {
    const [a, b, c] = cornersAt(body.surface, 0);
    const point = advance(advance(a, subtract(b, a), 0.31), subtract(c, a), 0.37);
    let host: Body | undefined;
    for (let j = i - 1; j >= 0 && !host; j--) {
      const other = bodies[j];
      const holds = (k: number): boolean => other.box[k] <= body.box[k] && other.box[k + 4] >= body.box[k + 4];
      if (!(holds(0) && holds(1) && holds(2))) continue;
      budget -= other.triangles.length;
      if (budget < 0 || windsAround(other, point)) host = other;
    }
    body.turned = host && !facesIn(host) ? host.turned : body.volume < 0;
  });
}

export function readSolid(mesh: Primitives, runs: readonly Run[]): SolidReading {
  const flags = new Uint8Array(mesh.indices.length / 3);
  const openParts = new Set<number>();
  const shellsByPart = new Map<number, Shell[]>(runs.map(({ part }) => [part, []]));
  for (const shell of findShells(mesh, runs, flags)) shellsByPart.get(shell.part)!.push(shell);

  const patches: number[] = [];
  const patchRuns: Run[] = [];
  const isSliver: boolean[] = [];
  for (const [part, shells] of shellsByPart) {
    const open = shells.filter(({ rim }) => rim);
    if (open.length) openParts.add(part);
    const bodies: Body[] = [];
    for (const shell of shells.filter(({ rim }) => !rim).concat(open.length ? closeCracks(open, mesh) : [])) {
      const body = bodyOf(shell, mesh, flags);
      if (!isSheet(body)) bodies.push(body);
      else for (const triangle of shell.triangles) flags[triangle] |= SHEET;
    }
    turnOutward(bodies);

    const first = patches.length / 3;
    for (const { turned, triangles, slivers = [], patch } of bodies) {
      if (turned) for (const triangle of triangles) flags[triangle] ^= FLIPPED;
      for (const added of [slivers, patch]) {
        for (const vertex of turned ? added.reverse() : added) patches.push(vertex);
        while (isSliver.length < patches.length / 3) isSliver.push(added === slivers);
      }
    }
    patchRuns.push({ part, body: part, first, count: patches.length / 3 - first });
  }
  return { flags, flagged: flags.some(Boolean), openParts, patches: Uint32Array.from(patches), patchRuns, isSliver };
}
