// Reads a cut's buffers back. They are copied at the call, so later submits and `destroy` cannot change the answer.
import type { Cutter, Encoded } from '../clip/cutter.js';
import { Allocation, submit, Usage } from '../gpu/allocation.js';
import { Params, Work } from '../clip/layout.js';
import { type Need, needOf } from '../clip/need.js';
import type { ContourPasses, Output } from '../clip/output.js';
import type { Piece } from '../clip/piece.js';

/** A buffer, the first word and the number of words to read from it, and whether they are bulky. */
export type Slice = [GPUBuffer, number, number, boolean?];

export interface Copy {
  readonly output: Output;
  readonly from: GPUBuffer;
  readonly to: GPUBuffer;
  readonly bulky: boolean;
}

export interface Snapshot {
  readonly encoded: Encoded;
  /** The words of the slice that was asked of this buffer. They are valid until the reader returns. */
  wordsOf(buffer: GPUBuffer): Uint32Array;
  /** Resolves once `wordsOf` has the bulky slices too. They come last, so that a reader can work in the meantime. */
  bulk(): Promise<unknown>;
}

/** What to read of an output whose pieces hold at most `needs`. */
export type Selector = (output: Output, needs: Need[]) => Slice[];

/** The mesh's vertices on the CPU if every encode so far left them as they are on the GPU. Ask at the call. */
export function knownVertices({ setup: { mesh, format } }: Cutter): Float32Array | null {
  return mesh.updater.meshVersion || format.transforms ? null : mesh.primitives.vertices;
}

export function geometrySlices(piece: Piece, need: Need, known: Float32Array | null, leaves = false): Slice[] {
  const { arity, outStride } = piece.setup.format;
  const first = known ? piece.firstFresh : 0;
  return [
    [piece.outcomes, 0, Infinity],
    [piece.work, 0, leaves ? Infinity : Work.sums],
    // Rounded up, so that the next read's buffer is likely to have the same size.
    [piece.indices, 0, (need.primitives * arity) | 0xffff, true],
    [piece.vertices, first * outStride, (piece.firstFresh - first + need.fresh) * outStride, true],
  ];
}

export const contourSlices: Selector = ({ contourPasses: passes }, needs) =>
  passes ? [[passes.contour, 0, passes.wordsFor(needs)]] : [];

/** Loaded by the first read, which cannot wait for it before it copies. */
let mapping: typeof import('./mapping.js') | undefined;

/** Gives `reader` the selected buffers as the last submitted encode left them. */
export async function withSnapshot<Passes extends ContourPasses, T>(
  cutter: Cutter<Passes>,
  operation: string,
  select: Selector,
  reader: (snapshot: Snapshot) => T | Promise<T>,
): Promise<T> {
  cutter.latest(operation);
  const { mesh, params } = cutter.setup;
  const { device } = mesh.gpu;
  const history = [...cutter.history];
  const staging = new (mapping?.Staging ?? Allocation)(device, operation, cutter);
  try {
    // Only the GPU knows which encode was submitted last, so every output that is alive is copied. Mostly there is one.
    const slices = [...new Set(history.map((encoded) => encoded.output))].flatMap((output) => {
      const own = history.filter((encoded) => encoded.output === output);
      const needs = output.pieces.map((_, i) => needOf((kind) => Math.max(...own.map(({ needs }) => needs[i][kind]))));
      return select(output, needs).map((slice) => [output, slice] as const);
    });
    const copies: Copy[] = [];
    let stamp!: GPUBuffer;
    for (const bulky of slices.some(([, slice]) => slice[3]) ? [false, true] : [false]) {
      submit(device, operation, (encoder) => {
        const copy = ([buffer, first, words]: Slice): GPUBuffer => {
          const target = staging.create('read-back', Usage.MAP_READ, Math.min(words, buffer.size / 4 - first));
          encoder.copyBufferToBuffer(buffer, first * 4, target, 0, target.size);
          return target;
        };
        stamp ??= copy([params, Params.serial, 1]);
        for (const [output, slice] of slices) {
          if (!slice[3] !== bulky) copies.push({ output, from: slice[0], to: copy(slice), bulky });
        }
      });
    }
    mapping = await import('./mapping.js');
    return await reader(await mapping.mapSnapshot(cutter, history, staging, stamp, copies));
  } finally {
    staging.destroy();
  }
}
