import { afterEach, expect, test, vi } from 'vitest';
import { createClipper } from '../../src/index.ts';
import { cutOnce } from '../support/cut.ts';
import { requestDevice } from '../support/gpu.ts';
import { box } from '../support/shapes.ts';

afterEach(() => vi.restoreAllMocks());

/** A read whose mappings are rejected as Firefox rejects them. */
async function failingRead() {
  const device = await requestDevice();
  const cut = cutOnce(await createClipper(device), box(), { planes: [[0, 0, -1, 0.5]] });
  const error = new DOMException('the mapping failed', 'OperationError');
  const mapAsync = vi.spyOn(GPUBuffer.prototype, 'mapAsync').mockRejectedValue(error);
  const outcome = cut.read().catch((reason) => reason);
  await vi.waitFor(() => expect(mapAsync).toHaveBeenCalled());
  return { device, error, outcome };
}

test('a mapping that fails with OperationError just before the loss is announced gives the loss as its cause', async () => {
  const { device, outcome } = await failingRead();
  await new Promise((resolve) => setTimeout(resolve, 20));
  device.destroy();
  expect((await outcome).cause).toBe(await device.lost);
});

test('with no loss, that error is passed on', async () => {
  const { device, error, outcome } = await failingRead();
  expect(await outcome).toBe(error);
  device.destroy();
});
