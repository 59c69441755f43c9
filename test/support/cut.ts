import { submit } from './gpu.ts';

/** Makes a mesh and a cut, and submits one encode. */
export function cutOnce(clipper, meshOptions, encodeOptions, cutOptions = {}) {
  const cut = clipper.createCut(clipper.createMesh(meshOptions), cutOptions);
  return encodeNow(cut, encodeOptions);
}

export function encodeNow(cut, options) {
  submit(cut.mesh.clipper.device, (encoder) => cut.encode(encoder, options));
  return cut;
}

/** Runs `run` and counts the calls of the named methods of each prototype meanwhile. */
export async function countCalls(targets, run) {
  const counts = {};
  const restore = targets.flatMap(([type, ...names]) =>
    names.map((name) => {
      const original = type.prototype[name];
      type.prototype[name] = function (...args) {
        counts[name] = (counts[name] ?? 0) + 1;
        return original.apply(this, args);
      };
      return () => (type.prototype[name] = original);
    }),
  );
  try {
    await run();
  } finally {
    for (const undo of restore) undo();
  }
  return counts;
}

/** Follows the buffers that `device` makes from now on. */
export function trackBuffers(device) {
  const live = new Set();
  device.createBuffer = (descriptor) => {
    const buffer = GPUDevice.prototype.createBuffer.call(device, descriptor);
    live.add(buffer);
    buffer.destroy = () => {
      live.delete(buffer);
      GPUBuffer.prototype.destroy.call(buffer);
    };
    return buffer;
  };
  return {
    live,
    bytes: () => [...live].reduce((total, buffer) => total + buffer.size, 0),
    stop: () => delete device.createBuffer,
  };
}
