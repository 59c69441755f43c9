// Reads a cut's buffers back. They are copied at the call, so later submits and `destroy` cannot change the answer.
import type { Cutter, Encoded } from './cutter.js';
import { Allocation, submit, Usage } from './gpu.js';
import { Contour, Params, Segment } from './layout.js';
import { type Need, needOf } from './need.js';
import { type ContourPasses, type Output, segmentsOf } from './output.js';
import type { Piece } from './piece.js';

/** A buffer, and the first word and the number of words to read from it. */
export type Slice = [GPUBuffer, number, number];

export interface Snapshot {
  readonly encoded: Encoded;
  /** The words of the slice that was asked of this buffer. They are valid until the reader returns. */
  wordsOf(buffer: GPUBuffer): Uint32Array;
}

/** What to read of an output whose pieces hold at most `needs`. */
export type Selector = (output: Output, needs: Need[]) => Slice[];

/** The mesh's vertices on the CPU if every encode so far left them as they are on the GPU. Ask at the call. */
export function knownVertices({ setup: { mesh, format } }: Cutter): Float32Array | null {
  return mesh.updater.version || format.transforms ? null : mesh.primitives.vertices;
}

export function geometrySlices(piece: Piece, need: Need, known: Float32Array | null): Slice[] {
  const { arity, outStride } = piece.context.format;
  const first = known ? piece.firstFresh : 0;
  return [
    [piece.work, 0, Infinity],
    [piece.indices, 0, need.primitives * arity],
    [piece.vertices, first * outStride, (piece.firstFresh - first + need.fresh) * outStride],
  ];
}

export const contourSlices: Selector = ({ contour }, needs) =>
  contour ? [[contour, 0, Contour.segments + segmentsOf(needs) * Segment.words]] : [];

const waiting = new WeakMap<GPUDevice, { reason?: Error; rejects: Set<(reason: Error) => void> }>();

/** Rejects with the cause as soon as the device is lost. Unlike a race with `device.lost`, it leaves nothing behind. */
async function unlessLost<T>(device: GPUDevice, work: () => Promise<T>): Promise<T> {
  if (!waiting.has(device)) {
    waiting.set(device, { rejects: new Set() });
    void device.lost.then((info) => {
      const state = waiting.get(device)!;
      state.reason = new Error(`the GPU device was lost (${info.reason}): ${info.message}`, { cause: info });
      for (const reject of state.rejects) reject(state.reason);
    });
  }
  const { reason, rejects } = waiting.get(device)!;
  if (reason) throw reason;
  let reject!: (reason: Error) => void;
  try {
    return await new Promise<T>((resolve, fail) => {
      rejects.add((reject = fail));
      // A mapping may be aborted a moment before the loss is announced.
      work().then(resolve, (error: Error) => setTimeout(fail, error.name === 'AbortError' ? 1000 : 0, error));
    });
  } finally {
    rejects.delete(reject);
  }
}

/** Gives `reader` the selected buffers as the last submitted encode left them. */
export async function withSnapshot<Passes extends ContourPasses, T>(
  cutter: Cutter<Passes>,
  operation: string,
  select: Selector,
  reader: (snapshot: Snapshot) => T | Promise<T>,
): Promise<T> {
  const latest = cutter.latest(operation);
  const { mesh, params, stage } = cutter.setup;
  const { device } = mesh.gpu;
  const history = [...cutter.history];
  const staging = new Allocation(device, operation);
  try {
    // Only the GPU knows which encode was submitted last, so every output that is alive is copied. Mostly there is one.
    const copies = new Map<Output, Map<GPUBuffer, GPUBuffer>>();
    let stamp!: GPUBuffer;
    submit(device, operation, (encoder) => {
      const copy = ([buffer, first, words]: Slice): GPUBuffer => {
        const target = staging.create('read-back', Usage.MAP_READ, Math.min(words, buffer.size / 4 - first));
        encoder.copyBufferToBuffer(buffer, first * 4, target, 0, target.size);
        return target;
      };
      stamp = copy([params, Params.serial, 1]);
      for (const output of new Set(history.map((encoded) => encoded.output))) {
        const own = history.filter((encoded) => encoded.output === output);
        const needs = output.pieces.map((_, i) =>
          needOf((kind) => Math.max(...own.map(({ needs }) => needs[i][kind]))),
        );
        copies.set(output, new Map(select(output, needs).map((slice) => [slice[0], copy(slice)])));
      }
    });

    const snapshot = await unlessLost(device, async () => {
      const allocations = [
        mesh.allocation,
        (stage ?? mesh).allocation,
        cutter.allocation,
        latest.output.allocation,
        staging,
      ];
      const wordsIn = async (buffer: GPUBuffer): Promise<Uint32Array> => {
        await buffer.mapAsync(Usage.MAP_READ);
        return new Uint32Array(buffer.getMappedRange());
      };
      const mapAll = async (output: Output): Promise<Map<GPUBuffer, Uint32Array>> =>
        new Map(
          await Promise.all([...copies.get(output)!].map(async ([from, to]) => [from, await wordsIn(to)] as const)),
        );
      // All at once, as each wait is a round trip. A lack of memory explains a failed mapping, so it is told first.
      const mapping = Promise.all([wordsIn(stamp), mapAll(latest.output)]);
      await Promise.allSettled([mapping, ...allocations.map(({ settled }) => settled)]);
      for (const { failure } of allocations) if (failure) throw failure;

      const [[serial], latestWords] = await mapping;
      cutter.observe(serial, latest);
      const encoded = history.find((other) => other.serial === serial);
      if (!encoded) throw new Error(`${operation}: none of the cut's recent encodes was submitted`);
      const words = encoded.output === latest.output ? latestWords : await mapAll(encoded.output);
      return { encoded, wordsOf: (buffer: GPUBuffer) => words.get(buffer)! };
    });
    return await reader(snapshot);
  } finally {
    staging.destroy();
  }
}
