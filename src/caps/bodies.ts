// A body gets caps of its own. It is an instance in an assembly, or a solid of a plain mesh, placed once where it is.
import { Body } from '../../wgsl/lib/contour.wgsl?layout';
import { Cluster } from '../../wgsl/lib/hierarchy.wgsl?layout';
import { transformBox } from '../base/affine.js';
import { BOX, emptyBoxes, HIGH, longestSide, mergeBox } from '../base/boxes.js';
import { IDENTITY } from '../base/matrix.js';
import { floatsOf } from '../base/primitives.js';
import type { ClipMesh } from '../mesh/mesh.js';
import type { CrossedInstance } from '../plan/selection.js';
import { CROSSED, OUTSIDE, sideOfBox } from '../planes/box-test.js';
import type { View } from '../planes/view.js';

/** Of a plain mesh, `body`, `instance` and `part` are one number. */
export type PlacedBody = Pick<CrossedInstance, 'body' | 'instance' | 'part' | 'matrix' | 'box'>;

/** Sizes that differ by less than about 2% count as one, so that rounding decides nothing. */
const SIZES_PER_DOUBLING = 32;

/** The binary digits of a number, mirrored at the point. No long run of neighbours keeps rising in this order. */
function scattered(index: number): number {
  let fraction = 0;
  for (let rest = index, digit = 1 / 2; rest; rest = Math.floor(rest / 2), digit /= 2) fraction += (rest % 2) * digit;
  return fraction;
}

/** The boxes of a mesh's solids, as of the last positions that the CPU knew. */
export class Bodies {
  /** A `Body` for each part. */
  readonly words: Uint32Array;
  /** No solid is longer than this along an axis. */
  readonly longestSide: number;
  readonly #boxes: Float32Array;
  /** The first part of each solid that has triangles, in ascending order. */
  readonly #parts: Uint32Array;

  constructor(mesh: ClipMesh) {
    const boxes = (this.#boxes = emptyBoxes(Math.max(mesh.partCount, 1)));
    for (const { clusters, clusterCount } of mesh.chunks) {
      const clusterBoxes = floatsOf(clusters);
      for (let at = 0; at < clusterCount * Cluster.words; at += Cluster.words) {
        mergeBox(boxes, clusters[at + Cluster.body] * Body.words, clusterBoxes, at);
      }
    }
    this.#parts = Uint32Array.from(new Set(mesh.runs.map(({ body }) => body))).sort();
    this.words = new Uint32Array(boxes.buffer);
    this.longestSide = mesh.positionsUnknown ? Infinity : 0;
    for (const part of this.#parts) {
      this.words[part * Body.words + Body.isInBox] = Number(!mesh.positionsUnknown);
      this.longestSide = Math.max(this.longestSide, longestSide(boxes, part * Body.words));
    }
  }

  /** For each user plane, the bodies in which it may have a cap, by ascending `body`. */
  crossedBy(view: View, instances?: readonly CrossedInstance[]): PlacedBody[][] {
    if (instances) return view.planeIds.map((id) => instances.filter((own) => own.view.planeIds.includes(id)));

    const planes = view.planes.slice(view.viewPlaneCount);
    const crossed = planes.map((): PlacedBody[] => []);
    const sides = new Int8Array(planes.length).fill(CROSSED);
    for (const part of this.#parts) {
      let isOutside = false;
      for (let k = 0; k < planes.length && view.box && !isOutside; k++) {
        sides[k] = sideOfBox(planes[k], view, this.#boxes, part * Body.words);
        isOutside = sides[k] === OUTSIDE;
      }
      if (isOutside || !sides.includes(CROSSED)) continue;
      const placed = { body: part, instance: part, part, matrix: IDENTITY, box: view.box && this.#boxOf(part) };
      for (let k = 0; k < planes.length; k++) if (sides[k] === CROSSED) crossed[k].push(placed);
    }
    return crossed;
  }

  /** Its box, or where that would be if the positions had not come from a GPU buffer. */
  likelyBoxOf({ box, part, matrix }: PlacedBody): Float32Array {
    if (box) return box;
    const likely = new Float32Array(BOX);
    transformBox(matrix, this.#boxOf(part), likely, 0);
    return likely;
  }

  /**
   * Where caps overlap, the one with the least of this shows: the smaller body, as a bolt should show in the block
   * around it. It stays the same when planes move, and when an instance turns or moves.
   */
  precedenceOf(part: number, instance = part, matrix = IDENTITY): number {
    let size = Number.MIN_VALUE;
    for (let k = 0, at = part * Body.words; k < 3; k++, at++) {
      const scale = Math.sqrt(matrix[4 * k] ** 2 + matrix[4 * k + 1] ** 2 + matrix[4 * k + 2] ** 2);
      size += (this.#boxes[at + HIGH] - this.#boxes[at]) * scale;
    }
    return Math.round(Math.log2(size) * SIZES_PER_DOUBLING) + scattered(instance);
  }

  #boxOf(part: number): Float32Array {
    return this.#boxes.subarray(part * Body.words, (part + 1) * Body.words);
  }
}
