// Counts what a frame drew, from the arguments of its draws.
import { CORRECT, Phase } from '../../wgsl/lib/culling.wgsl?layout';
import { IndexedDraw } from '../../wgsl/lib/dispatch.wgsl?layout';
import { cached } from '../base/cached.js';
import type { IndirectDraw } from '../clip/types.js';
import { Allocation, submit, Usage } from '../gpu/allocation.js';
import { unlessLost } from '../gpu/device-loss.js';

/** One call of `predict` or `correct`. Its serial reaches the GPU only if its encoder is submitted. */
export interface RecordedPhase {
  readonly serial: number;
  readonly kind: number;
  /** What each call of `draw` drew of it. */
  readonly drawn: (readonly IndirectDraw[])[];
}

/** It copies the buffers at the call, so that later submits cannot change the answer. */
async function readWhole(device: GPUDevice, buffers: readonly GPUBuffer[]): Promise<Map<GPUBuffer, Uint32Array>> {
  const staging = new Allocation(device, 'count');
  try {
    const copies = buffers.map(({ size }) => staging.create('read-back', Usage.MAP_READ, size / 4));
    submit(device, 'count', (encoder) => {
      buffers.forEach((buffer, i) => encoder.copyBufferToBuffer(buffer, 0, copies[i], 0, buffer.size));
    });
    await unlessLost(device, () => Promise.all(copies.map((copy) => copy.mapAsync(Usage.MAP_READ))));
    return new Map(buffers.map((buffer, i) => [buffer, new Uint32Array(copies[i].getMappedRange().slice(0))]));
  } finally {
    staging.destroy();
  }
}

/** The indices that the last submitted frame drew. `stamp` is the `Phase` struct. A draw that was repeated counts once. */
export async function countIndices(
  device: GPUDevice,
  stamp: GPUBuffer,
  history: readonly RecordedPhase[],
): Promise<number> {
  const phases = history.map((phase) => ({ ...phase, draws: phase.drawn.flat() }));
  const buffers = new Set(phases.flatMap(({ draws }) => draws.map(({ indirectBuffer }) => indirectBuffer)));
  const contents = await readWhole(device, [stamp, ...buffers]);

  const last = phases.findIndex(({ serial }) => serial === contents.get(stamp)![Phase.serial]);
  if (last < 0) throw new Error("count: none of the occlusion's recent frames was submitted");
  const frame = phases.slice(phases[last].kind === CORRECT ? last - 1 : last, last + 1);
  const counted = new Map<GPUBuffer, Set<number>>();
  let total = 0;
  for (const { indirectBuffer, indirectOffset } of frame.flatMap(({ draws }) => draws)) {
    const offsets = cached(counted, indirectBuffer, () => new Set<number>());
    const words = contents.get(indirectBuffer)!.subarray(indirectOffset / 4);
    if (!offsets.has(indirectOffset)) total += words[IndexedDraw.indexCount] * words[IndexedDraw.instanceCount];
    offsets.add(indirectOffset);
  }
  return total;
}
