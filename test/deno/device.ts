import assert from 'node:assert/strict';

/** A test on a device of its own, with default limits. A validation error fails it. */
export function gpuTest(name, run) {
  Deno.test({ name, sanitizeOps: false, sanitizeResources: false }, async () => {
    const adapter = await navigator.gpu.requestAdapter();
    assert.ok(adapter, "Deno finds no WebGPU adapter. On Linux without a GPU, install Mesa's Vulkan drivers.");
    const device = await adapter.requestDevice();
    device.pushErrorScope('validation');
    try {
      await run(device);
    } finally {
      // What the device refused is the cause of any other failure, and so takes its place.
      assert.equal((await device.popErrorScope())?.message, undefined);
      device.destroy();
    }
  });
}

export function encodeNow(device, cut, options) {
  const encoder = device.createCommandEncoder();
  cut.encode(encoder, options);
  device.queue.submit([encoder.finish()]);
  return cut;
}

export function assertClose(actual, expected, what, tolerance = 1e-5) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${what} is ${actual}, not ${expected}`);
}
