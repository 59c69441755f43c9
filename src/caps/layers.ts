// One stencil cannot tell parts apart, so parts whose boxes meet are capped in different rounds.
import { partOf } from '../mesh/chunk.js';
import { Cluster, floatsOf } from '../clip/layout.js';
import type { ClipMesh } from '../mesh/mesh.js';
import { emptyBoxes, mergeBox } from '../base/primitives.js';
import { GROWTH, PartBox } from './layout.js';

export interface Rounds {
  /** A `PartBox` for each part. */
  readonly parts: Uint32Array;
  readonly count: number;
  /** The longest side of any part's box. */
  readonly partSize: number;
  /** For each round, whether its boxes stay apart when they are grown into plates. */
  readonly roomy: readonly boolean[];
}

/** Colours boxes so that none meets another of its colour, in one sweep along the longest axis. */
function colour(boxes: Float32Array, parts: number[], whole: Float32Array): number[][] {
  const sizes = [0, 1, 2].map((k) => whole[k + 4] - whole[k]);
  const axis = sizes.indexOf(Math.max(...sizes));
  const low = (part: number, k: number): number => boxes[part * PartBox.words + PartBox.low + k];
  const high = (part: number, k: number): number => boxes[part * PartBox.words + PartBox.high + k];
  const meet = (a: number, b: number, k: number): boolean => low(a, k) <= high(b, k) && low(b, k) <= high(a, k);

  const rounds: { all: number[]; active: number[] }[] = [];
  for (const part of parts.sort((a, b) => low(a, axis) - low(b, axis))) {
    const round =
      rounds.find(({ active }) => {
        let kept = 0;
        let free = true;
        for (const other of active) {
          if (!meet(part, other, axis)) continue;
          active[kept++] = other;
          free &&= !(meet(part, other, (axis + 1) % 3) && meet(part, other, (axis + 2) % 3));
        }
        active.length = kept;
        return free;
      }) ?? rounds[rounds.push({ all: [], active: [] }) - 1];
    round.all.push(part);
    round.active.push(part);
  }
  return rounds.map(({ all }) => all);
}

function grown(boxes: Float32Array): Float32Array {
  const plates = boxes.slice();
  for (let at = 0; at < boxes.length; at += PartBox.words) {
    const size = Math.max(boxes[at + 4] - boxes[at], boxes[at + 5] - boxes[at + 1], boxes[at + 6] - boxes[at + 2]);
    for (let k = at; k < at + 3; k++) {
      plates[k + PartBox.low] -= size * GROWTH;
      plates[k + PartBox.high] += size * GROWTH;
    }
  }
  return plates;
}

export function planRounds(mesh: ClipMesh): Rounds {
  const boxes = emptyBoxes(Math.max(mesh.partCount, 1));
  for (const { clusters, clusterCount } of mesh.chunks) {
    const clusterBoxes = floatsOf(clusters);
    for (let c = 0; c < clusterCount; c++) {
      mergeBox(boxes, partOf(clusters, c) * PartBox.words, clusterBoxes, c * Cluster.words);
    }
  }
  const parts = mesh.runs.map(({ part }) => part);
  const { box } = mesh.extent;
  const rounds = box ? colour(boxes, parts, box) : parts.map((part) => [part]);

  // Where parts overlap the earlier round shows, and a bolt should show in the block around it.
  const sizeOf = (part: number): number =>
    [0, 1, 2].reduce((sum, k) => sum + boxes[part * PartBox.words + k + 4] - boxes[part * PartBox.words + k], 0);
  const largest = new Map(
    rounds.map((round) => [round, round.reduce((most, part) => Math.max(most, sizeOf(part)), 0)]),
  );
  rounds.sort((a, b) => largest.get(a)! - largest.get(b)!);

  const plates = grown(boxes);
  const roomy = rounds.map((round) => !!box && colour(plates, round, box).length === 1);

  const words = new Uint32Array(boxes.buffer);
  let partSize = box ? 0 : Infinity;
  rounds.forEach((round, i) => {
    for (const at of round.map((part) => part * PartBox.words)) {
      words[at + PartBox.round] = i;
      words[at + PartBox.fits] = Number(!!box);
      for (let k = at; k < at + 3; k++) partSize = Math.max(partSize, boxes[k + PartBox.high] - boxes[k]);
    }
  });
  return { parts: words, count: Math.max(rounds.length, 1), partSize, roomy };
}
