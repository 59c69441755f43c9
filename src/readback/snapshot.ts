// Reads a cut's buffers back. They are copied at the call, so later submits and `destroy` cannot change the answer.
import { Params } from '../../wgsl/lib/params.wgsl?layout';
import type { Batch } from '../clip/batch.js';
import type { Cutter, Encoded } from '../clip/cutter.js';
import type { Output } from '../clip/output.js';
import { submit, Usage } from '../gpu/allocation.js';
import { unlessLost } from '../gpu/device-loss.js';
import { Staging } from '../gpu/staging.js';
import { noSizes, type Sizes, sizesFrom } from '../plan/sizes.js';

/** Some words of a buffer. It ends early if the buffer does. */
export interface Slice {
  readonly buffer: GPUBuffer;
  readonly first?: number;
  readonly words: number;
  /** Bulky slices come last, so that a reader can work in the meantime. */
  readonly isBulky?: boolean;
}

/** What to read of an output, given the most that each of its batches may hold. */
export type Selector = (output: Output, sizes: ReadonlyMap<Batch, Sizes>) => Slice[];

export interface Snapshot {
  readonly encoded: Encoded;
  /** The slice that was asked of this buffer. It is valid until the reader returns. */
  wordsOf(buffer: GPUBuffer): Uint32Array;
  /** Resolves once `wordsOf` has the bulky slices too. */
  bulk(): Promise<unknown>;
}

interface Copy extends Slice {
  readonly output: Output;
  readonly target: GPUBuffer;
}

/** Only the GPU knows which encode was submitted last, so every output that is alive is read. Mostly there is one. */
function slicesOf(history: readonly Encoded[], select: Selector): (Slice & { output: Output })[] {
  return [...new Set(history.map(({ output }) => output))].flatMap((output) => {
    const most = new Map<Batch, Sizes>();
    for (const { drawn, patches } of history.filter((encoded) => encoded.output === output)) {
      for (const { batch, sizes } of [...drawn, ...patches]) {
        const known = most.get(batch) ?? noSizes();
        most.set(
          batch,
          sizesFrom((kind) => Math.max(known[kind], sizes[kind])),
        );
      }
    }
    // Of two slices of one buffer, the later counts.
    return [...new Map(select(output, most).map((slice) => [slice.buffer, { ...slice, output }])).values()];
  });
}

/** Submits the copies. */
function copy<S extends Slice>(staging: Staging, slices: S[]): (S & { target: GPUBuffer })[] {
  const copies = slices.map((slice) => {
    const words = Math.min(slice.words, slice.buffer.size / 4 - (slice.first ?? 0));
    return { ...slice, target: staging.create('read-back', Usage.MAP_READ, words) };
  });
  if (!copies.length) return copies;
  submit(staging.device, staging.owner, (encoder) => {
    for (const { buffer, first = 0, target } of copies) {
      encoder.copyBufferToBuffer(buffer, first * 4, target, 0, target.size);
    }
  });
  return copies;
}

/** Waits for the copies, and finds out which encode of `history` they show. The first copy has its serial. */
async function map(
  cutter: Cutter,
  history: Encoded[],
  staging: Staging,
  [stamp, ...copies]: Copy[],
): Promise<Snapshot> {
  const { mesh, stage } = cutter.setup;
  const latest = history.at(-1)!;
  const mapped = new Map<GPUBuffer, Uint32Array>();
  const mapOne = async ({ buffer, target }: Copy): Promise<void> => {
    await target.mapAsync(Usage.MAP_READ);
    mapped.set(buffer, new Uint32Array(target.getMappedRange()));
  };
  /** Asks for all at once, as each wait is a round trip. */
  const mapAll = (output: Output, isBulky: boolean): Promise<unknown> => {
    const mapping = Promise.all(copies.filter((c) => c.output === output && !!c.isBulky === isBulky).map(mapOne));
    // A reader that fails early never waits for it.
    mapping.catch(() => {});
    return mapping;
  };

  const stamped = mapOne(stamp);
  let [small, bulk] = [mapAll(latest.output, false), mapAll(latest.output, true)];
  // A lack of memory explains a failed mapping, so it is told first.
  const allocations = [...[mesh, stage ?? mesh, cutter, latest.output].map(({ allocation }) => allocation), staging];
  await Promise.allSettled([stamped, small, ...allocations.map(({ settled }) => settled)]);
  for (const { failure } of allocations) if (failure) throw failure;

  await stamped;
  const [serial] = mapped.get(stamp.buffer)!;
  cutter.observe(serial, latest);
  const encoded = history.find((other) => other.serial === serial);
  if (!encoded) throw new Error(`${staging.owner}: none of the cut's recent encodes was submitted`);
  if (encoded.output !== latest.output) [small, bulk] = [mapAll(encoded.output, false), mapAll(encoded.output, true)];
  await small;
  return { encoded, wordsOf: (buffer) => mapped.get(buffer)!, bulk: () => unlessLost(staging.device, () => bulk) };
}

/** Gives `reader` the selected buffers as the last submitted encode left them. */
export async function withSnapshot<T>(
  cutter: Cutter,
  operation: string,
  select: Selector,
  reader: (snapshot: Snapshot) => T | Promise<T>,
): Promise<T> {
  const { output } = cutter.latest(operation);
  const history = [...cutter.history];
  const staging = new Staging(operation, cutter);
  try {
    const stamp = { output, buffer: cutter.setup.params, first: Params.serial, words: 1 };
    const slices = slicesOf(history, select);
    const copies = [
      ...copy(staging, [stamp, ...slices.filter(({ isBulky }) => !isBulky)]),
      ...copy(
        staging,
        slices.filter(({ isBulky }) => isBulky),
      ),
    ];
    return await reader(await unlessLost(staging.device, () => map(cutter, history, staging, copies)));
  } finally {
    staging.destroy();
  }
}
