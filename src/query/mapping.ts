// Waits for the copies that a read made, and finds out which encode they show.
import type { Cutter, Encoded } from '../clip/cutter.js';
import { type Allocation, Usage } from '../gpu/allocation.js';
import type { Output } from '../clip/output.js';
import type { Copy, Snapshot } from './snapshot.js';

export { Staging } from './staging.js';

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

/** `history` is the cut's at the call. `stamp` is a copy of the serial, and all copies belong to `staging`. */
export async function mapSnapshot(
  cutter: Cutter,
  history: Encoded[],
  staging: Allocation,
  stamp: GPUBuffer,
  copies: Copy[],
): Promise<Snapshot> {
  const { mesh, stage } = cutter.setup;
  const { device, owner } = staging;
  const latest = history.at(-1)!;
  const mapped = new Map<GPUBuffer, Uint32Array>();
  const map = async (from: GPUBuffer, to: GPUBuffer): Promise<void> => {
    await to.mapAsync(Usage.MAP_READ);
    mapped.set(from, new Uint32Array(to.getMappedRange()));
  };
  /** Asks for all at once, as each wait is a round trip. Gives the small copies, then the bulky ones. */
  const mapAll = (wanted: Output): Promise<unknown>[] =>
    [false, true].map((late) => {
      const own = copies.filter(({ output, bulky }) => output === wanted && bulky === late);
      const mapping = Promise.all(own.map(({ from, to }) => map(from, to)));
      // A reader that fails early never waits for it.
      mapping.catch(() => {});
      return mapping;
    });

  return unlessLost(device, async () => {
    const stamped = map(stamp, stamp);
    let [small, bulk] = mapAll(latest.output);
    // A lack of memory explains a failed mapping, so it is told first.
    const allocations = [mesh, stage ?? mesh, cutter, latest.output]
      .map(({ allocation }) => allocation)
      .concat(staging);
    await Promise.allSettled([stamped, small, ...allocations.map(({ settled }) => settled)]);
    for (const { failure } of allocations) if (failure) throw failure;

    await stamped;
    const [serial] = mapped.get(stamp)!;
    cutter.observe(serial, latest);
    const encoded = history.find((other) => other.serial === serial);
    if (!encoded) throw new Error(`${owner}: none of the cut's recent encodes was submitted`);
    if (encoded.output !== latest.output) [small, bulk] = mapAll(encoded.output);
    await small;
    return { encoded, wordsOf: (buffer) => mapped.get(buffer)!, bulk: () => unlessLost(device, () => bulk) };
  });
}
