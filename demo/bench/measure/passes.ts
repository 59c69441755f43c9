import { readBack } from './read-back.js';

/** The most that WebGPU allows in one set. */
const MAX_QUERIES = 4096;

type Stamp = (label: string) => GPUComputePassTimestampWrites;

/** Stands in for a compute pass, and gives each dispatch a real pass of its own, named after its pipeline. */
function splitPass(begin: (label: string) => GPUComputePassEncoder): GPUComputePassEncoder {
  let pipeline: GPUComputePipeline;
  const bindings = new Map<number, (pass: GPUComputePassEncoder) => void>();
  const dispatch = (record: (pass: GPUComputePassEncoder) => void): undefined => {
    const pass = begin(pipeline.label.replace(/^webgpu-clip /, ''));
    pass.setPipeline(pipeline);
    for (const bind of bindings.values()) bind(pass);
    record(pass);
    pass.end();
  };
  const split: Partial<GPUComputePassEncoder> = {
    setPipeline: (next) => void (pipeline = next),
    setBindGroup: (index: number, group: GPUBindGroup, offsets: Iterable<number> = []) =>
      void bindings.set(index, (pass) => pass.setBindGroup(index, group, offsets)),
    dispatchWorkgroups: (...size) => dispatch((pass) => pass.dispatchWorkgroups(...size)),
    dispatchWorkgroupsIndirect: (...source) => dispatch((pass) => pass.dispatchWorkgroupsIndirect(...source)),
    end: () => undefined,
  };
  return split as GPUComputePassEncoder;
}

function stampPasses(encoder: GPUCommandEncoder, stamp: Stamp): GPUCommandEncoder {
  const beginCompute = encoder.beginComputePass.bind(encoder);
  const beginRender = encoder.beginRenderPass.bind(encoder);
  encoder.beginComputePass = () => splitPass((label) => beginCompute({ label, timestampWrites: stamp(label) }));
  encoder.beginRenderPass = (pass) => beginRender({ ...pass, timestampWrites: stamp(pass.label || 'draw') });
  return encoder;
}

/**
 * The GPU's milliseconds for each dispatch and render pass that `step` submits, summed by name, in order.
 * Splitting a pass slows it, so this is for a step whose total is not timed. The device needs `timestamp-query`.
 */
export async function timePasses(device: GPUDevice, step: () => void | Promise<void>): Promise<Map<string, number>> {
  const querySet = device.createQuerySet({ label: 'timestamps', type: 'timestamp', count: MAX_QUERIES });
  const labels: string[] = [];
  const stamp: Stamp = (label) => {
    const end = 2 * labels.push(label) - 1;
    return { querySet, beginningOfPassWriteIndex: end - 1, endOfPassWriteIndex: end };
  };
  const { createCommandEncoder } = device;
  device.createCommandEncoder = (descriptor) => stampPasses(createCommandEncoder.call(device, descriptor), stamp);
  try {
    await step();
  } finally {
    device.createCommandEncoder = createCommandEncoder;
  }

  const size = 8 * MAX_QUERIES;
  const usage = GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC;
  const resolved = device.createBuffer({ label: 'timestamps', size, usage });
  const bytes = await readBack(device, size, (encoder, buffer) => {
    encoder.resolveQuerySet(querySet, 0, 2 * labels.length, resolved, 0);
    encoder.copyBufferToBuffer(resolved, 0, buffer, 0, size);
  });
  resolved.destroy();
  querySet.destroy();

  const nanoseconds = new BigUint64Array(bytes);
  const times = new Map<string, number>();
  labels.forEach((label, i) => {
    times.set(label, (times.get(label) ?? 0) + Number(nanoseconds[2 * i + 1] - nanoseconds[2 * i]) / 1e6);
  });
  return times;
}
