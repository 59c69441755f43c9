import { cached } from '../base/cached.js';

interface Watch {
  reason?: Error;
  readonly rejects: Set<(reason: Error) => void>;
}

const watches = new WeakMap<GPUDevice, Watch>();

/** What browsers reject a pending mapping with when the device is lost: Chromium the first, Firefox the second. */
const MAPPING_ERRORS = ['AbortError', 'OperationError'];
/** A mapping may fail a moment before the loss is announced. */
const GRACE_MS = 1000;

function watch(device: GPUDevice): Watch {
  const state: Watch = { rejects: new Set() };
  void device.lost.then((info) => {
    state.reason = new Error(`the GPU device was lost (${info.reason}): ${info.message}`, { cause: info });
    for (const reject of state.rejects) reject(state.reason);
  });
  return state;
}

/** Rejects with the cause as soon as the device is lost. Unlike a race with `device.lost`, it leaves nothing behind. */
export async function unlessLost<T>(device: GPUDevice, work: () => Promise<T>): Promise<T> {
  const { reason, rejects } = cached(watches, device, () => watch(device));
  if (reason) throw reason;
  let reject!: (reason: Error) => void;
  try {
    return await new Promise<T>((resolve, fail) => {
      rejects.add((reject = fail));
      work().then(resolve, (error: Error) =>
        setTimeout(fail, MAPPING_ERRORS.includes(error.name) ? GRACE_MS : 0, error),
      );
    });
  } finally {
    rejects.delete(reject);
  }
}
